//! The parts of `cargo bench` that could make its figures wrong. Nothing here is timed.
#![allow(dead_code, reason = "the benchmark uses the rest of its modules")]

#[path = "../../benches/common/mod.rs"]
mod common;
#[path = "../../benches/ratios/compare.rs"]
mod compare;
#[path = "../../benches/ratios/contestants.rs"]
mod contestants;
#[path = "../../benches/ratios/machine.rs"]
mod machine;
#[path = "../../benches/ratios/outside/mod.rs"]
mod outside;
#[path = "../../benches/ratios/page.rs"]
mod page;
#[path = "../../benches/ratios/paths.rs"]
mod paths;
#[path = "../../benches/ratios/race.rs"]
mod race;
#[path = "../../benches/ratios/saved.rs"]
mod saved;
#[path = "../../benches/ratios/table.rs"]
mod table;

#[cfg(unix)]
mod programs;
mod results;
mod rivals;
