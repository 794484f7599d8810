//! What the C and Python bindings share. It is no part of the public API.

pub mod members;
pub mod open_range;
