//! Ruling out every target of a move, for flowtime or tardiness, by lower bounds.
//!
//! `forwards` and `backwards` bound the targets on either side. A target that they leave is a
//! *survivor*, and gets a closer look without lanes.

use super::{
    cache::{Base, LONGEST_BLOCK},
    group::MoveGroup,
    survivor::Survivors,
};
use crate::kernel::{
    scan::{Answer, widen_time},
    simd::{Element, Int, Lanes, MAX_LANES, Vector, each_lane, first_lanes},
};

pub(super) struct TargetScreen<'a, E: Element, V: Lanes<E>> {
    pub(super) base: &'a Base<E>,
    pub(super) group: &'a MoveGroup<'a>,
    pub(super) survivors: Survivors<'a, E>,
    /// The lanes whose every target so far has been ruled out.
    pub(super) lanes: u32,
    /// The cutoff, less what clamped due dates leave out.
    pub(super) limits: V::Wide,
    /// The due date and the weight of each inserted job.
    own_terms: [[V::Wide; 2]; LONGEST_BLOCK],
}

impl<'a, E: Element, V: Lanes<E>> TargetScreen<'a, E, V> {
    /// Answers for the moves that have no target below the cutoff, and gives their number.
    #[inline(always)]
    pub fn rule_out(
        base: &'a Base<E>,
        group: &'a MoveGroup<'a>,
        scratch: &mut [V],
        answers: &mut [Answer],
    ) -> usize {
        let terms = &base.terms;
        let cutoff =
            group.scan.cutoff.unwrap_or(i64::MAX).saturating_sub(terms.overdue_of(group.order));
        let limit = |lane: usize| {
            let overdue = if group.size == 0 { terms.overdue_of(&[group.job(lane, 0)]) } else { 0 };
            cutoff.saturating_sub(overdue).clamp(-E::Wide::MAX, E::Wide::MAX)
        };
        let mut screen = Self {
            base,
            group,
            survivors: Survivors::new(base, group),
            lanes: first_lanes::<V>(group.members.len()),
            limits: by_lane::<E, V>(&limit),
            own_terms: bytemuck::Zeroable::zeroed(),
        };
        for offset in 0..group.inserted() {
            let due = by_lane::<E, V>(&|lane| terms.due[group.job(lane, offset)]);
            screen.own_terms[offset] =
                [due, by_lane::<E, V>(&|lane| terms.weights[group.job(lane, offset)])];
        }
        screen.forwards(scratch);
        if group.size > 0 {
            screen.backwards(scratch);
        }
        for lane in each_lane(screen.lanes) {
            answers[group.members[lane].index] = Answer::Known(None);
        }
        screen.lanes.count_ones() as usize
    }

    /// The cost of the lanes' own job at `offset`, if it ends at `ends`.
    #[inline(always)]
    pub fn own_cost(&self, offset: usize, ends: V) -> V::Wide {
        charge::<E, V>(self.base, ends, &self.own_terms[offset])
    }
}

/// The cost of jobs with a due date and a weight that end at `ends`.
#[inline(always)]
pub fn charge<E: Element, V: Lanes<E>>(
    base: &Base<E>,
    ends: V,
    [due, weight]: &[V::Wide; 2],
) -> V::Wide {
    let ends = widen_time::<E, V>(ends);
    if base.is_plain_flowtime { ends } else { ends.sub(*due).max(wide::<E, V>(0)).mul(*weight) }
}

#[inline(always)]
pub fn wide<E: Element, V: Lanes<E>>(value: i64) -> V::Wide {
    V::Wide::splat(Int::wrap(value))
}

#[inline(always)]
pub fn by_lane<E: Element, V: Lanes<E>>(value: &dyn Fn(usize) -> i64) -> V::Wide {
    let mut values = [E::Wide::wrap(0); MAX_LANES];
    fill(&mut values[..V::LANES], value);
    V::Wide::load(&values)
}

/// Out of line, so that it is compiled once for all backends.
#[inline(never)]
fn fill<W: Int>(values: &mut [W], value: &dyn Fn(usize) -> i64) {
    values.iter_mut().enumerate().for_each(|(lane, slot)| *slot = W::wrap(value(lane)));
}
