//! NEH's insertion phase on several lists, each for as long as it has a chance to end in time.
//!
//! Insertion wins where one machine is the bottleneck, or with setups or release dates, and any of
//! the lists may be the best by far. Its time varies too much to be foreseen, so it is measured.

use super::{clock::Clock, work};
use crate::{
    construct::{Order, insert_each},
    model::{Objective, Result, Tie},
    search::Search,
};

/// A list goes in so many parts, between which its pace is judged, each of at most so many jobs.
const PARTS: usize = 32;
const LONGEST_PART: usize = 32;

/// Those of `neh-wpt`, `lbneh` and `neh` that have not ended yet, the likeliest winner first.
pub struct Insertions(Vec<Insertion>);

struct Insertion {
    list: Vec<usize>,
    tie: Tie,
    /// The first jobs of the list, as far as they are inserted.
    sequence: Vec<usize>,
}

impl Insertions {
    pub fn new(search: &mut Search) -> Result<Self> {
        let (shortest, longest) = (Order::ShortestFirst, Order::LongestFirst);
        let mut orders = match search.objective().unweighted() {
            Objective::Makespan => vec![longest, shortest, Order::Slack],
            Objective::Flowtime => vec![shortest, Order::Slack, longest],
            _ => vec![Order::Slack, shortest, longest],
        };
        orders.retain(|&it| it != Order::Slack || search.instance().due_dates().is_some());
        let begin = |order: Order| {
            let tie = if order == Order::Slack { Tie::Latest } else { Tie::Earliest };
            Ok(Insertion { list: order.list(search)?, tie, sequence: Vec::new() })
        };
        orders.into_iter().map(begin).collect::<Result<_>>().map(Self)
    }

    /// Goes on with each that can end within `most_work`, and records their results.
    pub fn advance(
        &mut self,
        search: &mut Search,
        clock: &mut Clock,
        most_work: f64,
    ) -> Result<()> {
        for insertion in &mut self.0 {
            insertion.advance(search, clock, most_work)?;
        }
        self.0.retain(|it| it.sequence.len() < it.list.len());
        Ok(())
    }
}

impl Insertion {
    fn advance(&mut self, search: &mut Search, clock: &mut Clock, most_work: f64) -> Result<()> {
        if search.stopped() {
            return Ok(());
        }
        search.set_sequence(&self.sequence)?;
        let left_at_end = (clock.work_left(search) - most_work).max(0.0);
        let part_len = self.list.len().div_ceil(PARTS).min(LONGEST_PART);
        let (mut parts, mut last_work) = (self.list[self.sequence.len()..].chunks(part_len), 0.0);
        while let Some(jobs) = parts.next() {
            let left_before = clock.work_left(search);
            insert_each(search, jobs, self.tie)?;
            let len = search.sequence().len();
            let each = work::insertion(search.instance(), search.objective(), len);
            clock.charge(search, jobs.len() as f64 * each);

            // Later parts are no quicker. The lesser of two counts, in case the machine has paused.
            let left = clock.work_left(search);
            let least_to_come = parts.len() as f64 * (left_before - left).min(last_work);
            if least_to_come > left - left_at_end || search.stopped() {
                break;
            }
            last_work = left_before - left;
        }
        self.sequence = search.sequence().to_vec();
        search.return_to_best()
    }
}
