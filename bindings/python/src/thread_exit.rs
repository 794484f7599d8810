//! Keeps a daemon thread from aborting the process as Python exits.
//!
//! Before 3.14, Python calls `pthread_exit` in a daemon thread that asks for the interpreter back
//! too late. glibc then unwinds the thread, and aborts if that meets a `catch_unwind`, as every call
//! into this module has. Any Python code may ask: a helper, a generator, `__index__`, a finaliser.
//!
//! So no single call is guarded. The unwinder consults the *personality routine* before it does
//! anything in a Rust frame, and `build.rs` has the linker put this one in front of Rust's own. It
//! lets the thread sleep for good, as Python 3.14 does.
#![allow(unsafe_code, reason = "the unwinder has a C interface")]

use std::{
    ffi::{c_int, c_void},
    thread,
    time::Duration,
};

/// `_UA_FORCE_UNWIND`, which no panic has.
const IS_FORCED: c_int = 8;

unsafe extern "C" {
    fn __real_rust_eh_personality(
        version: c_int,
        actions: c_int,
        class: u64,
        exception: *mut c_void,
        context: *mut c_void,
    ) -> c_int;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_rust_eh_personality(
    version: c_int,
    actions: c_int,
    class: u64,
    exception: *mut c_void,
    context: *mut c_void,
) -> c_int {
    if actions & IS_FORCED != 0 {
        loop {
            thread::sleep(Duration::MAX);
        }
    }
    // SAFETY: the unwinder meant these arguments for that routine, whose signature the C++ ABI fixes.
    unsafe { __real_rust_eh_personality(version, actions, class, exception, context) }
}
