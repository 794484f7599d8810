//! Deciding which groups of moves pay for a walk, and pricing those.

use std::{
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
};

use super::{
    cache::{Base, LONGEST_BLOCK},
    effort::Effort,
    group::{ListedMove, MoveGroup},
    screen::TargetScreen,
};
use crate::{
    kernel::{
        scan::Answer,
        simd::{Aligned, Element, Isa, Kernel, Lanes, Width},
    },
    model::{Instance, Move, Objective, Scan},
};

/// With more stages than this, mean tails leave so many survivors that single scans are faster.
pub const MOST_STAGES_TO_SCREEN: usize = 32;

#[derive(Clone)]
pub struct Neighbourhoods {
    instance: Instance,
    objective: Objective,
    isa: Isa,
    width: Width,
    effort: Effort,
    longest_block: usize,
    members: Vec<ListedMove>,
    scratch: Aligned,
    /// It is built when it is first needed.
    base: Option<Box<dyn AnyBase>>,
}

impl Neighbourhoods {
    /// `width` is under 64 bits.
    pub fn new(
        instance: &Instance,
        objective: Objective,
        isa: Isa,
        width: Width,
        longest_block: usize,
    ) -> Self {
        let lanes = by_width!(width, E => isa.lanes::<E>());
        Self {
            instance: instance.clone(),
            objective,
            isa,
            width,
            effort: Effort { lanes, stages: instance.stages().len() },
            longest_block,
            members: Vec::new(),
            scratch: Aligned::default(),
            base: None,
        }
    }

    pub fn lanes_and_width(&self) -> (usize, Width) {
        (self.effort.lanes, self.width)
    }

    /// Notes that a sequence of `len` jobs is as it was outside the positions `changed`.
    pub fn note_change(&mut self, changed: Range<usize>, len: usize) {
        if let Some(base) = &mut self.base {
            base.keep(changed.start, len - changed.end);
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
        if scan.cutoff.is_none() {
            return;
        }
        ListedMove::list(changes, self.longest_block, members);
        let groups = || {
            MoveGroup::split(members, effort.lanes, order, scan)
                .filter(|group| effort.saved(group) > 0)
        };
        let is_fresh = self.base.as_ref().is_some_and(|base| !base.is_stale());
        if !is_fresh
            && groups().map(|group| effort.saved(&group)).sum::<usize>()
                <= effort.update(order.len())
        {
            return;
        }
        if self.base.is_none() {
            self.base = by_width!(narrow self.width, E => Box::new(Base::<E>::new(instance, *objective)) as _);
        }
        let Some(base) = &mut self.base else { return };
        for group in groups() {
            let answered = base.price(*isa, &group, scratch, answers);
            if 2 * answered < group.members.len() {
                // Far from a local optimum, most moves need their single scan anyway.
                return;
            }
        }
    }
}

/// A [`Base`] of any width.
trait AnyBase: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Notes how many jobs at each end are as they were.
    fn keep(&mut self, before: usize, after: usize);
    fn is_stale(&self) -> bool;
    /// Gives the number of moves that it answers for.
    fn price(
        &mut self,
        isa: Isa,
        group: &MoveGroup,
        scratch: &mut Aligned,
        answers: &mut [Answer],
    ) -> usize;
    fn duplicate(&self) -> Box<dyn AnyBase>;
}

impl Clone for Box<dyn AnyBase> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

impl<E: Element> AnyBase for Base<E> {
    fn keep(&mut self, before: usize, after: usize) {
        self.sides[0].keep(before);
        self.sides[1].keep(after);
        self.is_stale = true;
    }

    fn is_stale(&self) -> bool {
        self.is_stale
    }

    fn price(
        &mut self,
        isa: Isa,
        group: &MoveGroup,
        scratch: &mut Aligned,
        answers: &mut [Answer],
    ) -> usize {
        E::enter(isa, PriceGroup { base: self, group, scratch, answers })
    }

    fn duplicate(&self) -> Box<dyn AnyBase> {
        Box::new(self.clone())
    }
}

struct PriceGroup<'a, E: Element> {
    base: &'a mut Base<E>,
    group: &'a MoveGroup<'a>,
    scratch: &'a mut Aligned,
    answers: &'a mut [Answer],
}

symbol!(price_group);

impl<E: Element> Kernel<E> for PriceGroup<'_, E> {
    type Output = usize;
    type Symbol = price_group::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) -> usize {
        let Self { base, group, scratch, answers } = self;
        // Two rows, the inserted jobs' times, and room to gather the last of those.
        scratch.grow_to::<V>((LONGEST_BLOCK + 3) * base.sides[0].pitch);
        let scratch = scratch.view_mut::<V>();
        base.update(group.order, scratch);
        TargetScreen::rule_out(base, group, scratch, answers)
    }
}
