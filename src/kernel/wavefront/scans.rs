//! Scans for makespan, which price insertions on the wavefront and leave the rest to the line's own.
//!
//! Only whichever of the two was last asked follows the sequence, so a search that makes one kind of
//! move pays for one of them.

use std::ops::Range;

use super::Wavefront;
use crate::{
    kernel::{
        scan::{Collector, Edit, OnDemand, Scans, TakeAll},
        simd::{Enter, Isa},
    },
    model::Move,
};

/// A scan is short if it leaves out all but one in so many targets.
const TARGETS_PER_SHORT_SCAN: usize = 4;

#[derive(Clone)]
pub struct MakespanScans {
    wavefront: Wavefront,
    isa: Isa,
    is_wavefront_behind: bool,
    /// The move on this sequence whose makespans the wavefront has.
    priced: Option<Move>,
    others: OnDemand,
    are_others_in_use: bool,
    /// Whether a change dies out on this line, so that the others make a short scan in a short time.
    converges: bool,
}

impl MakespanScans {
    pub fn new(wavefront: Wavefront, others: OnDemand, isa: Isa, converges: bool) -> Self {
        Self {
            wavefront,
            isa,
            is_wavefront_behind: false,
            priced: None,
            others,
            are_others_in_use: false,
            converges,
        }
    }

    /// Has the wavefront price `change` if that is the faster way to so many `targets`, and says whether.
    #[inline(always)]
    fn price(&mut self, order: &[usize], change: Move, targets: usize) -> bool {
        let (job, position) = match change {
            Move::Insert(job) => (job, None),
            Move::Reinsert(start) | Move::Block { start, size: 1 } => (order[start], Some(start)),
            _ => return false,
        };
        if self.are_others_in_use
            && self.converges
            && targets * TARGETS_PER_SHORT_SCAN < order.len()
        {
            return false;
        }
        self.are_others_in_use = false;
        if std::mem::take(&mut self.is_wavefront_behind) {
            self.wavefront.set_sequence(order, 0..order.len());
        }
        if self.priced.replace(change) != Some(change) {
            self.wavefront.price_insertions(job, position);
        }
        true
    }

    fn others(&mut self, order: &[usize]) -> &mut dyn Scans {
        self.are_others_in_use = true;
        self.others.on(order)
    }
}

impl Scans for MakespanScans {
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        let priced = self.priced.take();
        if self.are_others_in_use {
            self.is_wavefront_behind = true;
            return self.others.update(order, edit);
        }
        self.others.note_change();
        self.wavefront.set_sequence(order, edit.changed());
        match edit.made {
            Some((change, to)) if priced == Some(change) => self.wavefront.makespans()[to].into(),
            _ => self.wavefront.completions().last().map_or(0, |&end| end.into()),
        }
    }

    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    ) {
        if self.price(order, change, targets.len()) {
            i32::enter(self.isa, TakeAll { collector, costs: self.wavefront.makespans(), targets });
        } else {
            self.others(order).scan(order, change, targets, collector);
        }
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, cutoff: i64) -> i64 {
        // All the targets in lanes take less time than one without.
        if self.price(order, change, 1) {
            self.wavefront.makespans()[to].into()
        } else {
            self.others(order).cost_of(order, change, to, cutoff)
        }
    }

    fn departures(&mut self, order: &[usize], position: usize, row: &mut [i64]) {
        self.others(order).departures(order, position, row);
    }

    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        self.others.on_any_sequence().batch(sequences, costs);
    }

    fn duplicate(&self) -> Box<dyn Scans> {
        Box::new(self.clone())
    }
}
