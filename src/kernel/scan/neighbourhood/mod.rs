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
        cache::neighbourhood::{Base, LONGEST_BLOCK, Side},
        simd::{Aligned, Config, Element, Isa, Kernel, Lanes, Width},
        step::{absolute_width, longest_absolute_block},
    },
    model::{Candidate, Instance, Move, Objective, Scan},
};

/// With more stages than this, mean tails leave so many survivors that single scans are faster.
const MOST_STAGES_TO_SCREEN: usize = 32;

/// What is known of one move's best target.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Known(Option<Candidate>),
    NeedsSingleScan,
}

/// Checked moves on the sequence `order`.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub order: &'a [usize],
    pub changes: &'a [Move],
    pub scan: &'a Scan,
    /// How many of the answers the caller expects to use.
    pub useful: usize,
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

    /// Writes the answers that it can find faster than single scans.
    pub fn answer(&mut self, request: Request, answers: &mut [Answer]) {
        match self {
            Self::I16(kernels) => kernels.answer(request, answers),
            Self::I32(kernels) => kernels.answer(request, answers),
        }
    }
}

#[derive(Clone)]
pub struct Kernels<E: Element> {
    base: Base<E>,
    isa: Isa,
    lanes: usize,
    longest_block: usize,
    members: Vec<Member>,
    scratch: Aligned,
}

impl<E: Element> Kernels<E> {
    fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let base = Base::new(instance, objective);
        let (stages, pitch) = (base.sides[0].stages, base.sides[0].pitch);
        let longest_block = match objective {
            Objective::Makespan => usize::MAX,
            // A delay less a slack must fit a lane too, which takes two more rows' spans.
            _ => longest_absolute_block::<E>(instance).saturating_sub(2 * stages) / 2,
        };
        Self {
            isa,
            lanes: E::enter(isa, CountLanes),
            longest_block: longest_block.min(LONGEST_BLOCK),
            members: Vec::new(),
            scratch: Aligned::new((LONGEST_BLOCK + 3) * pitch),
            base,
        }
    }

    fn answer(&mut self, request: Request, answers: &mut [Answer]) {
        let Request { order, changes, scan, useful } = request;
        let is_makespan = self.base.terms.objective == Objective::Makespan;
        if !is_makespan && scan.cutoff.is_none() {
            return;
        }
        Member::list(changes, self.longest_block, &mut self.members);
        let Self { base, members, scratch, lanes, .. } = self;
        // A walk must pay for itself, and all of them for bringing the base up to date.
        let steps_saved = |group: &Group, side: &Side<E>| {
            let (singly, walk) = group.steps(*lanes, side, is_makespan);
            (singly * useful / changes.len()).saturating_sub(walk)
        };
        let groups = || Group::split(members, *lanes, order, scan);
        let saved: usize = groups().map(|group| steps_saved(&group, &base.sides[0])).sum();
        if saved <= group::steps_to_update(order.len(), is_makespan) * usize::from(base.is_stale) {
            return;
        }
        for group in groups() {
            if steps_saved(&group, &base.sides[0]) > 0 {
                let answered =
                    E::enter(self.isa, PriceGroup { base, group: &group, scratch, answers });
                if 2 * answered < group.members.len() {
                    // Far from a local optimum, most moves need their single scan anyway.
                    return;
                }
            }
        }
    }
}

/// Gives the number of moves that it answers for.
struct PriceGroup<'a, E: Element> {
    base: &'a mut Base<E>,
    group: &'a Group<'a>,
    scratch: &'a mut Aligned,
    answers: &'a mut [Answer],
}

impl<E: Element> Kernel<E> for PriceGroup<'_, E> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) -> usize {
        let Self { base, group, scratch, answers } = self;
        let scratch = scratch.view_mut::<V>();
        base.update(group.order, scratch);
        if base.terms.objective == Objective::Makespan {
            Makespans::price(&base.sides, group, scratch, answers);
            group.members.len()
        } else {
            Screen::rule_out(base, group, scratch, answers)
        }
    }
}

struct CountLanes;

impl<E: Element> Kernel<E> for CountLanes {
    type Output = usize;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) -> usize {
        V::LANES
    }
}
