//! Appending to one row and to a beam against the reference.
#![no_main]

use flowblock_fuzz::{grow, with_shop};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    with_shop(bytes, |instance, objective, draw| {
        grow::appender(instance, draw);
        grow::beam(instance, objective, draw);
    });
});
