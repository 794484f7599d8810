//! Running one piece of work on several threads.

use std::{panic::resume_unwind, thread};

use crate::model::{Error, Result};

/// Runs `work` on each of `items` at once, the first on this thread, and gives the results in order.
/// If a thread fails, panics or cannot start, `abort` is called so that the others end soon.
pub fn on_threads<T: Send, R: Send>(
    items: Vec<T>,
    work: &(dyn Fn(T) -> Result<R> + Sync),
    abort: &(dyn Fn() + Sync),
) -> Result<Vec<R>> {
    let guarded = |item: T| {
        let guard = CallOnDrop(abort);
        let result = work(item)?;
        std::mem::forget(guard);
        Ok(result)
    };
    let mut items = items.into_iter();
    let Some(first) = items.next() else { return Ok(Vec::new()) };
    thread::scope(|scope| {
        let spawn = |item: T| {
            thread::Builder::new().spawn_scoped(scope, || guarded(item)).map_err(|error| {
                abort();
                Error::invalid("number of threads", error.to_string())
            })
        };
        let others = items.map(spawn).collect::<Result<Vec<_>>>()?;
        let mut results = vec![guarded(first)?];
        for other in others {
            results.push(other.join().unwrap_or_else(|panic| resume_unwind(panic))?);
        }
        Ok(results)
    })
}

struct CallOnDrop<'a>(&'a dyn Fn());

impl Drop for CallOnDrop<'_> {
    fn drop(&mut self) {
        self.0();
    }
}
