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
    let mut results = Vec::from_iter(items.iter().map(|_| None));
    let tasks = items.into_iter().zip(&mut results).map(|(item, result)| {
        Box::new(move || work(item).map(|value| *result = Some(value))) as Task
    });
    run_at_once(tasks.collect(), abort)?;
    Ok(results.into_iter().flatten().collect())
}

/// Boxed, so that the code for threads is compiled once.
type Task<'a> = Box<dyn FnOnce() -> Result<()> + Send + 'a>;

fn run_at_once(tasks: Vec<Task>, abort: &(dyn Fn() + Sync)) -> Result<()> {
    let guarded = |task: Task| {
        let guard = CallOnDrop(abort);
        task()?;
        std::mem::forget(guard);
        Ok(())
    };
    let mut tasks = tasks.into_iter();
    let Some(first) = tasks.next() else { return Ok(()) };
    thread::scope(|scope| {
        let spawn = |task| {
            thread::Builder::new().spawn_scoped(scope, || guarded(task)).map_err(|error| {
                abort();
                Error::invalid("number of threads", error.to_string())
            })
        };
        let others = tasks.map(spawn).collect::<Result<Vec<_>>>()?;
        guarded(first)?;
        others.into_iter().try_for_each(|other| other.join().unwrap_or_else(|it| resume_unwind(it)))
    })
}

struct CallOnDrop<'a>(&'a dyn Fn());

impl Drop for CallOnDrop<'_> {
    fn drop(&mut self) {
        self.0();
    }
}
