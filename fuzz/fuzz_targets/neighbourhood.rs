//! Whole neighbourhoods against single scans and the reference.
#![no_main]

use flowblock_fuzz::{compare::Twins, with_shop};

/// More would only add to the moves that are priced one by one.
const MOST_JOBS: usize = 80;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_shop(bytes, MOST_JOBS, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        twins.descend(draw(4));
        twins.neighbourhood(draw);
        twins.step(draw);
        twins.neighbourhood(draw);
        twins.reinsert_all(draw);
    });
});
