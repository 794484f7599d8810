//! Sequences that grow at their end: one in an [`Appender`], many in a [`Beam`].

mod append;
mod beam;
mod children;
mod selection;

pub use append::{Appended, Appender};
pub use beam::{Beam, Child};
