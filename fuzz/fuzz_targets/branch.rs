//! The brancher's costs, bounds and dominance against enumeration.
#![no_main]

use flowblock_fuzz::{branch, with_shop};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_shop(bytes, branch::brancher));
