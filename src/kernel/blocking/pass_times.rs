//! Where a pass gets its processing times.

use std::marker::PhantomData;

use crate::kernel::{
    scan::{PASS_JOBS, consecutive_times},
    simd::{Element, LanePositions, Lanes, Strip},
};

/// The time of each step's job on each machine. Any closure of the two is one.
pub trait PassTimes<V> {
    /// Called before each diagonal, with the machine that its first step reaches, if any.
    #[inline(always)]
    fn advance(&mut self, _machine: Option<usize>) {}
    fn time(&self, step: usize, machine: usize) -> V;
}

impl<V, F: Fn(usize, usize) -> V> PassTimes<V> for F {
    #[inline(always)]
    fn time(&self, step: usize, machine: usize) -> V {
        self(step, machine)
    }
}

/// Consecutive jobs of the base sequence.
///
/// Staggered loads straddle cache lines, which makes them the bottleneck. The four steps read
/// almost the same cells, so where it pays, two loads are shifted into four and kept until due.
pub struct BaseTimes<'a, E, V, P: LanePositions> {
    times: Strip<'a, E>,
    /// Takes the place of the first step's job.
    first: Option<&'a [E]>,
    /// Every step's times on the latest machines, newest first.
    recent: [[V; PASS_JOBS]; PASS_JOBS],
    positions: PhantomData<P>,
}

impl<'a, E: Element, V: Lanes<E>, P: LanePositions> BaseTimes<'a, E, V, P> {
    const SLIDES: bool = V::SLIDES && !P::ARE_SAME;

    #[inline(always)]
    pub fn new(times: Strip<'a, E>, first: Option<&'a [E]>) -> Self {
        Self { times, first, recent: [[V::zeroed(); PASS_JOBS]; PASS_JOBS], positions: PhantomData }
    }
}

impl<E: Element, V: Lanes<E>, P: LanePositions> PassTimes<V> for BaseTimes<'_, E, V, P> {
    #[inline(always)]
    fn advance(&mut self, machine: Option<usize>) {
        if Self::SLIDES {
            let [newest, second, third, _] = self.recent;
            self.recent = [newest, newest, second, third];
            if let Some(machine) = machine {
                self.recent[0] = consecutive_times::<E, V, P>(self.times, machine);
            }
        }
    }

    #[inline(always)]
    fn time(&self, step: usize, machine: usize) -> V {
        match self.first {
            Some(times) if step == 0 => V::splat(times[machine]),
            _ if Self::SLIDES => self.recent[step][step],
            _ => self.times.read::<V, P>(machine, step),
        }
    }
}
