//! Taillard's instances with their published values, and instances made to test evaluators.

mod edge_cases;
mod published;
mod published_lines;
pub(crate) mod shapes;
mod tables;
mod taillard;

pub use edge_cases::{edge_cases, line_edge_cases};
pub use tables::{Table, published};
pub use taillard::{by_name, generate, taillard, taillard_with_due_dates};
