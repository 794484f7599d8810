//! Kernels that only `auto` and `exact` use.

mod exchange;
mod path;

mod two_ended;

pub use exchange::{Exchange, Exchanger, moving};
pub use path::{Branch, Path};
pub use two_ended::{IDLE_WEIGHTS, TwoEndedBeam, two_ended_path};

pub use super::{
    grow::{Parcel, retain},
    plan::{has_two_ends, suits_two_ended_beam},
};
