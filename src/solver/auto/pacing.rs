//! Growing any beam level by level, with a width that follows the clock.

use super::clock::Clock;
use crate::{model::Result, search::Search};

/// A beam that is ahead of time may grow to this many times its greatest early width.
const MOST_GROWTH: usize = 4;
/// Until it has timed this many levels, a beam goes on unless it is so many times too slow.
const LEVELS_TO_TIME: usize = 16;
pub const BENEFIT_OF_DOUBT: f64 = 3.0;

pub trait Levels {
    /// Gets ready for the next level, and gives the number of nodes, unless the beam has ended.
    fn begin_level(&mut self) -> Option<usize>;
    /// Places one of the `left` jobs, and gives the number of children that it kept at first.
    fn extend(&mut self, left: usize, width: usize) -> Result<usize>;
}

pub struct Pacing {
    narrowest: usize,
    widest: usize,
    /// By the jobs left, the work for one node from that level on.
    work_left: Vec<f64>,
}

impl Pacing {
    /// `work` gives that for a node with so many jobs left.
    pub fn new(jobs: usize, narrowest: usize, widest: usize, work: impl Fn(usize) -> f64) -> Self {
        let mut work_left = vec![0.0];
        for left in 1..=jobs {
            work_left.push(work_left[left - 1] + work(left));
        }
        Self { narrowest, widest, work_left }
    }

    /// Grows `beam` for about `span` of the clock, and says whether it got to its last level. It
    /// gives up if the narrowest beam cannot finish before the run ends.
    pub fn grow(
        &self,
        beam: &mut dyn Levels,
        search: &mut Search,
        clock: &mut Clock,
        span: f64,
    ) -> Result<bool> {
        let (jobs, end, mut early_width) = (self.work_left.len() - 1, clock.now(search) + span, 0);
        for left in (1..=jobs).rev() {
            let (work_left, is_early) = (self.work_left[left], jobs - left < LEVELS_TO_TIME);
            let doubt = if is_early { BENEFIT_OF_DOUBT } else { 1.0 };
            let least_work = self.narrowest as f64 * work_left;
            if search.stopped() || least_work > doubt * clock.work_left(search) {
                return Ok(false);
            }
            let Some(nodes) = beam.begin_level() else { return Ok(false) };
            // A wait for other threads says nothing of this one's speed, so timing begins here.
            let began = search.elapsed();
            let affordable = (end - clock.now(search)) / clock.share_of(work_left);
            let width = (affordable as usize).max(self.narrowest).min(self.widest);
            if is_early {
                early_width = width.max(early_width);
            }
            let children = beam.extend(left, width.min(early_width.saturating_mul(MOST_GROWTH)))?;

            search.candidates += (nodes * left) as u64;
            let work = nodes.max(children) as f64 * (work_left - self.work_left[left - 1]);
            if nodes > 1 {
                clock.observe(work, (search.elapsed() - began).as_secs_f64());
            }
            clock.charge(search, work);
        }
        Ok(true)
    }
}
