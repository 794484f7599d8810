//! Many insertions at once, with a different job or block to move in each lane.
//!
//! A scan of one move spends most of its time building the sequence without the job, which is serial.
//! Here all lanes walk the base together, and each passes over its own job as it comes to it.
//!
//! ```text
//! sort the moves by size and position, and take a vector of them at a time:
//!     makespan:   price every target exactly, by heads and tails
//!     otherwise:  bound every target by mean tails, and leave to a single scan each move that
//!                 has a target which the bounds cannot rule out
//! ```

mod backwards;
mod forwards;
mod group;
mod makespan;
mod screen;
mod survivor;
mod walk;

use std::ops::Range;

use group::{Group, Member};
use makespan::Makespans;
use screen::Screen;

use crate::{
    kernel::{
        cache::{
            Sums, Terms,
            neighbourhood::{MeanTails, Side},
        },
        simd::{Aligned, Config, Element, Int, Isa, Kernel, Lanes, Width},
        step::{absolute_width, bias, longest_absolute_block, to_lane},
    },
    model::{Candidate, Instance, Move, Objective, Scan},
};

/// Longer blocks gain little over single scans.
const LONGEST_BLOCK: usize = 8;
/// With more stages than this, mean tails leave so many survivors that single scans are faster.
const MOST_STAGES_TO_SCREEN: usize = 32;

/// What is known of one move's best target.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Known(Option<Candidate>),
    NeedsSingleScan,
}

#[derive(Clone)]
pub enum Neighbourhoods {
    I16(Box<Kernels<i16>>),
    I32(Box<Kernels<i32>>),
}

impl Neighbourhoods {
    /// `None` where single scans are always the faster way.
    pub fn new(instance: &Instance, objective: Objective, config: Config) -> Option<Self> {
        let stages = instance.stages();
        let is_uniform = stages.iter().rev().skip(1).all(|stage| stage.blocks == stages[0].blocks);
        let can_screen = stages[0].blocks && stages.len() <= MOST_STAGES_TO_SCREEN;
        if !is_uniform
            || instance.is_no_wait()
            || instance.setup_table().is_some()
            || instance.release_dates().is_some()
            || (objective != Objective::Makespan && !can_screen)
        {
            return None;
        }
        let isa = config.isa().ok()?;
        match config.storage(absolute_width(instance, objective)) {
            Width::I16 => Some(Self::I16(Box::new(Kernels::new(instance, objective, isa)))),
            Width::I32 => Some(Self::I32(Box::new(Kernels::new(instance, objective, isa)))),
            Width::I64 => None,
        }
    }

    /// Notes that a sequence of `len` jobs is as it was outside the positions `changed`.
    pub fn note_change(&mut self, changed: Range<usize>, len: usize) {
        let (before, after) = (changed.start, len - changed.end);
        match self {
            Self::I16(kernels) => kernels.base.keep(before, after),
            Self::I32(kernels) => kernels.base.keep(before, after),
        }
    }

    /// Writes the answers that it can find faster than single scans, for the checked `changes`.
    pub fn answer(
        &mut self,
        order: &[usize],
        changes: &[Move],
        scan: &Scan,
        answers: &mut [Answer],
    ) {
        match self {
            Self::I16(kernels) => kernels.answer(order, changes, scan, answers),
            Self::I32(kernels) => kernels.answer(order, changes, scan, answers),
        }
    }
}

/// The base sequence, as the kernels read it.
#[derive(Clone)]
struct Base<E: Element> {
    terms: Terms,
    sides: [Side<E>; 2],
    sums: Sums<E::Wide>,
    /// The forward side's rows as times, doubled. This and the tails are empty for makespan.
    heads: Vec<E::Wide>,
    tails: MeanTails<E>,
    /// Whether a lane can hold the times of a sequence with a block in both its places.
    fits_jobs_twice: bool,
    is_stale: bool,
}

impl<E: Element> Base<E> {
    fn keep(&mut self, before: usize, after: usize) {
        self.sides[0].keep(before);
        self.sides[1].keep(after);
        self.is_stale = true;
    }

