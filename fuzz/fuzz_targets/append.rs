//! Appending to one row and to a beam against the reference.
#![no_main]

use flowblock_fuzz::{grow, with_shop};

/// The reference schedules every child of every node anew, so more would be too slow.
const MOST_JOBS: usize = 80;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_shop(bytes, MOST_JOBS, |instance, objective, draw| {
        grow::appender(instance, draw);
        grow::beam(instance, objective, draw);
    });
});
