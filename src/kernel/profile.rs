//! What this project's benchmarks need to know of the kernels. It is no part of the public API.

use std::hint::black_box;

pub use super::scan::Method;
use super::{
    Config, Evaluator, Width,
    simd::{Element, Enter, Kernel, Lanes},
};
use crate::model::Result;

/// Enough independent chains to keep four vector units busy, and few enough for 16 registers.
const CHAINS: usize = 12;

/// The kernel that prices the insertions of one job.
pub fn single_method(evaluator: &Evaluator) -> Method {
    evaluator.single_method()
}

/// The kernel that prices the insertions of many jobs at once where that pays, if there is one.
pub fn many_method(evaluator: &Evaluator) -> Option<Method> {
    evaluator.many_method()
}

/// Adds and takes maxima in registers, as fast as the vectors of `config` can, for so many `steps`.
/// Gives the number of cells that this would compute, at one add and one maximum each.
pub fn peak_cells(config: Config, steps: u32) -> Result<u64> {
    let isa = config.isa()?;
    Ok(by_width!(config.storage(Width::I16), E => E::enter(isa, AddAndMax { steps })))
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
