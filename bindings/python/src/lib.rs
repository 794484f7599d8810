//! The compiled half of the Python package. `python/flowblock` holds the rest, and the stubs.

mod about;
mod append;
mod branch;
mod check;
mod convert;
mod evaluator;
mod instance;
mod line;
mod long_call;
mod population;
mod reference;
mod shared;
mod solve;
mod sources;
mod stored;
mod targets;
#[cfg(thread_exit_unwinds)]
mod thread_exit;
mod workload;

#[pyo3::pymodule]
mod _flowblock {
    #[pymodule_export]
    use crate::{
        append::{Appender, Beam},
        branch::{Brancher, Prefixes},
        check::run_check,
        evaluator::{Evaluator, Move, backends},
        instance::{Instance, described},
        population::Population,
        reference::{
            reference_best, reference_cost, reference_costs, reference_first, reference_least_cost,
        },
        solve::{Cancel, Progress, catalogue, run},
        sources::{edge_cases, generate, line_edge_cases, parse, taillard},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
