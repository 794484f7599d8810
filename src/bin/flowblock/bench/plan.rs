//! The runs of a campaign. They are numbered and never listed, so any count of seeds fits in memory.

use std::{collections::HashMap, ops::RangeInclusive, str::FromStr};

use anyhow::{Context, Result};
use flowblock::solver::Spec;

use super::cases::Case;
use crate::campaign::RunKey;

/// Every `parts`-th run, from the one numbered `first`.
#[derive(Clone, Copy)]
pub struct Shard {
    first: u64,
    parts: usize,
}

impl FromStr for Shard {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        let (part, parts): (usize, usize) = numbers
            .filter(|&(part, parts)| parts > 0 && part <= parts)
            .context("expected I/N, with I from 0 to N")?;
        // Part 0 is part N.
        Ok(Self { first: part.checked_sub(1).unwrap_or(parts - 1) as u64, parts })
    }
}

pub struct PlannedRun<'a> {
    pub case: &'a Case,
    pub spec: &'a Spec,
    pub seed: u64,
}

/// Items in their given order, less any whose name has come before.
struct Distinct<T> {
    items: Vec<T>,
    places: HashMap<String, u64>,
}

impl<T> Distinct<T> {
    fn new(all: Vec<T>, name: impl Fn(&T) -> String) -> Self {
        let (mut items, mut places) = (Vec::new(), HashMap::new());
        for item in all {
            places.entry(name(&item)).or_insert_with(|| {
                items.push(item);
                items.len() as u64 - 1
            });
        }
        Self { items, places }
    }

    fn len(&self) -> u64 {
        self.items.len() as u64
    }
}

/// Seeds in their given order, as ranges that do not overlap, each with its first seed's place.
struct Seeds {
    ranges: Vec<(u64, RangeInclusive<u64>)>,
    len: u64,
}

impl Seeds {
    /// `None` if there are too many to count.
    fn new(given: &[RangeInclusive<u64>]) -> Option<Self> {
        let (mut ranges, mut len) = (Vec::new(), 0u64);
        for (index, range) in given.iter().enumerate() {
            let mut pieces = vec![range.clone()];
            for earlier in &given[..index] {
                pieces = pieces.iter().flat_map(|piece| without(piece, earlier)).collect();
            }
            for piece in pieces {
                let place = len;
                len = len.checked_add(piece.end() - piece.start())?.checked_add(1)?;
                ranges.push((place, piece));
            }
        }
        Some(Self { ranges, len })
    }

    fn at(&self, place: u64) -> u64 {
        let (first, range) = &self.ranges[self.ranges.partition_point(|it| it.0 <= place) - 1];
        range.start() + (place - first)
    }

    fn place_of(&self, seed: u64) -> Option<u64> {
        let (first, range) = self.ranges.iter().find(|(_, range)| range.contains(&seed))?;
        Some(first + (seed - range.start()))
    }
}

/// What is left of `range` below `hole` and above it.
fn without(range: &RangeInclusive<u64>, hole: &RangeInclusive<u64>) -> Vec<RangeInclusive<u64>> {
    let (&start, &end) = (range.start(), range.end());
    let below = hole.start().checked_sub(1).map(|last| start..=end.min(last));
    let above = hole.end().checked_add(1).map(|first| start.max(first)..=end);
    below.into_iter().chain(above).filter(|piece| !piece.is_empty()).collect()
}

/// The instances are innermost, so that every shard gets its share of each size.
pub struct Plan {
    cases: Distinct<Case>,
    specs: Distinct<Spec>,
    seeds: Seeds,
    budget: String,
    shard: Shard,
    len: u64,
}

impl Plan {
    pub fn new(
        cases: Vec<Case>,
        specs: Vec<Spec>,
        seeds: &[RangeInclusive<u64>],
        budget: String,
        shard: Shard,
    ) -> Result<Self> {
        let cases = Distinct::new(cases, |case| case.problem.fingerprint.clone());
        let specs = Distinct::new(specs, Spec::to_string);
        let (len, seeds) = Seeds::new(seeds)
            .and_then(|seeds| Some((seeds.len.checked_mul(cases.len() * specs.len())?, seeds)))
            .with_context(|| format!("a campaign holds at most {} runs", u64::MAX))?;
        Ok(Self { cases, specs, seeds, budget, shard, len })
    }

    /// The numbers of this shard's runs.
    pub fn indices(&self) -> impl Iterator<Item = u64> {
        (self.shard.first..self.len).step_by(self.shard.parts)
    }

    /// How many runs this shard has.
    pub fn share(&self) -> u64 {
        self.len.saturating_sub(self.shard.first).div_ceil(self.shard.parts as u64)
    }

    pub fn run(&self, index: u64) -> PlannedRun<'_> {
        let (rest, case) = (index / self.cases.len(), index % self.cases.len());
        let (seed, spec) = (rest / self.specs.len(), rest % self.specs.len());
        PlannedRun {
            case: &self.cases.items[case as usize],
            spec: &self.specs.items[spec as usize],
            seed: self.seeds.at(seed),
        }
    }

    /// The number of the run with `key`, if it is one of this shard's.
    pub fn index_of(&self, key: &RunKey) -> Option<u64> {
        let RunKey { fingerprint, objective, algorithm, budget, seed } = key;
        let (&case, spec) =
            (self.cases.places.get(fingerprint)?, self.specs.places.get(algorithm)?);
        let index =
            (self.seeds.place_of(*seed)? * self.specs.len() + spec) * self.cases.len() + case;
        let is_ours = *budget == self.budget
            && objective == self.cases.items[case as usize].problem.objective.name()
            && index % self.shard.parts as u64 == self.shard.first;
        is_ours.then_some(index)
    }
}
