//! The flags that `solve` and `bench` have in common.

use std::time::Duration;

use anyhow::Result;
use flowblock::{
    Objective,
    kernel::{Backend, Config},
    search::{Cancel, Options},
};

use crate::values;

const DEFAULT_MEMORY_LIMIT: &str = "1G";

#[derive(clap::Args)]
pub struct SearchFlags {
    /// flowtime, tardiness, makespan, weighted-flowtime or weighted-tardiness
    #[arg(long, default_value_t)]
    pub objective: Objective,
    /// Stop after this long [default: n·m milliseconds, for algorithms that need a limit]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<Duration>,
    /// Stop after this many iterations; without a time limit, a seed then replays exactly
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
    /// auto, scalar, portable, avx2 or avx512
    #[arg(long, default_value = "auto", value_parser = forced_backend)]
    pub backend: ForcedBackend,
    /// The cap on a search's beams and trees, in MiB or with a unit
    #[arg(long, value_name = "SIZE", default_value = DEFAULT_MEMORY_LIMIT, value_parser = values::memory)]
    pub memory_limit: usize,
}

/// `None` for `auto`. The alias keeps clap from taking the flag as optional.
type ForcedBackend = Option<Backend>;

fn forced_backend(name: &str) -> Result<ForcedBackend> {
    Ok(if name.eq_ignore_ascii_case("auto") { None } else { Some(name.parse()?) })
}

impl SearchFlags {
    pub fn has_own_memory_limit(&self) -> bool {
        values::memory(DEFAULT_MEMORY_LIMIT).ok() != Some(self.memory_limit)
    }

    pub fn options<'a>(
        &self,
        time_limit: Option<Duration>,
        seed: u64,
        cancel: &Cancel,
    ) -> Options<'a> {
        let config = Config::new().backend(self.backend.unwrap_or_else(Backend::best));
        let mut options = Options::new().objective(self.objective).seed(seed).cancel(cancel);
        options = options.config(config).memory_limit(self.memory_limit);
        options = time_limit.into_iter().fold(options, Options::time_limit);
        self.iterations.into_iter().fold(options, Options::iterations)
    }
}
