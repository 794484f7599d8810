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
mod effort;
mod forwards;
mod group;
mod makespan;
mod screen;
mod survivor;
mod walk;

use std::ops::Range;

use effort::Effort;
use group::{Group, Member};
use makespan::Makespans;
use screen::Screen;

use crate::{
    kernel::{
        cache::neighbourhood::{Base, LONGEST_BLOCK, distances_per_sum},
        simd::{Aligned, Config, Element, Enter, Isa, Kernel, Lanes, Width},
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

#[derive(Clone)]
pub struct Neighbourhoods {
    instance: Instance,
    objective: Objective,
    isa: Isa,
    effort: Effort,
    longest_block: usize,
    members: Vec<Member>,
    scratch: Aligned,
    base: LazyBase,
}

/// The base at one width, which is built when it is first needed.
#[derive(Clone)]
enum LazyBase {
    I16(Option<Box<Base<i16>>>),
    I32(Option<Box<Base<i32>>>),
}

impl Neighbourhoods {
    /// `None` where single scans are always the faster way.
    pub fn new(instance: &Instance, objective: Objective, config: Config) -> Option<Self> {
        let (stages, is_makespan) = (instance.stages(), objective == Objective::Makespan);
        let blocks = stages[0].blocks;
        let is_walkable = stages.iter().rev().skip(1).all(|stage| stage.blocks == blocks)
            && !instance.is_no_wait()
            && instance.setup_table().is_none()
            && instance.release_dates().is_none();
        if !(is_walkable && (is_makespan || (blocks && stages.len() <= MOST_STAGES_TO_SCREEN))) {
            return None;
        }
        let isa = config.isa().ok()?;
        let (base, lanes, longest) = match config.storage(absolute_width(instance, objective)) {
            Width::I16 => (
                LazyBase::I16(None),
                i16::enter(isa, CountLanes),
                longest_block::<i16>(instance, objective),
            ),
            Width::I32 => (
                LazyBase::I32(None),
                i32::enter(isa, CountLanes),
                longest_block::<i32>(instance, objective),
            ),
            Width::I64 => return None,
        };
        (longest > 0).then(|| Self {
            instance: instance.clone(),
            objective,
            isa,
            effort: Effort { lanes, stages: stages.len(), blocks, is_makespan },
            longest_block: longest,
            members: Vec::new(),
            scratch: Aligned::default(),
            base,
        })
    }

    /// Notes that a sequence of `len` jobs is as it was outside the positions `changed`.
    pub fn note_change(&mut self, changed: Range<usize>, len: usize) {
        let (before, after) = (changed.start, len - changed.end);
        match &mut self.base {
            LazyBase::I16(Some(base)) => base.keep(before, after),
            LazyBase::I32(Some(base)) => base.keep(before, after),
            _ => {}
        }
    }

    /// See [`Effort::break_even`].
    pub fn break_even(&self, len: usize) -> usize {
        self.effort.break_even(len)
    }

    /// Writes the answers that it can find faster than single scans, for the checked `changes`.
    pub fn answer(
        &mut self,
        order: &[usize],
        changes: &[Move],
        scan: &Scan,
        answers: &mut [Answer],
    ) {
        let Self { instance, objective, isa, effort, members, scratch, .. } = self;
        if !effort.is_makespan && scan.cutoff.is_none() {
            return;
        }
        Member::list(changes, self.longest_block, members);
        let groups = || {
            Group::split(members, effort.lanes, order, scan).filter(|group| effort.saved(group) > 0)
        };
        let is_fresh = match &self.base {
            LazyBase::I16(base) => base.as_ref().is_some_and(|base| !base.is_stale),
            LazyBase::I32(base) => base.as_ref().is_some_and(|base| !base.is_stale),
        };
        if !is_fresh
            && groups().map(|group| effort.saved(&group)).sum::<usize>()
                <= effort.update(order.len())
        {
            return;
        }
        for group in groups() {
            macro_rules! price {
                ($element:ty, $base:ident) => {{
                    let base =
                        $base.get_or_insert_with(|| Box::new(Base::new(instance, *objective)));
                    <$element>::enter(*isa, PriceGroup { base, group: &group, scratch, answers })
                }};
            }
            let answered = match &mut self.base {
                LazyBase::I16(base) => price!(i16, base),
                LazyBase::I32(base) => price!(i32, base),
            };
            if 2 * answered < group.members.len() {
                // Far from a local optimum, most moves need their single scan anyway.
                return;
            }
        }
    }
}

/// The longest block that walks can move at this width. It may be 0.
fn longest_block<E: Element>(instance: &Instance, objective: Objective) -> usize {
    if objective == Objective::Makespan {
        return LONGEST_BLOCK;
    }
    // A delay less a slack must fit a lane too, which takes two more rows' spans.
    let longest =
        longest_absolute_block::<E>(instance).saturating_sub(2 * instance.stages().len()) / 2;
    if distances_per_sum::<E>(instance, objective) > 0 { longest.min(LONGEST_BLOCK) } else { 0 }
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
        // Two rows, the inserted jobs' times, and room to gather the last of those.
        scratch.grow_to::<V>((LONGEST_BLOCK + 3) * base.sides[0].pitch);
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
