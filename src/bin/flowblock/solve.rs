use std::{fmt, time::Duration};

use anyhow::{Context, Result, anyhow, ensure};
use flowblock::{
    formats::Shop,
    search::{Options, Progress, Stop},
    solver::{Solution, Spec, solve},
};
use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::{
    input::InstanceFlags,
    sequence::{Given, Hint, Naming, Summary},
    settings::SearchFlags,
    signals::Interruption,
    solution::{Outcome, Showing},
    stored::number,
};

#[derive(clap::Args)]
pub struct SolveArgs {
    #[command(flatten)]
    source: InstanceFlags,
    /// A name, or name:key=value,key=value; `flowblock algorithms` lists them
    #[arg(long, short, value_name = "SPEC", default_value = "auto")]
    algorithm: String,
    #[command(flatten)]
    settings: SearchFlags,
    /// Stop at this objective value or below
    #[arg(long, value_name = "VALUE")]
    target: Option<String>,
    /// A sequence, saved solution or timetable to start from; the result is never worse
    #[arg(long, value_name = "JOBS|FILE", group = "beginning")]
    start: Option<String>,
    /// The same, but it may be partial or out of date: jobs that are gone are dropped, and new ones
    /// inserted
    #[arg(long, value_name = "JOBS|FILE", group = "beginning")]
    hint: Option<String>,
    /// Keep the first N jobs of --start or --hint where they are
    #[arg(long, value_name = "N", requires = "beginning")]
    fix: Option<usize>,
    #[command(flatten)]
    naming: Naming,
    /// Seeds the random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The cores for a randomised algorithm or a proof
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    #[command(flatten)]
    showing: Showing,
}

impl SolveArgs {
    /// Adds --start or --hint, and --fix, to `options`. Also gives what was done with a hint.
    fn begin_with<'a>(
        &self,
        given: &Given,
        shop: &Shop,
        options: Options<'a>,
    ) -> Result<(Options<'a>, Option<Summary>)> {
        let (jobs_by, fixed) = (self.naming.jobs_by, self.fix.unwrap_or(0));
        if self.hint.is_some() {
            let hint = Hint::new(given, shop, jobs_by)?;
            hint.check_fixed(shop, fixed)?;
            return Ok((options.hint(&hint.sequence()).fix(fixed), Some(hint.summary)));
        }
        let start = given.complete(shop, jobs_by).map_err(|error| {
            anyhow!(
                "{error:#}; unlike --start, --hint takes a sequence that is partial or out of date"
            )
        })?;
        let jobs = start.len();
        ensure!(fixed <= jobs, "--fix {fixed} is more than the {jobs} jobs of the instance");
        Ok((options.start(&start).fix(fixed), None))
    }
}

/// The fields that `solve` adds to a solution.
#[derive(Serialize)]
struct RunFields {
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
    #[serde(skip_serializing_if = "Option::is_none")]
    fixed: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<Summary>,
}

impl RunFields {
    fn rows(&self, solution: &Solution) -> Vec<(&'static str, String)> {
        let ending = match (solution.stop(), self.cut_off) {
            (Stop::Cancelled, _) => ", interrupted",
            (Stop::Time, true) => ", cut off by the time limit",
            (Stop::Iterations, true) => ", cut off by the iteration limit",
            (Stop::Target, _) => ", reached the target",
            (_, true) => ", cut off",
            _ => "",
        };
        let mut rows = Vec::new();
        let fixed = self.fixed.filter(|&count| count > 0);
        rows.extend(fixed.map(|count| ("fixed", format!("the first {count} of the jobs"))));
        let proviso = if fixed.is_some() { ", given the fixed jobs" } else { "" };
        if self.optimal {
            rows.push(("optimal", format!("yes, proved{proviso}")));
        } else if solution.lower_bound() > 0 && self.cut_off {
            let (bound, gap) = (&self.lower_bound, self.gap);
            rows.push(("lower bound", format!("{bound} (gap {gap:.2}%){proviso}")));
        }
        rows.push(("algorithm", self.algorithm.clone()));
        rows.push(("time", format!("{:.3} s{ending}", self.seconds)));
        rows.push(("backend", self.backend.to_owned()));
        rows
    }
}

/// Shows the best value so far, and how far a proof has come, if standard error is a terminal.
fn solve_with_progress(
    args: &SolveArgs,
    shop: &Shop,
    spec: &Spec,
    options: Options,
) -> Result<Solution> {
    let (spinner, proof) = (ProgressBar::new_spinner(), Progress::new());
    let mut options = options.progress(&proof);
    if !spinner.is_hidden() {
        let units = shop.clone();
        let show_proof = move |_: &ProgressState, line: &mut dyn fmt::Write| {
            _ = line.write_str(&describe_proof(&proof, &units));
        };
        let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}{proof}")?;
        spinner.set_style(style.with_key("proof", show_proof));
        spinner.enable_steady_tick(Duration::from_millis(100));
        options = options.on_improvement(|best| {
            spinner.set_message(format!("{} {}", args.settings.objective, shop.format(best.value)))
        });
    }
    let solution = solve(shop.instance(), spec, &options);
    spinner.finish_and_clear();
    Ok(solution?)
}

fn describe_proof(proof: &Progress, shop: &Shop) -> String {
    let (bound, percent) = (shop.format(proof.lower_bound()), 100.0 * proof.share_done());
    match proof.lower_bound() {
        0 => String::new(),
        _ if percent == 0.0 => format!(", lower bound {bound}"),
        _ => format!(", lower bound {bound}, {percent:.1}% of the tree searched"),
    }
}

pub fn run(args: &SolveArgs) -> Result<()> {
    let spec: Spec = args.algorithm.parse()?;
    let (label, shop) = args.source.load()?;
    shop.check_objective(args.settings.objective).context(label.clone())?;
    let argument = args.start.as_ref().or(args.hint.as_ref());
    let given = argument.map(|argument| Given::read(&shop, argument)).transpose()?;
    let outputs = args.showing.prepare(&args.source, &shop, given.as_ref())?;

    let interruption = Interruption::watch()?;
    let options = args.settings.options(args.settings.time_limit, args.seed, interruption.cancel());
    let options = options.threads(args.threads);
    let (mut options, hint) = match &given {
        Some(given) => args.begin_with(given, &shop, options)?,
        None => (options, None),
    };
    if let Some(target) = &args.target {
        options = options.target(shop.parse(target)?);
    }
    let solution = solve_with_progress(args, &shop, &spec, options)?;

    let (value, bound) = (solution.value(), solution.lower_bound());
    let run = RunFields {
        algorithm: spec.to_string(),
        backend: solution.backend().name(),
        seed: args.seed,
        seconds: solution.elapsed().as_secs_f64(),
        iterations: solution.iterations(),
        candidates: solution.candidates(),
        stopped_by: solution.stop().name(),
        cut_off: solution.is_cut_off(),
        optimal: solution.is_optimal(),
        lower_bound: number(&shop, bound)?,
        gap: 100.0 * (value - bound) as f64 / value.max(1) as f64,
        fixed: args.fix,
        hint,
    };
    outputs.show(&Outcome {
        label: &label,
        shop: &shop,
        objective: args.settings.objective,
        sequence: solution.sequence(),
        rows: run.rows(&solution),
        run,
    })
}
