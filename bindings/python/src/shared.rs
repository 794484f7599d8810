//! State that several Python threads may use, one call at a time.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::{Python, sync::MutexExt};

/// A long call lets go of the interpreter, so another thread can enter the same object. With
/// PyO3's own borrow check that thread would get an error; here it waits for its turn.
pub struct Shared<T>(Mutex<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// Convert a call's arguments first: that runs the caller's code, which may use this object.
    pub fn lock(&self, py: Python) -> MutexGuard<'_, T> {
        self.0.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}
