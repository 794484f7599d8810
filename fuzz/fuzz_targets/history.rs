//! Histories of scans and moves on one cache, and batches, against the reference.
#![no_main]

use flowblock_fuzz::{compare::Twins, with_shop};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_shop(bytes, usize::MAX, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        (0..=draw(16)).for_each(|_| twins.step(draw));
        twins.batch(draw);
    });
});
