//! The nodes of a beam on one thread, and how they go one level deeper.
//!
//! Threads can share a beam. Each then extends its own nodes, and every few levels they deal all
//! out anew by their sets of jobs. That evens out good and bad nodes, and brings rivals together.

use super::{
    dominance::{DominanceFilter, Rest},
    guide::{GuideTerms, Placement},
    settings::Settings,
};
use crate::{
    kernel::{
        Beam, Child, Config, Guide,
        solver_only::{Parcel, retain},
    },
    model::{Instance, Objective, Result},
    search::Meeting,
};

/// A dominated node's children are dominated too, so the filter runs only at every so many levels.
const LEVELS_PER_FILTER: usize = 2;
/// For makespan few nodes are dominated.
const LEVELS_PER_MAKESPAN_FILTER: usize = 4;

/// Where the threads that share a beam meet.
pub struct Meetings {
    threads: usize,
    /// Before each level: each thread's best node's score and progress, if it has any.
    reports: Meeting<Option<(f64, Placement)>>,
    /// From each thread, one for each thread.
    deals: Meeting<Vec<Hand>>,
}

/// Some nodes, best first, each with what made it and the hash of its jobs.
#[derive(Default)]
struct Hand {
    parcel: Parcel,
    nodes: Vec<(Child, u64)>,
}

impl Meetings {
    pub fn new(threads: usize) -> Self {
        Self { threads, reports: Meeting::new(threads), deals: Meeting::new(threads) }
    }

    pub fn cancel(&self) {
        self.reports.cancel();
        self.deals.cancel();
    }
}

/// One thread's place at those meetings. A beam that is not shared has them to itself.
#[derive(Clone, Copy)]
pub struct Seat<'a> {
    pub meetings: &'a Meetings,
    pub thread: usize,
}

pub struct Frontier {
    /// The line, which may be the reversed one.
    pub instance: Instance,
    objective: Objective,
    beam: Beam,
    filter: DominanceFilter,
    children: Vec<Child>,
    /// The score of each node, the least first.
    scores: Vec<f64>,
    /// For each depth, the thread that holds each node's parent. Empty where that is this one.
    homes: Vec<Vec<u16>>,
}

impl Frontier {
    pub fn new(instance: Instance, objective: Objective, config: Config) -> Result<Self> {
        Ok(Self {
            beam: Beam::with_config(&instance, objective, config)?,
            filter: DominanceFilter::new(&instance, objective),
            instance,
            objective,
            children: Vec::new(),
            scores: Vec::new(),
            homes: Vec::new(),
        })
    }

    /// Goes back to one empty node. Threads then have the same children, which the filter drops.
    pub fn reset(&mut self) {
        self.beam.reset();
        self.filter.reset();
        (self.scores, self.homes) = (vec![0.0], vec![Vec::new()]);
    }

    pub fn nodes(&self) -> usize {
        self.scores.len()
    }

