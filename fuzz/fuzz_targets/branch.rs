//! The brancher's costs, bounds and dominance against enumeration.
#![no_main]

use flowblock_fuzz::{branch, with_shop};

/// Only the last few jobs take every order, so more would just slow it down.
const MOST_JOBS: usize = 12;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_shop(bytes, MOST_JOBS, branch::brancher));
