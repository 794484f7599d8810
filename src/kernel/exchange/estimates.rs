//! What a move would add to the makespan if its seams were far apart, with a position in each lane.

use super::paths::Paths;
use crate::kernel::simd::{Element, Isa, Kernel, Lanes, each_lane, first_lanes};

/// A longer block is taken to forget what came before it, so that its two seams are priced apart.
const LONGEST_BLOCK_TO_FOLLOW: usize = 5;

#[derive(Clone, Copy)]
pub enum Question {
    /// The waste of joining the heads at `start` to the tails at each later position.
    Seams { start: usize },
    /// Moving the jobs from `start` up to `end` before each other position.
    Moves { start: usize, end: usize },
    /// Swapping the job at `position` with each other one.
    Swaps { position: usize },
}

pub struct Estimate<'a, E> {
    pub paths: &'a mut Paths<E>,
    pub question: Question,
    /// Each estimate below this goes to `found`, with its position.
    pub below: i64,
    pub found: &'a mut Vec<(i64, usize)>,
}

impl<E: Element> Estimate<'_, E> {
    pub fn enter(self, isa: Isa) {
        E::enter(isa, self);
    }
}

/// One position of the heads, tails or times, or one in each lane from it on.
#[derive(Clone, Copy)]
struct Column<'a, E> {
    cells: &'a [E],
    pitch: usize,
    position: usize,
}

impl<E: Element> Column<'_, E> {
    #[inline(always)]
    fn one<V: Lanes<E>>(self, machine: usize) -> V {
        V::splat(self.cells[machine * self.pitch + self.position])
    }

    #[inline(always)]
    fn each<V: Lanes<E>>(self, machine: usize) -> V {
        V::load(&self.cells[machine * self.pitch + self.position..])
    }
}

/// The makespan of `heads` followed by `tails`.
#[inline(always)]
fn join<E: Element, V: Lanes<E>>(
    machines: usize,
    heads: impl Fn(usize) -> V,
    tails: impl Fn(usize) -> V,
) -> V {
    let mut longest = V::zeroed();
    for machine in 0..machines {
        longest = longest.max(heads(machine).add(tails(machine)));
    }
    longest
}

/// The same with a job of `times` in between, on a blocking line.
#[inline(always)]
fn join_around<E: Element, V: Lanes<E>>(
    machines: usize,
    heads: impl Fn(usize) -> V,
    times: impl Fn(usize) -> V,
    tails: impl Fn(usize) -> V,
) -> V {
    let (mut time, mut longest) = (heads(0), V::zeroed());
    for machine in 0..machines - 1 {
        time = time.add(times(machine)).max(heads(machine + 1));
        longest = longest.max(time.add(tails(machine)));
    }
    longest.max(time.add(times(machines - 1)).add(tails(machines - 1)))
}

macro_rules! by_machine {
    ($column:ident.$read:ident) => {
        #[inline(always)]
        |machine| $column.$read::<V>(machine)
    };
}

impl<E: Element> Kernel<E> for Estimate<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { paths, question, below, found } = self;
        let Paths { instance, pitch, progress, lane_row, cost, .. } = paths;
        let (jobs, machines, pitch) = (instance.jobs(), instance.machines(), *pitch);
        let heads = |position| Column { cells: paths.heads.view::<E>(), pitch, position };
        let tails = |position| Column { cells: paths.tails.view::<E>(), pitch, position };
        let times = |position| Column { cells: paths.times.view::<E>(), pitch, position };
        let (positions, left_out, fixed) = match question {
            Question::Seams { start } => (jobs + 1, 0..start + 2, -progress[start].get()),
            Question::Moves { start, end } => {
                let (before, after) = (heads(start), tails(end));
                let closed = join(machines, by_machine!(before.one), by_machine!(after.one));
                (jobs + 1, start..end + 1, closed.items()[0].get() - *cost)
            }
            Question::Swaps { position } => (jobs, position..position + 1, -*cost),
        };
        let (cost, fixed) = (V::splat(E::wrap(*cost)), V::splat(E::wrap(fixed)));
        let below = V::splat(E::wrap(below.min(E::MAX)));
        let from = if left_out.start == 0 { left_out.end / V::LANES * V::LANES } else { 0 };
        for first in (from..positions).step_by(V::LANES) {
            let (own_heads, own_tails) = (heads(first), tails(first));
            let joined = match question {
                Question::Seams { start } => {
                    let before = heads(start);
                    join(machines, by_machine!(before.one), by_machine!(own_tails.each))
                        .add(V::load(&progress[first..]))
                }
                Question::Moves { start, end }
                    if end - start > LONGEST_BLOCK_TO_FOLLOW || instance.is_no_wait() =>
                {
                    let (from_start, to_end) = (tails(start), heads(end));
                    join(machines, by_machine!(own_heads.each), by_machine!(from_start.one))
                        .add(join(machines, by_machine!(to_end.one), by_machine!(own_tails.each)))
                        .sub(cost)
                }
                Question::Moves { start, end } => {
                    let row = &mut lane_row.view_mut::<V>()[..machines];
                    for (machine, head) in row.iter_mut().enumerate() {
                        *head = own_heads.each(machine);
                    }
                    for job in (start..end - 1).map(times) {
                        let mut time = row[0];
                        for machine in 0..machines - 1 {
                            time = time.add(job.one(machine)).max(row[machine + 1]);
                            row[machine] = time;
                        }
                        row[machines - 1] = time.add(job.one(machines - 1));
                    }
                    let last = times(end - 1);
                    join_around(
                        machines,
                        #[inline(always)]
                        |machine| row[machine],
                        by_machine!(last.one),
                        by_machine!(own_tails.each),
                    )
                }
                Question::Swaps { position } => {
                    let (before, job, after) =
                        (heads(position), times(position), tails(position + 1));
                    let (own_times, next_tails) = (times(first), tails(first + 1));
                    let here = join_around(
                        machines,
                        by_machine!(before.one),
                        by_machine!(own_times.each),
                        by_machine!(after.one),
                    );
                    here.add(join_around(
                        machines,
                        by_machine!(own_heads.each),
                        by_machine!(job.one),
                        by_machine!(next_tails.each),
                    ))
                }
            };
            let rises = joined.add(fixed).sub(cost);
            let lanes_before = |position: usize| first_lanes::<V>(position.saturating_sub(first));
            let allowed = lanes_before(positions)
                & (lanes_before(left_out.start) | !lanes_before(left_out.end));
            for lane in each_lane(rises.less(below) & allowed) {
                found.push((rises.items()[lane].get(), first + lane));
            }
        }
    }
}
