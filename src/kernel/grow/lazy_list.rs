//! A list that is filled only if somebody asks for it, even through a shared reference.

use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Default)]
pub struct LazyList {
    filled: OnceLock<Vec<i64>>,
    /// The memory of an earlier list, so that filling it again allocates nothing.
    spare: Mutex<Vec<i64>>,
}

/// A clone is filled anew.
impl Clone for LazyList {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl LazyList {
    /// `fill` gets a vector with any contents.
    #[inline]
    pub fn get_or_fill(&self, fill: impl FnOnce(&mut Vec<i64>)) -> &[i64] {
        self.filled.get_or_init(|| {
            let mut spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner);
            fill(&mut spare);
            std::mem::take(&mut spare)
        })
    }

    pub fn forget(&mut self) {
        if let Some(list) = self.filled.take() {
            self.spare = Mutex::new(list);
        }
    }
}
