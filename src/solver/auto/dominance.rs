//! Drops the nodes of a beam that a better-scored node with the same jobs dominates.

use crate::{
    kernel::{Beam, Child, solver_only::retain},
    model::{Instance, Objective},
    search::Random,
};

/// How many earlier nodes with its hash a node is compared with.
const RIVALS: usize = 6;
const NONE: u32 = u32::MAX;
/// The multiplier of the FNV hash.
const FNV_PRIME: u64 = 0x0100_0000_01B3;

/// The jobs that are still to come.
#[derive(Clone, Copy)]
pub struct Rest {
    /// The sum of their weights.
    pub weight: i64,
    /// Whether no release date can hold one back.
    pub is_released: bool,
}

pub struct DominanceFilter {
    objective: Objective,
    /// Random, but equal for jobs that cannot be told apart.
    keys: Vec<JobKeys>,
    /// The sum of its jobs' keys, for each node of the beam and of the level before.
    pub hashes: Vec<u64>,
    parent_hashes: Vec<u64>,
    keep: Vec<bool>,
    /// The last kept node in each bucket of a hash table, as an index into `kept`.
    buckets: Vec<u32>,
    kept: Vec<Kept>,
}

struct JobKeys {
    as_member: u64,
    /// Its family's, which only the last job adds.
    as_last: u64,
}

struct Kept {
    hash: u64,
    node: u32,
    earlier_in_bucket: u32,
}

impl DominanceFilter {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let keys = |job: usize| {
            let family = instance.family(job) as i64;
            let traits = [
                family,
                instance.release(job),
                objective.charged_from(instance, job),
                objective.weight(instance, job),
            ];
            JobKeys {
                as_member: random_key(instance.row(job).iter().chain(&traits)),
                as_last: Random::new(family as u64).up_to(u64::MAX),
            }
        };
        Self {
            objective,
            keys: (0..instance.jobs()).map(keys).collect(),
            hashes: Vec::new(),
            parent_hashes: Vec::new(),
            keep: Vec::new(),
            buckets: Vec::new(),
            kept: Vec::new(),
        }
    }

    /// Goes back to one empty node.
    pub fn reset(&mut self) {
        self.hashes = vec![0];
    }

    /// Goes on to the nodes that the beam has just made of `children`.
    pub fn follow(&mut self, children: &[Child]) {
        std::mem::swap(&mut self.hashes, &mut self.parent_hashes);
        let with_job =
            |it: &Child| self.parent_hashes[it.node].wrapping_add(self.keys[it.job].as_member);
        self.hashes.clear();
        self.hashes.extend(children.iter().map(with_job));
    }

    /// Says which of those nodes to keep, and forgets the others.
    pub fn apply(&mut self, beam: &Beam, children: &[Child], rest: Rest) -> &[bool] {
        self.keep.clear();
        self.kept.clear();
        self.buckets.clear();
        self.buckets.resize(2 * children.len().next_power_of_two(), NONE);
        for (node, child) in children.iter().enumerate() {
            let hash = self.hashes[node] ^ self.keys[child.job].as_last;
            let bucket = hash as usize & (self.buckets.len() - 1);
            let is_kept = !self.is_dominated(beam, node, (hash, bucket), rest);
            self.keep.push(is_kept);
            if is_kept {
                let earlier_in_bucket =
                    std::mem::replace(&mut self.buckets[bucket], self.kept.len() as u32);
                self.kept.push(Kept { hash, node: node as u32, earlier_in_bucket });
            }
        }
        retain(&mut self.hashes, &self.keep);
        &self.keep
    }

    fn is_dominated(
        &self,
        beam: &Beam,
        node: usize,
        (hash, bucket): (u64, usize),
        rest: Rest,
    ) -> bool {
        let mut next = self.buckets[bucket];
        for _ in 0..RIVALS {
            let Some(rival) = self.kept.get(next as usize) else { break };
            let other = rival.node as usize;
            if rival.hash == hash {
                let costs = (beam.costs()[other], beam.costs()[node]);
                if dominates(self.objective, costs, || beam.greatest_delay(other, node), rest) {
                    return true;
                }
            }
            next = rival.earlier_in_bucket;
        }
        false
    }
}

/// The brancher's test, for one pair. `delay` is the most by which the first row is later.
fn dominates(
    objective: Objective,
    (cost, other_cost): (i64, i64),
    delay: impl FnOnce() -> i64,
    rest: Rest,
) -> bool {
    if objective == Objective::Makespan {
        return delay() <= 0;
    }
    let lead_counts = objective.unweighted() == Objective::Flowtime && rest.is_released;
    (lead_counts || cost <= other_cost) && rest.weight * delay() <= other_cost - cost
}

fn random_key<'a>(values: impl Iterator<Item = &'a i64>) -> u64 {
    let mix =
        |hash: u64, &value: &i64| (hash ^ value as u64).wrapping_mul(FNV_PRIME).rotate_left(23);
    Random::new(values.fold(0, mix)).up_to(u64::MAX)
}
