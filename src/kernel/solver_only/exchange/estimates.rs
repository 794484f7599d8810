//! What a move would add to the makespan if its seams were far apart, with a position in each lane.

use std::cell::Cell;

use super::{Estimates, Exchange};
use crate::{
    kernel::{
        line::{LineCache, Matrix},
        scan::{Edit, append_one, one_move, to_lane, widen_time},
        simd::{
            Aligned, Element, Int, Isa, Kernel, LanePositions, Lanes, SamePosition, Staggered,
            Strip, Vector, each_lane, first_lanes, inlined,
        },
    },
    model::{Instance, Objective},
};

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

pub struct Estimator<E: Element> {
    cache: LineCache<E>,
    /// How far along each position is: half of its mean head less its mean tail. Empty if stale.
    progress: Vec<E>,
    row: Vec<i64>,
    lane_row: Aligned,
}

impl<E: Element> Estimator<E> {
    pub fn new(instance: &Instance, isa: Isa) -> Self {
        Self {
            cache: LineCache::new(instance, Objective::Makespan, isa),
            progress: Vec::new(),
            row: vec![0; instance.machines()],
            lane_row: Aligned::new(instance.machines()),
        }
    }

    #[inline(always)]
    fn work_out_progress<V: Lanes<E>>(&mut self) {
        let (columns, machines) = (&self.cache.columns, self.row.len());
        for first in (0..columns.sums.len + 1).step_by(V::LANES) {
            let heads = reader::<E, V, Staggered>(columns.strip(Matrix::Rows, first));
            let tails = reader::<E, V, Staggered>(columns.strip(Matrix::Tails, first));
            let mut sums = V::Wide::splat(Int::wrap(0));
            for machine in 0..machines {
                sums = sums.add(widen_time::<E, V>(heads(machine))).sub(tails(machine).widen());
            }
            let half_mean = |sum: &E::Wide| (0.5 / machines as f64 * sum.get() as f64) as i64;
            self.progress.extend(sums.items().iter().map(|sum| E::wrap(half_mean(sum))));
        }
    }
}

impl<E: Element> Estimates for Estimator<E> {
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.cache.update(order, edit);
        self.progress.clear();
        self.cache.cost()
    }

    fn cost_after(&mut self, order: &[usize], exchange: Exchange) -> i64 {
        one_move::cost(&self.cache, order, &mut self.row, exchange, i64::MAX)
    }

    fn ask(&mut self, isa: Isa, question: Question, below: i64, found: &mut Vec<(i64, usize)>) {
        E::enter(isa, Estimate { estimator: self, question, below, found });
    }
}

/// Gives the lanes' entries of `strip`, by machine.
#[inline(always)]
fn reader<E: Element, V: Lanes<E>, P: LanePositions>(
    strip: Strip<E>,
) -> impl Fn(usize) -> V + Copy {
    #[inline(always)]
    move |machine| strip.read::<V, P>(machine, 0)
}

/// The makespan of `heads` followed by `tails`.
#[inline(always)]
fn join<E: Element, V: Lanes<E>>(
    machines: usize,
    heads: impl Fn(usize) -> V,
    tails: impl Fn(usize) -> V,
) -> V {
    let mut longest = V::splat(to_lane(0));
    for machine in 0..machines {
        longest = longest.max(heads(machine).add(tails(machine)));
    }
    longest.sub(V::splat(to_lane(0)))
}

/// The same with a job of `times` in between.
#[inline(always)]
fn join_around<E: Element, V: Lanes<E>>(
    machines: usize,
    heads: impl Fn(usize) -> V,
    times: impl Fn(usize) -> V,
    tails: impl Fn(usize) -> V,
) -> V {
    let mut longest = V::splat(to_lane(0));
    let leave = inlined(
        #[inline(always)]
        |machine: usize, departure: V| longest = longest.max(departure.add(tails(machine))),
    );
    append_one(true, machines, heads, times, leave);
    longest.sub(V::splat(to_lane(0)))
}

struct Estimate<'a, E: Element> {
    estimator: &'a mut Estimator<E>,
    question: Question,
    below: i64,
    found: &'a mut Vec<(i64, usize)>,
}

symbol!();

impl<E: Element> Kernel<E> for Estimate<'_, E> {
    type Output = ();
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { estimator, question, below, found } = self;
        if matches!(question, Question::Seams { .. }) && estimator.progress.is_empty() {
            estimator.work_out_progress::<V>();
        }
        let Estimator { cache, progress, lane_row, .. } = estimator;
        let (instance, cost) = (&cache.table.instance, cache.cost());
        let (jobs, machines) = (instance.jobs(), instance.machines());
        // What is stored at one position, and at a position in each lane from that one on.
        let at = inlined(
            #[inline(always)]
            |matrix, position| {
                reader::<E, V, SamePosition>(cache.columns.strip(matrix, position).first(machines))
            },
        );
        let from = inlined(
            #[inline(always)]
            |matrix, position| {
                reader::<E, V, Staggered>(cache.columns.strip(matrix, position).first(machines))
            },
        );
        let (positions, left_out, fixed) = match question {
            Question::Seams { start } => (jobs + 1, 0..start + 2, -progress[start].get()),
            Question::Moves { start, end } => {
                let closed = join(machines, at(Matrix::Rows, start), at(Matrix::Tails, end));
                (jobs + 1, start..end + 1, closed.items()[0].get() - cost)
            }
            Question::Swaps { position } => (jobs, position..position + 1, -cost),
        };
        let (cost, fixed) = (V::splat(E::wrap(cost)), V::splat(E::wrap(fixed)));
        let below = V::splat(E::wrap(below.min(E::MAX)));
        let skipped = if left_out.start == 0 { left_out.end / V::LANES * V::LANES } else { 0 };
        for first in (skipped..positions).step_by(V::LANES) {
            let (heads, tails) = (from(Matrix::Rows, first), from(Matrix::Tails, first));
            let joined = match question {
                Question::Seams { start } => {
                    join(machines, at(Matrix::Rows, start), tails).add(V::load(&progress[first..]))
                }
                Question::Moves { start, end } if end - start > LONGEST_BLOCK_TO_FOLLOW => {
                    let into = join(machines, heads, at(Matrix::Tails, start));
                    into.add(join(machines, at(Matrix::Rows, end), tails)).sub(cost)
                }
                Question::Moves { start, end } => {
                    let row = Cell::from_mut(&mut lane_row.view_mut::<V>()[..machines])
                        .as_slice_of_cells();
                    for (machine, entry) in row.iter().enumerate() {
                        entry.set(heads(machine));
                    }
                    let free = inlined(
                        #[inline(always)]
                        |machine: usize| row[machine].get(),
                    );
                    let leave = inlined(
                        #[inline(always)]
                        |machine: usize, departure| row[machine].set(departure),
                    );
                    for position in start..end - 1 {
                        append_one(true, machines, free, at(Matrix::Times, position), leave);
                    }
                    join_around(machines, free, at(Matrix::Times, end - 1), tails)
                }
                Question::Swaps { position } => {
                    let (before, after) =
                        (at(Matrix::Rows, position), at(Matrix::Tails, position + 1));
                    let here = join_around(machines, before, from(Matrix::Times, first), after);
                    let (job, next_tails) =
                        (at(Matrix::Times, position), from(Matrix::Tails, first + 1));
                    here.add(join_around(machines, heads, job, next_tails))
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
