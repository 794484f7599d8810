//! What the rivals need of a line.
//!
//! A *head* is the row of a job's departures from the stages, and a *tail* that of the longest paths
//! from its starts to the end. Heads are computed forwards, and tails by the same recurrence backwards.

use std::hint::select_unpredictable;
use std::ops::Add;

/// Stands for the job before the first and after the last.
pub const NO_JOB: usize = usize::MAX;

pub const FORWARDS: bool = true;
pub const BACKWARDS: bool = false;

pub trait Recurrence: 'static {
    type Time: Time;
    type Row: Clone;

    /// The head before the first job.
    fn first_head(&self) -> Self::Row;
    /// The tail after the last job.
    fn last_tail(&self) -> Self::Row;
    /// Turns the `row` of its `neighbour` into that of `job`, and gives the entry computed last.
    fn advance<const WAY: bool>(
        &self,
        row: &mut Self::Row,
        neighbour: usize,
        job: usize,
    ) -> Self::Time;
    /// Appends two jobs to the `head` of the job `before`, and gives their completions.
    fn append_two(&self, head: &mut Self::Row, before: usize, jobs: [usize; 2]) -> [Self::Time; 2];
    /// Gives the longest path through `job`, between the `row` of its `neighbour` and the `opposite`
    /// row of `other`. In the same loop it advances `row` by `other`, for the next target.
    fn price_and_advance<const WAY: bool>(
        &self,
        row: &mut Self::Row,
        neighbour_job_and_other: [usize; 3],
        opposite: &Self::Row,
    ) -> Self::Time;
    /// The longest path from the release of `job`, which has this tail, if there are release dates.
    fn release_path(&self, job: usize, tail: &Self::Row) -> Option<Self::Time>;

    /// Appends `jobs` and tells `ended` of each, until it says not to go on. Gives the last job.
    #[inline(always)]
    fn append_each(
        &self,
        head: &mut Self::Row,
        mut before: usize,
        jobs: &[usize],
        mut ended: impl FnMut(usize, Self::Time) -> bool,
    ) -> usize {
        let (pairs, rest) = jobs.as_chunks();
        for &[first, second] in pairs {
            let ends = self.append_two(head, before, [first, second]);
            before = second;
            ended(first, ends[0]);
            if !ended(second, ends[1]) {
                return before;
            }
        }
        for &job in rest {
            ended(job, self.advance::<FORWARDS>(head, before, job));
            before = job;
        }
        before
    }
}

pub trait Time: Copy + Ord + Add<Output = Self> + Into<i64> + 'static {
    type Setup: Copy + Into<Self>;
    const ZERO: Self;
    const MAX: Self;

    fn of(time: i64) -> Self;
    fn setup_of(setup: i64) -> Self::Setup;
}

macro_rules! times {
    ($($time:ty: $setup:ty),*) => {$(
        impl Time for $time {
            type Setup = $setup;
            const ZERO: Self = 0;
            const MAX: Self = Self::MAX;

            fn of(time: i64) -> Self {
                Self::try_from(time).expect("the layout chose a type that holds every time")
            }

            fn setup_of(setup: i64) -> $setup {
                <$setup>::try_from(setup).expect("the layout chose a type that holds every setup")
            }
        }
    )*};
}
times!(i32: u16, i64: i64);

#[inline(always)]
pub fn later<T: Time>(first: T, second: T) -> T {
    select_unpredictable(first > second, first, second)
}
