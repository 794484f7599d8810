//! The C interface. `include/flowblock.h` is generated from it, and states what callers must uphold.
#![allow(unsafe_code)]
#![allow(
    clippy::missing_safety_doc,
    reason = "one contract, at the top of the header, covers every function"
)]

#[macro_use]
mod boundary;
mod append;
mod branch;
mod evaluator;
mod instance;
mod last_error;
mod line;
mod population;
mod reference;
mod solve;

use std::ffi::c_char;

/// What a call came to. Later releases may add codes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowblockStatus {
    /// It succeeded.
    FlowblockOk = 0,
    /// A pointer was null or misaligned.
    FlowblockBadPointer = 1,
    /// A buffer was too short, or a length impossible.
    FlowblockBadLength = 2,
    /// An argument was refused: a bad index, a repeated job, an unknown name and so on.
    FlowblockInvalid = 3,
    /// The processor lacks the backend.
    FlowblockUnsupported = 4,
    /// A fault in the library was caught. Free the handles that the call used.
    FlowblockInternal = 5,
}

/// The library's version, as static text.
#[unsafe(no_mangle)]
pub extern "C" fn flowblock_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Why this thread's last failed call failed. The text lives until its next failure, even
/// in an `atexit` handler or a destructor.
#[unsafe(no_mangle)]
pub extern "C" fn flowblock_last_error() -> *const c_char {
    last_error::get()
}