    #[inline(always)]
    fn update<V: Lanes<E>>(&mut self, order: &[usize], scratch: &mut [V]) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        self.sides.iter_mut().for_each(|side| side.update(order));
        if self.terms.objective != Objective::Makespan {
            self.update_sums(order);
            self.tails.build(order, &self.sides, &self.sums, scratch);
        }
    }

    #[inline(never)]
    fn update_sums(&mut self, order: &[usize]) {
        for (k, completion) in self.sums.completions[..order.len()].iter_mut().enumerate() {
            *completion = Int::wrap(self.sides[0].completion(k + 1));
        }
        self.sums.update(&self.terms, order, 0);
        let side = &self.sides[0];
        let rows: &[E] = bytemuck::cast_slice(&side.rows[..(order.len() + 1) * side.pitch]);
        for (head, row) in bytemuck::cast_slice_mut::<_, E>(&mut self.heads).iter_mut().zip(rows) {
            *head = to_lane(row.get());
        }
    }

    #[inline(always)]
    fn heads(&self, k: usize) -> &[E::Wide] {
        &self.heads[k * self.sides[0].pitch..][..self.sides[0].stages]
    }
}

#[derive(Clone)]
pub struct Kernels<E: Element> {
    base: Base<E>,
    isa: Isa,
    longest_block: usize,
    members: Vec<Member>,
    scratch: Aligned,
}

impl<E: Element> Kernels<E> {
    fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let (jobs, stages) = (instance.jobs(), instance.stages().len());
        let sides = [Side::new(instance, false), Side::new(instance, true)];
        let longest_delay = (stages + LONGEST_BLOCK) as i64 * instance.longest_time();
        let pitch = sides[0].pitch;
        let (summed, longest_block) = match objective {
            Objective::Makespan => (0, usize::MAX),
            // A delay less a slack must fit a lane too, which takes two more rows' spans.
            _ => (jobs, longest_absolute_block::<E>(instance).saturating_sub(2 * stages) / 2),
        };
        Self {
            isa,
            longest_block: longest_block.min(LONGEST_BLOCK),
            members: Vec::new(),
            scratch: Aligned::new((LONGEST_BLOCK + 3) * pitch),
            base: Base {
                terms: Terms::new(instance, objective),
                sides,
                heads: vec![Int::wrap(0); (summed + 1) * pitch],
                sums: Sums::new(summed, false),
                tails: MeanTails::new(summed, stages),
                fits_jobs_twice: instance.horizon() + longest_delay + bias::<E>() <= E::MAX,
                is_stale: true,
            },
        }
    }

    fn answer(&mut self, order: &[usize], changes: &[Move], scan: &Scan, answers: &mut [Answer]) {
        Member::list(changes, self.longest_block, &mut self.members);
        let Self { base, members, scratch, .. } = self;
        E::enter(self.isa, Groups { base, members, scratch, order, scan, answers });
    }
}

struct Groups<'a, E: Element> {
    base: &'a mut Base<E>,
    members: &'a [Member],
    scratch: &'a mut Aligned,
    order: &'a [usize],
    scan: &'a Scan,
    answers: &'a mut [Answer],
}

impl<E: Element> Kernel<E> for Groups<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { base, members, scratch, order, scan, answers } = self;
        let (scratch, is_makespan) =
            (scratch.view_mut::<V>(), base.terms.objective == Objective::Makespan);
        let groups = || Group::split(members, V::LANES, order, scan);
        let gain = |group: &Group, base: &Base<E>| {
            group.steps_saved(V::LANES, &base.sides[0], is_makespan)
        };
        let total_gain: usize = groups().map(|group| gain(&group, base)).sum();
        if total_gain
            <= group::steps_to_update(order.len(), is_makespan) * usize::from(base.is_stale)
            || (!is_makespan && scan.cutoff.is_none())
        {
            return;
        }
        base.update(order, scratch);
        for group in groups() {
            if gain(&group, base) == 0 {
                continue;
            }
            if is_makespan {
                Makespans::price(&base.sides, &group, scratch, answers);
            } else if 2 * Screen::rule_out(base, &group, scratch, answers) < group.members.len() {
                // Far from a local optimum most moves need their single scan anyway.
                return;
            }
        }
    }
}
