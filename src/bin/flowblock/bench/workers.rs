//! Doing the same work on several threads.

use std::{
    panic::resume_unwind,
    sync::{Barrier, OnceLock},
    thread::{self, Builder},
};

use anyhow::{Context, Result};

/// Calls `work` on this thread and on `threads - 1` more, or on none if they cannot all be started.
pub fn run(threads: usize, work: impl Fn() -> Result<()> + Sync) -> Result<()> {
    // When a thread cannot start, memory has run out. Any other that was then starting or working
    // would abort the program, so they start one at a time and wait for the last.
    let (has_started, have_all_started) = (Barrier::new(2), OnceLock::new());
    let help = || {
        has_started.wait();
        if *have_all_started.wait() { work() } else { Ok(()) }
    };
    thread::scope(|scope| {
        let start = |running: usize| {
            let helper = Builder::new().spawn_scoped(scope, help).with_context(|| {
                format!("only {running} of {threads} threads could start, so lower --threads")
            })?;
            has_started.wait();
            Ok(helper)
        };
        let helpers: Result<Vec<_>> = (1..threads).map(start).collect();
        have_all_started.get_or_init(|| helpers.is_ok());
        let mut helpers = helpers?.into_iter();
        work()?;
        helpers.try_for_each(|helper| helper.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}
