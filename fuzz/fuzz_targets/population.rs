//! Every step of a population against the reference.
#![no_main]

use flowblock_fuzz::{members, with_shop};

/// The reference prices every target of every member, so more would be too slow.
const MOST_JOBS: usize = 24;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_shop(bytes, MOST_JOBS, |instance, objective, draw| {
        members::population(instance, objective, 1 + draw(5), draw);
        members::time_array(instance, objective, draw);
    });
});
