//! An evaluator's state at one width, and the dispatch of checked requests to the kernels.

use std::ops::Range;

use super::{
    backend::Isa,
    batch::Batch,
    cache::Cache,
    collector::Collector,
    config::{FLOWTIME, Goal, MAKESPAN, TARDINESS, longest_block},
    insert::{Insertion, Subject},
    lanes::{Aligned, Element},
    single,
    swap::Swaps,
    table::Table,
    trial::Trial,
};
use crate::model::{Instance, Move, Objective};

#[derive(Clone)]
pub struct Engine<E: Element> {
    pub cache: Cache<E>,
    trial: Trial<E>,
    scratch: Aligned,
    isa: Isa,
    longest_block: usize,
}

impl<E: Element> Engine<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let cache = Cache::new(Table::new(instance, objective), objective, isa);
        Self {
            trial: Trial::new(&cache),
            scratch: Aligned::new(cache.table.pitch + 1),
            cache,
            isa,
            longest_block: longest_block::<E>(instance),
        }
    }

    pub fn scan(
        &mut self,
        instance: &Instance,
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    ) {
        let Self { cache, trial, scratch, isa, .. } = self;
        let subject = match change {
            Move::Insert(job) => Subject::Job(job),
            Move::Reinsert(start) => Subject::Block(start..start + 1),
            Move::Block { start, size } if size <= self.longest_block => {
                Subject::Block(start..start + size)
            }
            Move::Block { .. } => {
                return targets
                    .rev()
                    .for_each(|to| collector.take_one(to, self.cost_of(instance, change, to)));
            }
            Move::Swap(pivot) => {
                return by_goal!(cache.objective, GOAL => {
                    E::enter(*isa, Swaps::<E, GOAL> { cache, scratch, pivot, targets, collector })
                });
            }
        };
        by_goal!(cache.objective, GOAL => {
            E::enter(*isa, Insertion::<E, GOAL> { cache, trial, scratch, subject, targets, collector })
        });
    }

    pub fn cost_of(&mut self, instance: &Instance, change: Move, to: usize) -> i64 {
        single::cost(
            &self.cache,
            instance,
            &mut self.scratch.view_mut()[..instance.machines()],
            change,
            to,
        )
    }

    pub fn apply(&mut self, change: Move, to: usize) {
        match change {
            _ if change.home() == Some(to) => {}
            Move::Insert(job) => self.cache.splice(to..to, &[job]),
            Move::Reinsert(start) => self.cache.move_block(start, 1, to),
            Move::Swap(pivot) => self.cache.swap(pivot, to),
            Move::Block { start, size } => self.cache.move_block(start, size, to),
        }
    }

    pub fn batch(&mut self, instance: &Instance, sequences: &[&[usize]], costs: &mut [i64]) {
        let (table, scratch, horizon) = (&self.cache.table, &mut self.scratch, instance.horizon());
        by_goal!(self.cache.objective, GOAL => {
            E::enter(self.isa, Batch::<E, GOAL> { table, scratch, horizon, sequences, costs })
        });
    }
}
