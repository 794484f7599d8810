//! An evaluator for each member, for where lanes do not pay.

use super::{Member, Placed, Pricer, check_room};
use crate::{
    kernel::{
        Config, Evaluator,
        plan::{self, footprint},
    },
    model::{Instance, Move, Objective, Result, Scan},
};

pub struct Evaluators {
    evaluators: Vec<Evaluator>,
    has_changed: Vec<bool>,
    config: Config,
}

impl Evaluators {
    pub fn new(instances: &[Instance], objective: Objective, mut config: Config) -> Result<Self> {
        config.may_tabulate_gaps = plan::are_gap_tables_small(instances);
        config.may_widen_later = false;
        let mut new = Self::with_room_for(instances.iter(), objective, config)?;
        for alike in instances.chunk_by(PartialEq::eq) {
            let most_bytes = footprint::most_bytes(&alike[0], objective, config);
            check_room(1, most_bytes)?;
            new.evaluators.push(Evaluator::with_config(&alike[0], objective, config)?);
            for _ in 1..alike.len() {
                check_room(1, most_bytes)?;
                // Clones share their tables.
                new.evaluators.push(new.evaluators[new.evaluators.len() - 1].clone());
            }
        }
        Ok(new)
    }

    /// With no evaluators yet. A system that overcommits grants any number of small allocations, and
    /// ends the process when they are used. So it is asked here for the least that all will take.
    fn with_room_for<'a>(
        instances: impl ExactSizeIterator<Item = &'a Instance>,
        objective: Objective,
        config: Config,
    ) -> Result<Self> {
        let members = instances.len();
        let least = instances.map(|instance| footprint::least_bytes(instance, objective, config));
        check_room(1, least.fold(0, usize::saturating_add))?;
        Ok(Self {
            evaluators: Vec::with_capacity(members),
            has_changed: vec![false; members],
            config,
        })
    }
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

    fn duplicate(&self) -> Result<Box<dyn Pricer>> {
        let objective = self.evaluators.first().map(Evaluator::objective).unwrap_or_default();
        let instances = self.evaluators.iter().map(Evaluator::instance);
        let mut copy = Self::with_room_for(instances, objective, self.config)?;
        copy.has_changed.copy_from_slice(&self.has_changed);
        for evaluator in &self.evaluators {
            check_room(1, footprint::most_bytes(evaluator.instance(), objective, self.config))?;
            copy.evaluators.push(evaluator.clone());
        }
        Ok(Box::new(copy))
    }
}
