//! State that several Python threads may use, one call at a time.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use flowblock::Result;
use pyo3::{prelude::*, sync::MutexExt};

use crate::{
    long_call::{self, Pace, SIGNAL_POLL},
    workload::Size,
};

/// A long call lets go of the interpreter, so another thread can enter the same object. With
/// PyO3's own borrow check that thread would get an error; here it waits for its turn.
pub struct Shared<T>(Arc<Turns<T>>);

struct Turns<T> {
    value: Mutex<T>,
    /// A watched call may keep the value for long, so whoever waits for one looks out for signals.
    is_with_worker: Mutex<bool>,
    worker_is_done: Condvar,
}

impl<T: Send + 'static> Shared<T> {
    pub fn new(value: T) -> Self {
        let (is_with_worker, worker_is_done) = Default::default();
        Self(Arc::new(Turns { value: Mutex::new(value), is_with_worker, worker_is_done }))
    }

    /// Convert a call's arguments first: that runs the caller's code, which may use this object.
    #[inline]
    pub fn lock(&self, py: Python) -> PyResult<MutexGuard<'_, T>> {
        self.0.value.try_lock().or_else(|_| self.wait_for_turn(py))
    }

    #[cold]
    fn wait_for_turn(&self, py: Python) -> PyResult<MutexGuard<'_, T>> {
        let Turns { value, is_with_worker, worker_is_done } = &*self.0;
        let is_still_with_worker = || {
            let flag = held(is_with_worker);
            *flag && worker_is_done.wait_timeout(flag, SIGNAL_POLL).is_ok_and(|it| it.1.timed_out())
        };
        while py.detach(is_still_with_worker) {
            py.check_signals()?;
        }
        Ok(value.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner))
    }

    /// Makes a call that may be a long one.
    #[inline]
    pub fn run<R: Send + 'static>(
        &self,
        py: Python,
        size: impl FnOnce(&T) -> Size,
        call: impl FnOnce(&mut T, Pace) -> Result<R> + Send + 'static,
    ) -> PyResult<R> {
        let mut guard = self.lock(py)?;
        let (size, value) = (size(&guard), &mut *guard);
        if !size.needs_watching() {
            return long_call::unwatched(py, size, |pace| call(value, pace));
        }
        drop(guard);
        let turns = self.0.clone();
        long_call::watched(py, move |pace| {
            let mut value = held(&turns.value);
            let _turn = WorkersTurn::begin(&turns);
            pace.check()?;
            call(&mut value, pace)
        })
    }
}

fn held<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct WorkersTurn<'a, T>(&'a Turns<T>);

impl<'a, T> WorkersTurn<'a, T> {
    fn begin(turns: &'a Turns<T>) -> Self {
        *held(&turns.is_with_worker) = true;
        Self(turns)
    }
}

impl<T> Drop for WorkersTurn<'_, T> {
    fn drop(&mut self) {
        *held(&self.0.is_with_worker) = false;
        self.0.worker_is_done.notify_all();
    }
}
