//! An evaluator for each member, for where lanes do not pay.

use super::{Member, Placed, Pricer};
use crate::{
    kernel::{Config, Evaluator, cache::Gaps},
    model::{Instance, Move, Objective, Result, Scan},
};

/// On a no-wait line the tables of gaps may together take so much for each time of each member,
const GAP_BYTES_FOR_EACH_TIME: usize = 32;
/// or as much as the largest table of one evaluator.
const GAP_BYTES_IN_ANY_CASE: usize = 8 << 20;

#[derive(Clone)]
pub struct Evaluators {
    evaluators: Vec<Evaluator>,
    has_changed: Vec<bool>,
}

impl Evaluators {
    pub fn new(instances: &[Instance], objective: Objective, mut config: Config) -> Result<Self> {
        config.may_tabulate_gaps = are_gap_tables_small(instances);
        let mut evaluators: Vec<Evaluator> = Vec::new();
        for instance in instances {
            // Clones share their tables.
            evaluators.push(match evaluators.last().filter(|last| last.instance() == instance) {
                Some(last) => last.clone(),
                None => Evaluator::with_config(instance, objective, config)?,
            });
        }
        Ok(Self { evaluators, has_changed: vec![false; instances.len()] })
    }
}

fn are_gap_tables_small(instances: &[Instance]) -> bool {
    let Some(first) = instances.first() else { return true };
    let tables = instances.chunk_by(PartialEq::eq).count();
    let times = instances.len().saturating_mul(first.jobs() * first.machines());
    tables.saturating_mul(Gaps::table_bytes(first.jobs()))
        <= times.saturating_mul(GAP_BYTES_FOR_EACH_TIME).max(GAP_BYTES_IN_ANY_CASE)
}

impl Pricer for Evaluators {
    fn note_change(&mut self, member: usize) {
        self.has_changed[member] = true;
    }

    fn catch_up(&mut self, members: &[Member], costs: &mut [i64]) {
        for (index, evaluator) in self.evaluators.iter_mut().enumerate() {
            if std::mem::take(&mut self.has_changed[index]) {
                costs[index] = evaluator.set_checked_sequence(&members[index].sequence);
            }
        }
    }

    fn place(&mut self, placed: Placed, members: &mut [Member], costs: &mut [i64]) -> Result<()> {
        for (index, member) in members.iter_mut().enumerate().filter(|(_, it)| it.is_active) {
            let evaluator = &mut self.evaluators[index];
            match placed {
                Placed::Jobs(jobs) => {
                    let change = Move::Insert(jobs[index]);
                    let best = evaluator.best(change, Scan::all())?;
                    evaluator.apply(change, best.map_or(0, |best| best.position))?
                }
                Placed::FromPositions(positions) => {
                    evaluator.reinsert_each(&[member.sequence[positions[index]]], true)?
                }
            };
            evaluator.sequence().clone_into(&mut member.sequence);
            costs[index] = evaluator.cost();
        }
        Ok(())
    }

    fn duplicate(&self) -> Box<dyn Pricer> {
        Box::new(self.clone())
    }
}
