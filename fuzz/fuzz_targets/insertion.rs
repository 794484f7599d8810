//! Insertion and reinsertion against the reference.
#![no_main]

use flowblock_fuzz::{compare::Kind, scan};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| scan(bytes, &[Kind::Reinsert, Kind::Insert]));
