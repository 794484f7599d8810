//! Scans for makespan, which price insertions and short blocks on the wavefront.
//!
//! Other scans take the other moves, and any makespan that is too long for the wavefront's lanes. Only
//! whichever of the two was last asked follows the sequence, so a search that makes one kind of move
//! pays for one of them.

use std::ops::Range;

use super::{
    Wavefront,
    makespans::{HIGH, LOW},
    several::{self, Listed},
};
use crate::{
    kernel::scan::{Answer, Collector, Edit, OnDemand, Scans},
    model::{Instance, Move, Scan, Tie},
};

/// A scan is short if it leaves out all but one in so many targets.
const TARGETS_PER_SHORT_SCAN: usize = 4;
/// Where a change dies out, cached rows catch up with the wavefront from about so many jobs for each
/// stage, over the size of the block.
const JOBS_PER_STAGE_FOR_ROWS: usize = 64;

#[derive(Clone)]
pub struct MakespanScans {
    wavefront: Wavefront,
    /// Its makespans are exact below this.
    ceiling: i64,
    may_reach_ceiling: bool,
    is_wavefront_behind: bool,
    /// The move on this sequence whose makespans the wavefront has.
    priced: Option<Move>,
    listed: Vec<Listed>,
    cost: i64,
    /// By target.
    costs: Vec<i64>,
    others: OnDemand,
    are_others_in_use: bool,
    /// The line's stages, if a change dies out in the rows of the others.
    converging_stages: Option<usize>,
}

impl MakespanScans {
    pub fn new(
        instance: &Instance,
        wavefront: Wavefront,
        others: OnDemand,
        converges: bool,
    ) -> Self {
        Self {
            ceiling: wavefront.ceiling(),
            may_reach_ceiling: instance.horizon() >= wavefront.ceiling(),
            wavefront,
            is_wavefront_behind: false,
            priced: None,
            listed: Vec::new(),
            cost: 0,
            costs: vec![0; instance.jobs() + 1],
            others,
            are_others_in_use: false,
            converging_stages: converges.then_some(instance.stages().len()),
        }
    }

    #[inline(always)]
    fn turn_to_wavefront(&mut self, order: &[usize]) {
        self.are_others_in_use = false;
        if std::mem::take(&mut self.is_wavefront_behind) {
            self.wavefront.set_sequence(order, 0..order.len());
        }
    }

    /// Whether the others are sooner done with so many `targets` of `size` jobs among `len`.
    #[inline(always)]
    fn suits_others(&self, len: usize, size: usize, targets: usize) -> bool {
        let is_short = targets * TARGETS_PER_SHORT_SCAN < len;
        let Some(stages) = self.converging_stages else { return is_short && size > 1 };
        let is_long = len * size.max(2) > JOBS_PER_STAGE_FOR_ROWS * stages;
        match size {
            1 => is_short && (is_long || self.are_others_in_use),
            _ => is_short || is_long || size > stages,
        }
    }

    /// Has the wavefront price `change` if that is the way to so many `targets`, and says whether.
    #[inline(always)]
    fn price(&mut self, order: &[usize], change: Move, targets: usize) -> bool {
        let (jobs, start) = match change {
            Move::Insert(ref job) => (std::slice::from_ref(job), None),
            Move::Reinsert(start) => (&order[start..=start], Some(start)),
            Move::Block { start, size } if self.wavefront.can_move(size) => {
                (&order[start..][..size], Some(start))
            }
            _ => return false,
        };
        let is_new = self.priced != Some(change);
        if self.cost >= self.ceiling
            || (is_new && self.suits_others(order.len(), jobs.len(), targets))
        {
            return false;
        }
        self.turn_to_wavefront(order);
        if is_new {
            self.priced = Some(change);
            self.wavefront.price_insertions(jobs, start);
        }
        true
    }

    /// Gives `collector` what it wants of the priced `change` if that is known, and says whether.
    #[inline(always)]
    fn collect(&mut self, change: Move, targets: Range<usize>, collector: &mut Collector) -> bool {
        let makespans = self.wavefront.makespans();
        let (front, back) = (makespans.least(0, LOW), makespans.least(0, HIGH));
        if collector.rules_out(front.min(back)) {
            return true;
        }
        if let Some(tie) = collector.tie_among_best().filter(|_| front.min(back) < self.ceiling) {
            let is_in_back = back < front || (back == front && tie == Tie::Latest);
            let best = makespans.best(0, if is_in_back { HIGH } else { LOW }, tie);
            if targets.contains(&best.position) {
                collector.take_one(best.position, best.cost);
                return true;
            }
        }
        let is_ceiling_wanted = self.may_reach_ceiling && !collector.rules_out(self.ceiling);
        let costs = collector.room_for_every_cost().unwrap_or(&mut self.costs);
        makespans.write(targets.clone(), costs);
        if let Some(home) = change.home() {
            costs[home] = self.cost;
        }
        if is_ceiling_wanted && costs[targets.clone()].contains(&self.ceiling) {
            return false;
        }
        if !collector.wants_every_cost() {
            collector.take_each(targets, |to, _| self.costs[to]);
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
            self.cost = self.others.update(order, edit);
            return self.cost;
        }
        self.others.note_change();
        self.wavefront.set_sequence(order, edit.changed());
        self.cost = match edit.made {
            Some((change, to)) if priced == Some(change) => self.wavefront.makespans().at(to),
            _ => self.wavefront.completions().next_back().unwrap_or(0),
        };
        if self.cost >= self.ceiling {
            self.are_others_in_use = true;
            self.cost = self.others.catch_up(order);
        }
        self.cost
    }

    fn answer(&mut self, order: &[usize], changes: &[Move], scan: &Scan, answers: &mut [Answer]) {
        if self.cost >= self.ceiling {
            return self.others(order).answer(order, changes, scan, answers);
        }
        if scan.range.is_some() || self.wavefront.tiles_each_way == 0 {
            return;
        }
        self.listed.clear();
        for (index, &change) in changes.iter().enumerate() {
            if let Move::Reinsert(start) | Move::Block { start, size: 1 } = change {
                self.listed.push((start, index));
            }
        }
        if self.listed.len() > 1 {
            self.priced = None;
            self.turn_to_wavefront(order);
            several::answer(&mut self.wavefront, order, &mut self.listed, scan, answers);
        }
    }

    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    ) {
        // A search for the first target comes in growing stretches, which should stay in one place.
        let count = if collector.takes_any && self.are_others_in_use { 1 } else { targets.len() };
        if !(self.price(order, change, count) && self.collect(change, targets.clone(), collector)) {
            self.others(order).scan(order, change, targets, collector);
        }
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, cutoff: i64) -> i64 {
        if change.home() == Some(to) {
            return self.cost;
        }
        // For one job, all the targets in lanes take less time than one without.
        match self.price(order, change, 1).then(|| self.wavefront.makespans().at(to)) {
            Some(cost) if cost < self.ceiling || cost >= cutoff => cost,
            _ => self.others(order).cost_of(order, change, to, cutoff),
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
