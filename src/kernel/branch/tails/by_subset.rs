//! Tails for every subset of the jobs, built with a subset in each lane.
//!
//! A subset is a number with a bit for each job. A *block* holds those that differ only in the first
//! few jobs, by stage and then by subset.

use std::ops::Range;

use super::prepend::prepend;
use crate::kernel::{
    branch::problem::BranchProblem,
    plan::width,
    simd::{Aligned, Element, Enter, Int, Isa, Kernel, Lanes, Width},
};

const JOBS_IN_BLOCK: usize = 4;
const BLOCK: usize = 1 << JOBS_IN_BLOCK;
/// The shortest list that holds each order of those jobs, though not in a row.
const EVERY_ORDER: [usize; 12] = [0, 1, 2, 3, 0, 1, 2, 0, 3, 1, 0, 2];
/// The blocks between two questions whether to go on.
const BLOCKS_PER_POLL: usize = 256;

pub struct BySubset {
    cells: Aligned,
    width: Width,
}

impl BySubset {
    /// The size of the table, unless it is past counting or its numbers could overflow.
    pub fn bytes(problem: &BranchProblem) -> Option<usize> {
        let cell = width::for_tail_table(greatest_tail(problem))?.bits() as usize / 8;
        let subsets = 1usize.checked_shl(problem.jobs().try_into().ok()?)?;
        subsets.max(BLOCK).checked_mul(cell * problem.stages())
    }

    /// `None` if there is no room for it, or once `may_go_on` says no.
    pub fn new(
        problem: &BranchProblem,
        isa: Isa,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> Option<Self> {
        let (bytes, width) =
            (Self::bytes(problem)?, width::for_tail_table(greatest_tail(problem))?);
        let count = (1usize << problem.jobs()).div_ceil(BLOCK);
        let mut cells = Aligned::try_with_room_for(bytes)?;
        for first in (0..count).step_by(BLOCKS_PER_POLL) {
            if !may_go_on() {
                return None;
            }
            let blocks = first..count.min(first + BLOCKS_PER_POLL);
            cells.grow_to::<u8>(bytes / count * blocks.end);
            let fill = Fill { problem, cells: &mut cells, blocks };
            // A block has too few subsets for the 16-bit lanes of every backend.
            if width == Width::I64 { i64::enter(isa, fill) } else { i32::enter(isa, fill) }
        }
        Some(Self { cells, width })
    }

    pub fn read(&self, jobs: &[usize], tails: &mut [i64]) {
        let subset: usize = jobs.iter().map(|job| 1 << job).sum();
        let first = subset / BLOCK * BLOCK * tails.len() + subset % BLOCK;
        for (stage, tail) in tails.iter_mut().enumerate() {
            let cell = first + stage * BLOCK;
            *tail = by_width!(self.width, E => self.cells.view::<E>()[cell].get());
        }
    }
}

/// No tail is above this.
fn greatest_tail(problem: &BranchProblem) -> i64 {
    problem.delay_cost(problem.total_weight).max(1) * problem.instance.horizon().max(1)
}

struct Fill<'a> {
    problem: &'a BranchProblem,
    cells: &'a mut Aligned,
    blocks: Range<usize>,
}

symbol!(fill);

impl<E: Element> Kernel<E> for Fill<'_> {
    type Output = ();
    type Symbol = fill::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { problem, cells, blocks } = self;
        let (jobs, size) = (problem.jobs(), problem.stages() * BLOCK);
        let weight_of = |subset: usize| -> i64 {
            (0..jobs).map(|job| problem.weights[job] * (subset >> job & 1) as i64).sum()
        };
        let lane_weights: [E; BLOCK] = std::array::from_fn(|lane| E::wrap(weight_of(lane)));
        let lanes_with = |job: usize| -> [E; BLOCK] {
            std::array::from_fn(|lane| {
                E::wrap(-i64::from(job == JOBS_IN_BLOCK || lane >> job & 1 == 1))
            })
        };
        // The last is for the jobs that all subsets of a block share.
        let lanes_with: [_; JOBS_IN_BLOCK + 1] = std::array::from_fn(lanes_with);
        // Each is a block with room before it, where the load of a subset without some job may begin.
        let mut buffers = [Aligned::default(), Aligned::default()];
        buffers.iter_mut().for_each(|buffer| buffer.grow_to::<E>(BLOCK + size));
        let [mut tails, mut lowered] =
            buffers.each_mut().map(|it| &mut it.view_mut::<E>()[..BLOCK + size]);
        for number in blocks {
            let (earlier, own) = cells.view_mut::<E>().split_at_mut(number * size);
            let (subset, weight) = (number * BLOCK, weight_of(number * BLOCK));
            tails.fill(E::wrap(greatest_tail(problem)));
            if number == 0 {
                tails.iter_mut().step_by(BLOCK).for_each(|empty| *empty = E::wrap(0));
            }
            let shared_jobs = (JOBS_IN_BLOCK..jobs).filter(|job| subset >> job & 1 == 1);
            for job in shared_jobs.chain(EVERY_ORDER.into_iter().filter(|&job| job < jobs)) {
                let later = match job.checked_sub(JOBS_IN_BLOCK) {
                    Some(bit) => &earlier[(number - (1 << bit)) * size..],
                    None => &tails[BLOCK - (1 << job)..],
                };
                let step = FirstJobChoice {
                    problem,
                    job,
                    is_first: (subset + BLOCK) >> jobs > 0,
                    holds_job: &lanes_with[job.min(JOBS_IN_BLOCK)],
                    later_weights: (weight - problem.weights[job], &lane_weights),
                };
                step.lower::<V>(later, &tails[BLOCK..], &mut lowered[BLOCK..]);
                std::mem::swap(&mut tails, &mut lowered);
            }
            own[..size].copy_from_slice(&tails[BLOCK..]);
        }
    }
}

/// One choice of the first job, for every subset of a block that holds it.
struct FirstJobChoice<'a, E> {
    problem: &'a BranchProblem,
    job: usize,
    /// Whether the block has the set of all jobs. No job of that block is then charged a setup.
    is_first: bool,
    holds_job: &'a [E; BLOCK],
    /// The weight of a subset without the job is the sum of the first and its entry in the second.
    later_weights: (i64, &'a [E; BLOCK]),
}

impl<E: Element> FirstJobChoice<'_, E> {
    /// Sets `lowered` to the least of `tails` and those with the job before jobs that have `later`.
    #[inline(always)]
    fn lower<V: Lanes<E>>(&self, later: &[E], tails: &[E], lowered: &mut [E]) {
        let (shared_weight, lane_weights) = self.later_weights;
        for lane in (0..BLOCK).step_by(V::LANES) {
            let holds_job = V::load(&self.holds_job[lane..]);
            let delay_costs = match self.problem.is_makespan() {
                true => V::splat(E::wrap(1)),
                false => V::splat(E::wrap(shared_weight)).add(V::load(&lane_weights[lane..])),
            };
            prepend(
                self.problem,
                (self.job, self.is_first),
                delay_costs,
                #[inline(always)]
                |stage| V::load(&later[stage * BLOCK + lane..]),
                #[inline(always)]
                |stage, tail| {
                    let (cell, least) =
                        (stage * BLOCK + lane, V::load(&tails[stage * BLOCK + lane..]));
                    holds_job.select(least.min(tail), least).store(&mut lowered[cell..]);
                },
            );
        }
    }
}
