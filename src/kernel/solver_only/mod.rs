//! What only `exact` and `auto` use. No public kernel depends on it, and it trusts its callers.

// Estimates of long block moves, for the annealing of a blocking makespan.
mod exchange;

// What a depth-first search branches on; and that and a beam for growing a sequence at both ends.
mod path;
mod two_ended;

pub use exchange::{Exchange, Exchanger, moving};
pub use path::{Branch, Path};
pub use two_ended::{IDLE_WEIGHTS, TwoEndedBeam, two_ended_path};

pub use super::{
    grow::{Parcel, retain},
    plan::{has_two_ends, suits_two_ended_beam},
};
