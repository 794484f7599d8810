//! Stopping with a result on Ctrl-C, SIGTERM and SIGHUP.

use std::{
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use flowblock::search::Cancel;

/// `timeout` and a closing terminal each send their signal twice. Within this time it counts once.
const SAME_REQUEST: Duration = Duration::from_millis(500);

/// Cancels the searches at the first signal, and ends the program at the second.
#[derive(Clone, Default)]
pub struct Interruption {
    cancel: Cancel,
    first: Arc<OnceLock<(i32, Instant)>>,
}

impl Interruption {
    pub fn watch() -> Result<Self> {
        let interruption = Self::default();
        interruption.clone().listen().context("cannot watch for signals")?;
        Ok(interruption)
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// The exit status that stands for the signal, if one has come.
    pub fn status(&self) -> Option<u8> {
        self.first.get().map(|&(signal, _)| status_of(signal))
    }

    fn receive(&self, signal: i32) {
        let (_, since) = self.first.get_or_init(|| (signal, Instant::now()));
        if self.cancel.is_cancelled() && since.elapsed() > SAME_REQUEST {
            std::process::exit(status_of(signal).into());
        }
        self.cancel.cancel();
    }

    #[cfg(unix)]
    fn listen(self) -> Result<()> {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

        let heeded = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
        let mut signals = signal_hook::iterator::Signals::new(heeded)?;
        std::thread::Builder::new()
            .spawn(move || signals.forever().for_each(|signal| self.receive(signal)))?;
        Ok(())
    }

    #[cfg(not(unix))]
    fn listen(self) -> Result<()> {
        Ok(ctrlc::set_handler(move || self.receive(signal_hook::consts::SIGINT))?)
    }
}

/// What a shell reports for a program that `signal` has killed.
fn status_of(signal: i32) -> u8 {
    128 + signal as u8
}

/// Whether whoever started the program set `signal` to be ignored, as `nohup` does.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let listed = std::fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    });
    match listed {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // Only Linux has that list, but everywhere a child inherits what is ignored.
        None => std::process::Command::new("/bin/sh")
            .args(["-c", &format!("kill -{signal} $$")])
            .output()
            .is_ok_and(|child| child.status.success()),
    }
}
