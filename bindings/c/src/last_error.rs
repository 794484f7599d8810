//! Each thread's last message.
//!
//! It lies in a fixed buffer, which has no destructor. A `String` would be gone by the time that
//! `atexit` handlers and the destructors of C++ objects run, and these may call the library too.

use std::{cell::Cell, ffi::c_char};

/// Only a message that quotes a very long argument needs more.
const CAPACITY: usize = 1024;

thread_local! {
    static MESSAGE: Cell<[u8; CAPACITY]> = const { Cell::new([0; CAPACITY]) };
}

/// Keeps as many whole characters as fit before the closing zero.
pub fn set(message: &str) {
    let mut text = [0; CAPACITY];
    let fits = |&len: &usize| message.is_char_boundary(len);
    let len = (0..CAPACITY).rfind(fits).unwrap_or(0);
    text[..len].copy_from_slice(&message.as_bytes()[..len]);
    MESSAGE.set(text);
}

pub fn get() -> *const c_char {
    MESSAGE.with(|text| text.as_ptr().cast_const().cast())
}
