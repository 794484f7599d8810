//! The workloads that the three benchmark targets share. Each checks its own answers.
#![allow(dead_code, reason = "each target uses a part")]

pub mod beam;
pub mod branch;
pub mod by_name;
pub mod kernel;
pub mod lines;
pub mod population;
pub mod rival_work;
pub mod rivals;
pub mod search;
pub mod shop;
mod throughput;
pub mod work;
mod workloads;

pub use shop::Shop;