    /// How far the best node of all threads has come, unless one has given up. Scores can be compared
    /// only if all threads work out the guide for that node.
    pub fn agree_on_progress(&mut self, seat: Seat) -> Option<Placement> {
        let jobs = self.instance.jobs();
        let listed = if self.objective.uses_weights(&self.instance) { jobs } else { 0 };
        let best = self.scores.first().map(|&score| {
            let is_open = (0..listed).map(|job| self.beam.lacks(0, job)).collect();
            (
                score,
                Placement { left: jobs - self.beam.depth(), is_open, now: self.beam.completion(0) },
            )
        });
        let reports = seat.meetings.reports.attend(seat.thread, best)?;
        let bests = reports.iter().flatten();
        bests.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, progress)| progress.clone())
    }

    /// Goes one level deeper, and gives the number of children before the dominated were dropped.
    pub fn extend(
        &mut self,
        terms: GuideTerms,
        settings: &Settings,
        width: usize,
        seat: Seat,
    ) -> Result<usize> {
        let Self { instance, beam, scores, children, .. } = self;
        let left = instance.jobs() - beam.depth();
        let guide = Guide::new().nodes(scores).jobs(terms.jobs);
        let guide = guide.completion(terms.completion).waste(terms.waste);
        beam.best_children(&guide, width, children)?;
        beam.advance_to_best(children)?;
        self.filter.follow(children);
        self.homes.push(Vec::new());
        let count = children.len();

        let interval = match self.objective {
            Objective::Makespan => LEVELS_PER_MAKESPAN_FILTER,
            _ => LEVELS_PER_FILTER,
        };
        if beam.depth() % interval == 1 {
            // The best node's open weight stands in for each one's: a beam may drop a node in error.
            let weight = (terms.completion * (left - 1) as f64) as i64;
            let is_released = self.instance.release_dates().is_none();
            self.drop_dominated(Rest { weight, is_released }, seat)?;
        }
        let share_kept = 1.0 - settings.fading / left as f64;
        let faded =
            |(child, &cost): (&Child, &i64)| cost as f64 + share_kept * (child.score - cost as f64);
        self.scores.clear();
        self.scores.extend(self.children.iter().zip(self.beam.costs()).map(faded));
        Ok(count)
    }

    fn drop_dominated(&mut self, rest: Rest, seat: Seat) -> Result<()> {
        let mut homes = if seat.meetings.threads > 1 { self.deal(seat) } else { Vec::new() };
        let keep = self.filter.apply(&self.beam, &self.children, rest);
        retain(&mut self.children, keep);
        retain(&mut homes, keep);
        self.homes[self.beam.depth()] = homes;
        self.beam.retain(keep)
    }

    /// Swaps nodes with the other threads, and gives the thread that each of its new ones came from.
    fn deal(&mut self, seat: Seat) -> Vec<u16> {
        let threads = seat.meetings.threads;
        let mut hands = Vec::from_iter((0..threads).map(|_| Hand::default()));
        for (node, (&child, &hash)) in self.children.iter().zip(&self.filter.hashes).enumerate() {
            // The filter's table goes by the low bits.
            let hand = &mut hands[(((hash >> 32) * threads as u64) >> 32) as usize];
            self.beam.pack(node, &mut hand.parcel);
            hand.nodes.push((child, hash));
        }
        let Some(deals) = seat.meetings.deals.attend(seat.thread, hands) else { return Vec::new() };
        let hand = |home: u16| &deals[usize::from(home)][seat.thread];
        let mut order = Vec::new();
        for home in 0..threads as u16 {
            let nodes = hand(home).nodes.iter().zip(0u32..);
            order.extend(nodes.map(|((child, _), index)| (child.score, home, index)));
        }
        // A stable sort merges the runs that are already in order.
        order.sort_by(|one, other| one.0.total_cmp(&other.0));
        let chosen = || order.iter().map(|&(_, home, index)| (hand(home), index as usize));
        (self.children, self.filter.hashes) =
            chosen().map(|(hand, index)| hand.nodes[index]).unzip();
        self.beam.unpack(&Vec::from_iter(chosen().map(|(hand, index)| (&hand.parcel, index))));
        order.iter().map(|&(_, home, _)| home).collect()
    }

    /// The cheapest complete sequence of a beam, given each thread's part of it.
    pub fn best_sequence(parts: &[&Self]) -> Option<Vec<usize>> {
        let nodes = parts.iter().enumerate().flat_map(|(thread, part)| {
            part.beam.costs().iter().enumerate().map(move |(node, &cost)| (cost, thread, node))
        });
        let (_, mut thread, mut node) = nodes.min()?;
        let mut sequence = vec![0; parts[0].instance.jobs()];
        for (position, job) in sequence.iter_mut().enumerate().rev() {
            let part = parts[thread];
            thread = part.homes[position + 1].get(node).map_or(thread, |&home| home.into());
            [node, *job] = part.beam.link(position + 1, node);
        }
        Some(sequence)
    }
}
