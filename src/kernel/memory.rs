//! Finding out that memory is short before an allocation fails, which would end the process.

use std::{
    hint::black_box,
    ops::{Deref, DerefMut},
};

use crate::model::{Error, Result};

/// For the allocator's rounding, and for small allocations that nobody counts.
const SPARE_BYTES: usize = 1 << 18;

/// Refuses `what` unless the system would now grant so many `bytes`. It touches none of them.
///
/// # Errors
/// [`Error::OutOfMemory`], which names `what`.
pub fn check_room(what: &'static str, bytes: usize) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(bytes.saturating_add(SPARE_BYTES));
    // The compiler may otherwise drop the allocation, and take it as granted.
    black_box(&trial);
    outcome.map_err(|_| Error::OutOfMemory { what })
}

/// A list whose clones have its capacity, so that none of them allocates as it fills.
pub struct Reserved<T>(Vec<T>);

impl<T> Reserved<T> {
    pub fn new(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }
}

impl<T: Copy> Clone for Reserved<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.capacity());
        copy.extend_from_slice(self);
        copy
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(source);
    }
}

impl<T> Deref for Reserved<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Reserved<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
