//! Calls that take long let other threads run, and those that may take very long give way to Ctrl-C.
//!
//! Python runs signal handlers only on its main thread, and only when asked to. So a very long call
//! is *watched*: a worker thread makes it while the caller asks. If a handler raises, the caller
//! leaves at once, and the worker stops at the end of its slice.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use flowblock::{Error, Result};
use pyo3::prelude::*;

use crate::{convert::OrPythonError, workload::Size};

pub const SIGNAL_POLL: Duration = Duration::from_millis(10);
/// Fewer cells than this take less time than taking the interpreter back can.
const LONG_CALL: usize = 20_000;
/// Without lanes, so many cells take up to half a second.
const MOST_CELLS_UNWATCHED: usize = 1 << 29;
const CELLS_IN_FIRST_SLICE: usize = 1 << 24;
/// Items that bounds make quick may be followed by some that they do not.
const MOST_CELLS_IN_A_SLICE: usize = 1 << 31;
const SLICE_TIME: Duration = Duration::from_millis(100);
/// A slice has at most so many times the items of the one before.
const MOST_GROWTH: f64 = 64.0;

/// Tells a watched call whether its caller has left.
#[derive(Clone, Copy)]
pub struct Pace<'a>(Option<&'a AtomicBool>);

impl Pace<'_> {
    const UNWATCHED: Self = Self(None);

    pub fn is_watched(self) -> bool {
        self.0.is_some()
    }

    /// Fails once the caller has left, so nobody sees the error.
    pub fn check(self) -> Result<()> {
        match self.0.is_some_and(|has_left| has_left.load(Relaxed)) {
            true => Err(Error::InvalidValue { name: "call".into(), reason: "interrupted".into() }),
            false => Ok(()),
        }
    }

    /// Gives `work` the `items` in order: all at once, or in slices if the call is watched.
    #[inline]
    pub fn in_slices(
        self,
        mut items: Range<usize>,
        cells_each: usize,
        mut work: impl FnMut(Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let items_in = |cells: usize| (cells / cells_each.max(1)).max(1);
        let mut count = items_in(CELLS_IN_FIRST_SLICE);
        while self.is_watched() && count < items.len() {
            let began = Instant::now();
            work(items.start..items.start + count)?;
            self.check()?;
            items.start += count;
            let growth = SLICE_TIME.div_duration_f64(began.elapsed()).min(MOST_GROWTH);
            count = ((count as f64 * growth) as usize).clamp(1, items_in(MOST_CELLS_IN_A_SLICE));
        }
        work(items)
    }
}

impl Size {
    pub fn needs_watching(self) -> bool {
        self.worst > MOST_CELLS_UNWATCHED
    }
}

/// Makes a call on this thread or on a worker, as its size asks.
pub fn run<T: Send + 'static>(
    py: Python,
    size: Size,
    call: impl FnOnce(Pace) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    if size.needs_watching() { watched(py, call) } else { unwatched(py, size, call) }
}

#[inline]
pub fn unwatched<T: Send>(
    py: Python,
    size: Size,
    call: impl FnOnce(Pace) -> Result<T> + Send,
) -> PyResult<T> {
    let call = || call(Pace::UNWATCHED);
    if size.usual < LONG_CALL { call() } else { py.detach(call) }.checked()
}

#[cold]
pub fn watched<T: Send + 'static, F: FnOnce(Pace) -> Result<T> + Send + 'static>(
    py: Python,
    call: F,
) -> PyResult<T> {
    let has_left = Arc::new(AtomicBool::new(false));
    let (calls, received_calls) = mpsc::channel::<F>();
    let (results, mut received_results) = mpsc::channel();
    let flag = has_left.clone();
    let work = move || received_calls.recv().map(|call| _ = results.send(call(Pace(Some(&flag)))));
    // Where no thread can start, the call is still made.
    let Ok(worker) = thread::Builder::new().spawn(work) else {
        return py.detach(|| call(Pace::UNWATCHED)).checked();
    };
    _ = calls.send(call);
    loop {
        let results = &mut received_results;
        match py.detach(move || results.recv_timeout(SIGNAL_POLL)) {
            Ok(result) => return result.checked(),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| has_left.store(true, Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(worker.join().expect_err("only a panic gives no result"))
            }
        }
    }
}
