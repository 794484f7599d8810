//! Scans on a line with long buffers, in time that does not grow with the places that stay empty.
//!
//! ```text
//! find the best target with those buffers unlimited; no target costs less on the real line
//! if its real cost is the same, it is the best there too
//! otherwise scan the real line
//! ```

use std::ops::Range;

use super::timetable::LongBufferTimetable;
use crate::{
    kernel::scan::{Collector, Edit, IndexedOrder, Method, OnDemand, Scans},
    model::{Instance, Move, Objective},
};

/// With more stages times jobs than this, the lanes of the real line take too much memory, and each
/// target gets a timetable instead.
const MOST_CELLS_IN_LANES: usize = 1 << 21;

pub fn fits_lanes(instance: &Instance) -> bool {
    instance.stages().len() * instance.jobs() <= MOST_CELLS_IN_LANES
}

#[derive(Clone)]
pub struct LongBufferScans {
    instance: Instance,
    relaxed: Box<dyn Scans>,
    /// Whether the sequence costs the same on both lines. If not, hardly any move will.
    costs_agree: bool,
    real: OnDemand,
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
        real: OnDemand,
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
        self.real.note_change();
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
        let fits_lanes = fits_lanes(&self.instance);
        if (self.costs_agree || !fits_lanes)
            && let Some(mut relaxed) = collector.for_one_alone()
        {
            self.relaxed.scan(order, change, targets.clone(), &mut relaxed);
            let Some(best) = relaxed.best else { return };
            if self.cost_of(order, change, best.position, i64::MAX) == best.cost {
                return collector.take_one(best.position, best.cost);
            }
        }
        if fits_lanes && self.real.fit_memory() {
            self.real.on(order).scan(order, change, targets, collector);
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

    fn method(&self) -> Method {
        Method { name: "long_buffers", ..self.relaxed.method() }
    }

    fn duplicate(&self) -> Box<dyn Scans> {
        Box::new(self.clone())
    }
}
