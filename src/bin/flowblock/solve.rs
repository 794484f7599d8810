use std::time::Duration;

use anyhow::Result;
use flowblock::{
    Objective,
    kernel::{Backend, Config},
    search::{Cancel, Options, Stop},
    solver::{Spec, solve},
};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::{
    input::Source,
    solution::{Outcome, Showing, number, read_sequence},
    values,
};

/// What `solve` and `bench` have in common.
#[derive(clap::Args)]
pub struct Settings {
    /// flowtime, tardiness or makespan
    #[arg(long, default_value_t)]
    pub objective: Objective,
    /// Stop after this long [default: n·m milliseconds, for algorithms that need a limit]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<Duration>,
    /// Stop after this many iterations; without a time limit, a seed then replays exactly
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
    /// auto, scalar, portable, avx2 or avx512
    #[arg(long, default_value = "auto")]
    backend: Backend,
    /// The cap on a search's beams and trees, in MiB or with a unit
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = values::memory)]
    memory_limit: usize,
}

impl Settings {
    pub fn options<'a>(
        &self,
        time_limit: Option<Duration>,
        seed: u64,
        cancel: &Cancel,
    ) -> Options<'a> {
        let mut options = Options::new().objective(self.objective).seed(seed).cancel(cancel);
        options =
            options.config(Config::new().backend(self.backend)).memory_limit(self.memory_limit);
        options = time_limit.into_iter().fold(options, Options::time_limit);
        self.iterations.into_iter().fold(options, Options::iterations)
    }
}

/// A flag that the first Ctrl-C sets. A second ends the program.
pub fn cancel_on_interrupt() -> Result<Cancel> {
    let cancel = Cancel::new();
    let flag = cancel.clone();
    ctrlc::set_handler(
        move || if flag.is_cancelled() { std::process::exit(130) } else { flag.cancel() },
    )?;
    Ok(cancel)
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// A name, or name:key=value,key=value; `flowblock algorithms` lists them
    #[arg(long, short, value_name = "SPEC", default_value = "auto")]
    algorithm: String,
    #[command(flatten)]
    settings: Settings,
    /// Stop at this objective value or below
    #[arg(long, value_name = "VALUE")]
    target: Option<String>,
    /// A sequence or saved solution to start from; the result is never worse
    #[arg(long, value_name = "JOBS|FILE")]
    start: Option<String>,
    /// Seeds the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The cores for a randomised algorithm
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    #[command(flatten)]
    showing: Showing,
}

#[derive(Serialize)]
struct Run {
    algorithm: String,
    backend: &'static str,
    seed: u64,
    seconds: f64,
    iterations: u64,
    candidates: u64,
    stopped_by: &'static str,
    cut_off: bool,
    optimal: bool,
    lower_bound: Box<RawValue>,
    gap: f64,
}

pub fn run(args: &Args) -> Result<()> {
    let spec: Spec = args.algorithm.parse()?;
    let (label, shop) = args.source.load()?;
    let outputs = args.showing.prepare(&args.source.source)?;
    let (objective, start) = (
        args.settings.objective,
        args.start.as_ref().map(|given| read_sequence(&shop, given)).transpose()?,
    );

    // The bar draws nothing unless standard error is a terminal.
    let progress = ProgressBar::new_spinner()
        .with_style(ProgressStyle::with_template("{spinner} {elapsed} {msg}")?);
    let mut options = args
        .settings
        .options(args.settings.time_limit, args.seed, &cancel_on_interrupt()?)
        .threads(args.threads);
    if let Some((sequence, _)) = &start {
        options = options.start(sequence);
    }
    if let Some(target) = &args.target {
        options = options.target(shop.parse(target)?);
    }
    if !progress.is_hidden() {
        progress.enable_steady_tick(Duration::from_millis(100));
        options = options.on_improvement(|best| {
            progress.set_message(format!("{objective} {}", shop.format(best.value)))
        });
    }
    let solution = solve(shop.instance(), &spec, &options);
    progress.finish_and_clear();
    let solution = solution?;

    let (value, bound, seconds) =
        (solution.value(), solution.lower_bound(), solution.elapsed().as_secs_f64());
    let ending = match (solution.stop(), solution.is_cut_off()) {
        (Stop::Cancelled, _) => ", interrupted",
        (Stop::Time, true) => ", cut off by the time limit",
        (Stop::Iterations, true) => ", cut off by the iteration limit",
        (Stop::Target, _) => ", reached the target",
        _ => "",
    };
    let gap = 100.0 * (value - bound) as f64 / value.max(1) as f64;
    let mut lines = Vec::new();
    if solution.is_optimal() {
        lines.push(("optimal", "yes, proved".to_owned()));
    } else if bound > 0 && solution.is_cut_off() {
        lines.push(("lower bound", format!("{} (gap {gap:.2}%)", shop.format(bound))));
    }
    lines.push(("algorithm", spec.to_string()));
    lines.push(("time", format!("{seconds:.3} s{ending}")));
    lines.push(("backend", solution.backend().to_string()));
    let run = Run {
        algorithm: spec.to_string(),
        backend: solution.backend().name(),
        seed: args.seed,
        seconds,
        iterations: solution.iterations(),
        candidates: solution.candidates(),
        stopped_by: solution.stop().name(),
        cut_off: solution.is_cut_off(),
        optimal: solution.is_optimal(),
        lower_bound: number(&shop, bound)?,
        gap,
    };
    outputs.show(Outcome {
        label: &label,
        shop: &shop,
        objective,
        sequence: solution.sequence(),
        run,
        lines,
    })
}
