//! What this project's benchmarks and tests need to know of the kernels. It is no part of the public API.

use std::hint::black_box;

use super::{
    Config, Evaluator, Width,
    neighbourhood::Neighbourhoods,
    plan::width,
    simd::{Element, Enter, Kernel, Lanes},
};
use crate::model::Result;

/// Enough independent chains to keep four vector units busy, and few enough for 16 registers.
const CHAINS: usize = 12;

/// The lanes in a vector of [`Evaluator::method`].
pub fn lanes(evaluator: &Evaluator) -> usize {
    evaluator.plan.lanes(evaluator.instance(), evaluator.isa, evaluator.cost())
}

/// The kernel that prices the reinsertions of many jobs at once where that pays, if there is one, with
/// its lanes and their width.
pub fn for_many_jobs(evaluator: &Evaluator) -> Option<(&'static str, usize, Width)> {
    let tiles =
        evaluator.plan.tiles_each_way(evaluator.instance(), evaluator.isa, evaluator.cost());
    match evaluator.neighbourhoods.as_ref().map(Neighbourhoods::lanes_and_width) {
        Some((lanes, width)) => Some(("neighbourhood", lanes, width)),
        None if tiles == 0 => None,
        None => Some(("wavefront", tiles * lanes(evaluator), evaluator.width())),
    }
}

/// How often `evaluator` has scanned the targets of one move on its own.
pub fn single_scans(evaluator: &Evaluator) -> u64 {
    evaluator.single_scans
}

/// Adds and takes maxima in registers, as fast as the vectors of `config` can, for so many `steps`.
/// Gives the number of cells that this would compute, at one add and one maximum each.
pub fn peak_cells(config: Config, steps: u32) -> Result<u64> {
    let isa = config.isa()?;
    Ok(by_width!(width::narrowest(config, |_| true), E => E::enter(isa, AddAndMax { steps })))
}

struct AddAndMax {
    steps: u32,
}

symbol!(peak);

impl<E: Element> Kernel<E> for AddAndMax {
    type Output = u64;
    type Symbol = peak::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) -> u64 {
        // The compiler must not know the values, or it would merge the chains.
        let [time, free] = black_box([V::zeroed(); 2]);
        let mut chains = black_box([V::zeroed(); CHAINS]);
        for _ in 0..self.steps {
            for chain in &mut chains {
                *chain = chain.add(time).max(free);
            }
        }
        black_box(chains);
        u64::from(self.steps) * (CHAINS * V::LANES) as u64
    }
}
