//! Taillard's instances with their published values, and instances made to test evaluators.

mod edge_cases;
mod published;
mod taillard;

pub use edge_cases::{edge_cases, line_edge_cases};
pub use taillard::{Table, by_name, generate, published, taillard, taillard_with_due_dates};
