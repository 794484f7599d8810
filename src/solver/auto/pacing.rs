//! Growing any beam level by level, with a width that follows the clock.

use super::clock::Clock;
use crate::{model::Result, search::Search};

/// A beam that is ahead of time may grow to this many times its greatest early width.
const MOST_GROWTH: usize = 4;
/// Until it has timed this many levels, a beam goes on unless it is so many times too slow.
pub const LEVELS_TO_TIME: usize = 16;
pub const BENEFIT_OF_DOUBT: f64 = 3.0;

pub trait Levels {
    /// Gets ready for the next level, and gives the number of nodes, unless the beam has ended.
    fn begin_level(&mut self) -> Option<usize>;
    /// Places one of the `left` jobs, and gives the number of children that it kept at first.
    fn extend(&mut self, left: usize, width: usize) -> Result<usize>;
}

/// The plan for the level with some number of jobs left.
#[derive(Clone, Copy, Default)]
struct LevelPlan {
    relative_width: f64,
    /// The work for one node: at this level, and from here on.
    work: f64,
    work_left: f64,
    /// The work from here on at the relative widths.
    planned_work_left: f64,
}

pub struct Pacing {
    narrowest: usize,
    pub widest: usize,
    /// By the jobs left.
    levels: Vec<LevelPlan>,
}

impl Pacing {
    /// `level` gives the relative width, and the work for a node, with so many jobs left.
    pub fn new(
        jobs: usize,
        narrowest: usize,
        widest: usize,
        level: impl Fn(usize) -> (f64, f64),
    ) -> Self {
        let mut levels = vec![LevelPlan::default()];
        for left in 1..=jobs {
            let ((relative_width, work), later) = (level(left), levels[left - 1]);
            levels.push(LevelPlan {
                relative_width,
                work,
                work_left: later.work_left + work,
                planned_work_left: later.planned_work_left + relative_width * work,
            });
        }
        Self { narrowest, widest, levels }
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
        let (jobs, end, mut early_width) = (self.levels.len() - 1, clock.now(search) + span, 0);
        for left in (1..=jobs).rev() {
            let (plan, is_early) = (self.levels[left], jobs - left < LEVELS_TO_TIME);
            let doubt = if is_early { BENEFIT_OF_DOUBT } else { 1.0 };
            let least_work = self.narrowest as f64 * plan.work_left;
            if search.stopped() || least_work > doubt * clock.work_left(search) {
                return Ok(false);
            }
            let Some(nodes) = beam.begin_level() else { return Ok(false) };
            // A wait for other threads says nothing of this one's speed, so timing begins here.
            let began = search.elapsed();
            let affordable = plan.relative_width * (end - clock.now(search))
                / clock.share_of(plan.planned_work_left);
            let width = (affordable as usize).max(self.narrowest).min(self.widest);
            if is_early {
                early_width = width.max(early_width);
            }
            let children = beam.extend(left, width.min(early_width.saturating_mul(MOST_GROWTH)))?;

            search.candidates += (nodes * left) as u64;
            let work = nodes.max(children) as f64 * plan.work;
            if nodes > 1 {
                clock.observe(work, (search.elapsed() - began).as_secs_f64());
            }
            clock.charge(search, work);
        }
        Ok(true)
    }
}
