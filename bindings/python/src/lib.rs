//! The compiled half of the Python package. `python/flowblock` holds the rest, and the stubs.

mod append;
mod convert;
mod evaluator;
mod instance;
mod solve;

#[pyo3::pymodule]
mod _flowblock {
    #[pymodule_export]
    use crate::{
        append::{Appender, Beam},
        evaluator::{Evaluator, Move, backends, reference_cost, reference_costs},
        instance::{Instance, edge_cases, generate, parse, taillard},
        solve::{Cancel, catalogue, run},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
