//! Pricing moves on the current sequence, which the scans call the *base*.

pub mod blocking;
mod collector;

pub use collector::Collector;
