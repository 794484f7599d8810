//! Scans that try the line with its long buffers unlimited before the real one.

use std::ops::Range;

use super::timetable::LongBufferTimetable;
use crate::{
    kernel::{
        memory::check_room,
        scan::{Collector, Edit, IndexedOrder, OnDemand, Scans},
    },
    model::{Instance, Move, Objective},
};

/// Scans that only make a call faster leave this much memory for whatever cannot do without.
const BYTES_TO_LEAVE: usize = 1 << 24;

/// Scans in lanes on the real line, where each place in a buffer is a stage.
#[derive(Clone)]
pub struct RealLine {
    pub scans: OnDemand,
    pub most_bytes: usize,
}

impl RealLine {
    /// Whether they are built, or there is room for them and for the original that clones copy.
    fn fits_memory(&self) -> bool {
        let bytes = self.most_bytes.saturating_mul(2).saturating_add(BYTES_TO_LEAVE);
        self.scans.is_built() || check_room("the scans", bytes).is_ok()
    }
}

#[derive(Clone)]
pub struct LongBufferScans {
    instance: Instance,
    relaxed: Box<dyn Scans>,
    /// Whether the sequence costs the same on both lines. If not, hardly any move will.
    costs_agree: bool,
    /// Without it, each target on the real line gets a timetable.
    real: Option<RealLine>,
    current: LongBufferTimetable,
    /// The last other sequence to be priced, which is often the next to be taken.
    trial: LongBufferTimetable,
    moved: IndexedOrder,
}

impl LongBufferScans {
    pub fn new(
        instance: &Instance,
        objective: Objective,
        relaxed: Box<dyn Scans>,
        real: Option<RealLine>,
    ) -> Self {
        let current = LongBufferTimetable::new(instance, objective);
        Self {
            instance: instance.clone(),
            relaxed,
            costs_agree: true,
            real,
            trial: current.clone(),
            current,
            moved: IndexedOrder::new(instance.jobs()),
        }
    }
}

impl Scans for LongBufferScans {
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        if self.trial.sequence() == order {
            std::mem::swap(&mut self.current, &mut self.trial);
        }
        if let Some(real) = &mut self.real {
            real.scans.note_change();
        }
        let cost = self.current.set(order);
        self.costs_agree = self.relaxed.update(order, edit) == cost;
        cost
    }

    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    ) {
        if (self.costs_agree || self.real.is_none())
            && let Some(mut relaxed) = collector.for_one_alone()
        {
            self.relaxed.scan(order, change, targets.clone(), &mut relaxed);
            let Some(best) = relaxed.best else { return };
            if self.cost_of(order, change, best.position, i64::MAX) == best.cost {
                return collector.take_one(best.position, best.cost);
            }
        }
        if let Some(real) = self.real.as_mut().filter(|real| real.fits_memory()) {
            real.scans.on(order).scan(order, change, targets, collector);
        } else {
            collector.take_each(targets, |to, limit| self.cost_of(order, change, to, limit));
        }
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, _: i64) -> i64 {
        self.moved.replace(order);
        self.moved.apply(change, to);
        self.trial.set(self.moved.jobs())
    }

    fn departures(&mut self, _: &[usize], position: usize, row: &mut [i64]) {
        for (entry, stage) in row.iter_mut().zip(self.instance.stages()) {
            *entry = stage.machine.map_or(0, |machine| self.current.departures(position)[machine]);
        }
    }

    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        for (sequence, cost) in sequences.iter().zip(costs) {
            *cost = self.trial.set(sequence);
        }
    }

    fn duplicate(&self) -> Box<dyn Scans> {
        Box::new(self.clone())
    }
}
