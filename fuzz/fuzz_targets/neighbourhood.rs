//! Whole neighbourhoods against single scans and the reference.
#![no_main]

use flowblock_fuzz::{compare::Twins, with_shop};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_shop(bytes, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        twins.descend(draw(4));
        twins.neighbourhood(draw);
        twins.step(draw);
        twins.neighbourhood(draw);
    });
});
