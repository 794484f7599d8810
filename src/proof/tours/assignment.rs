//! The cheapest way to give each city a successor, by shortest augmenting paths.
//!
//! Each city has a *price*, such that every city's successor is its cheapest allowed one, prices
//! included. Prices only rise from 0, so a look at a city's arcs can stop at the first that is too dear.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::arcs::Arcs;

const NONE: usize = usize::MAX;
/// The work of settling a city, in units of looking at an arc.
const CITY_WORK: usize = 40;

#[derive(Clone)]
pub struct Assignment {
    pub successors: Vec<usize>,
    predecessors: Vec<usize>,
    pub prices: Vec<i64>,
    /// For each city, the successors that it may not have.
    pub banned: Vec<Vec<usize>>,
    /// For each city, whether it must keep its predecessor.
    pub is_fixed: Vec<bool>,
    /// Each city that has changed, with the predecessor and the price that it had.
    history: Vec<(usize, usize, i64)>,
    pub work: usize,
    /// Dijkstra's search: the way to each city, the cities that have one, and those still to settle.
    ways: Vec<Way>,
    reached: Vec<usize>,
    queue: BinaryHeap<Reverse<(i64, usize)>>,
}

#[derive(Clone, Copy)]
struct Way {
    length: i64,
    from: usize,
}

const NO_WAY: Way = Way { length: i64::MAX, from: NONE };

impl Assignment {
    /// One in which no city has a successor yet.
    pub fn new(cities: usize) -> Self {
        Self {
            successors: vec![NONE; cities],
            predecessors: vec![NONE; cities],
            prices: vec![0; cities],
            banned: vec![Vec::new(); cities],
            is_fixed: vec![false; cities],
            history: Vec::new(),
            work: 0,
            ways: vec![NO_WAY; cities],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// The state to [go back](Self::go_back) to.
    pub fn mark(&self) -> usize {
        self.history.len()
    }

    /// Undoes the successors and prices since `mark`, at which every city had a successor.
    pub fn go_back(&mut self, mark: usize) {
        for (city, predecessor, price) in self.history.drain(mark..).rev() {
            (self.predecessors[city], self.prices[city]) = (predecessor, price);
            self.successors[predecessor] = city;
        }
    }

    pub fn history_bytes(&self) -> usize {
        size_of_val(&self.history[..])
    }

    /// Makes the present state the first.
    pub fn forget_history(&mut self) {
        self.history = Vec::new();
    }

    /// Gives `city` a successor other than any that it has now, if that adds less than `limit` to the
    /// cost, and says how much it added.
    pub fn reassign(&mut self, arcs: &Arcs, city: usize, limit: i64) -> Option<i64> {
        let shortest = self.shortest_way(arcs, city, limit);
        if let Some((length, end)) = shortest {
            for &other in self.reached.iter().filter(|&&other| self.ways[other].length < length) {
                self.history.push((other, self.predecessors[other], self.prices[other]));
                self.prices[other] += length - self.ways[other].length;
            }
            let mut to = end;
            loop {
                let from = self.ways[to].from;
                self.history.push((to, self.predecessors[to], self.prices[to]));
                self.predecessors[to] = from;
                to = std::mem::replace(&mut self.successors[from], to);
                if from == city {
                    break;
                }
            }
        }
        self.reached.drain(..).for_each(|other| self.ways[other] = NO_WAY);
        shortest.map(|(length, _)| length)
    }

    /// The length and the end of the cheapest chain of changes from `start` to a city that is free.
    fn shortest_way(&mut self, arcs: &Arcs, start: usize, mut limit: i64) -> Option<(i64, usize)> {
        let given_up = self.successors[start];
        let (mut from, mut length, mut shortest) = (start, 0, None);
        self.queue.clear();
        loop {
            let own = self.successors[from];
            let saved = if own == NONE { 0 } else { arcs.cost(from, own) + self.prices[own] };
            self.work += CITY_WORK;
            for arc in arcs.cheapest_first(from) {
                let unpriced = length + arc.cost - saved;
                if unpriced >= limit {
                    break;
                }
                self.work += 1;
                let (to, length) = (arc.to, unpriced + self.prices[arc.to]);
                if length >= limit.min(self.ways[to].length)
                    || to == own
                    || self.is_fixed[to]
                    || self.banned[from].contains(&to)
                {
                    continue;
                }
                if std::mem::replace(&mut self.ways[to], Way { length, from }).from == NONE {
                    self.reached.push(to);
                }
                if to == given_up || self.predecessors[to] == NONE {
                    (limit, shortest) = (length, Some((length, to)));
                } else {
                    self.queue.push(Reverse((length, to)));
                }
            }
            // A city that was reached again by a shorter way is in the queue twice.
            let mut queued = std::iter::from_fn(|| self.queue.pop()).map(|Reverse(it)| it);
            match queued.find(|&(length, city)| length == self.ways[city].length) {
                Some((next, city)) if next < limit => {
                    (from, length) = (self.predecessors[city], next)
                }
                _ => return shortest,
            }
        }
    }
}
