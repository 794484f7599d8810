mod cases;
mod plan;
mod resume;
mod workers;

use std::{ops::RangeInclusive, path::PathBuf, process::ExitCode, sync::Mutex, time::Duration};

use anyhow::{Context, Result, anyhow};
use flowblock::{
    search::{Cancel, Stop},
    solver::{Spec, solve},
};
use indicatif::{ProgressBar, ProgressStyle};
use plan::{Plan, PlannedRun, Shard};

use crate::{
    campaign::{FORMAT, Record, RecordedReading},
    output::{counted, tell},
    published,
    settings::SearchFlags,
    signals::Interruption,
    stored::{self, number},
    values,
};

#[derive(clap::Args)]
pub struct BenchArgs {
    /// Files, built-in names, or ranges such as ta001..ta120 and ta001..ta010:3
    #[arg(value_name = "INSTANCE", required = true)]
    instances: Vec<String>,
    /// An algorithm, repeatable; `flf16` stands for the 69 settings of that paper's table
    #[arg(long, short, value_name = "SPEC", default_value = "auto")]
    algorithm: Vec<String>,
    /// Seeds and ranges with both ends included, such as 0..4,9
    #[arg(long, alias = "seed", default_value = "0", value_delimiter = ',', value_parser = values::inclusive_range)]
    seeds: Vec<RangeInclusive<u64>>,
    /// The campaign file, which gets a line per run
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    settings: SearchFlags,
    /// A time limit of this many milliseconds times n·m
    #[arg(long, value_name = "FACTOR", conflicts_with = "time_limit", value_parser = values::non_negative)]
    budget: Option<f64>,
    /// How many runs go at once, each on one thread
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
    /// Do only part I of N; number the parts 1 to N, or 0 to N-1
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    reading: RecordedReading,
}

impl BenchArgs {
    fn plan(&self) -> Result<Plan> {
        let names = self.algorithm.iter().flat_map(|name| {
            if name == "flf16" { published::flf16_settings() } else { vec![name.clone()] }
        });
        let specs = names.map(|name| name.parse()).collect::<Result<Vec<Spec>, _>>()?;
        let cases = cases::load(&self.instances, &self.reading.reading, self.settings.objective)?;
        Plan::new(cases, specs, &self.seeds, self.budget_label(), self.shard)
    }

    fn budget_label(&self) -> String {
        let limits = [
            self.budget.map(|factor| format!("{factor}nm ms")),
            self.settings.time_limit.map(|limit| format!("{} s", limit.as_secs_f64())),
            self.settings.iterations.map(|count| format!("{count} iterations")),
        ];
        Vec::from_iter(limits.into_iter().flatten()).join(", ")
    }

    /// The record of one run, unless it was interrupted.
    fn perform(
        &self,
        PlannedRun { case, spec, seed }: PlannedRun,
        cancel: &Cancel,
    ) -> Result<Option<Record>> {
        let (problem, instance) = (&case.problem, case.problem.shop.instance());
        let scaled = self.budget.map(|factor| {
            Duration::from_secs_f64(factor * (instance.jobs() * instance.machines()) as f64 / 1e3)
        });
        let options = self.settings.options(scaled.or(self.settings.time_limit), seed, cancel);
        let solution = solve(instance, spec, &options)
            .with_context(|| format!("{spec} on {}", case.source))?;
        let RecordedReading { reading, other_flags } = &self.reading;
        let record = Record {
            format: FORMAT.to_owned(),
            version: match other_flags.is_empty() {
                true => stored::version_for(&problem.line, problem.objective),
                false => stored::LATEST_VERSION,
            },
            instance: case.source.clone(),
            part: case.part,
            layout: reading.layout.map(|layout| layout.name().to_owned()),
            decimal: reading.decimal.map(|mark| mark.name().to_owned()),
            read_with: other_flags.clone(),
            fingerprint: Some(problem.fingerprint.clone()),
            buffers: instance.buffers().to_string(),
            line: problem.line.clone(),
            objective: problem.objective.name().to_owned(),
            algorithm: spec.to_string(),
            seed,
            budget: self.budget_label(),
            value: number(&problem.shop, solution.value())?,
            seconds: solution.elapsed().as_secs_f64(),
            backend: Some(solution.backend().name().to_owned()),
            memory_limit: Some(self.settings.memory_limit),
            optimal: solution.is_optimal(),
            cut_off: solution.is_cut_off(),
            sequence: solution.sequence().iter().map(|job| job + 1).collect(),
            text: Vec::new(),
        };
        Ok((solution.stop() != Stop::Cancelled).then_some(record))
    }
}

pub fn run(args: &BenchArgs) -> Result<ExitCode> {
    let plan = args.plan()?;
    let (log, found) = resume::open(&args.output, &plan, &args.settings)?;
    let total = plan.share() - found.len() as u64;
    let waiting = plan.indices().filter(|index| !found.contains(index));

    let interruption = Interruption::watch()?;
    let cancel = interruption.cancel();
    let progress = ProgressBar::new(total)
        .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} {elapsed}")?);
    let (waiting, log) = (Mutex::new(waiting), Mutex::new(log));
    let work = || -> Result<()> {
        let next = || waiting.lock().ok()?.next().filter(|_| !cancel.is_cancelled());
        while let Some(index) = next() {
            if let Some(record) = args.perform(plan.run(index), cancel)? {
                log.lock().map_err(|_| anyhow!("another run failed"))?.append(&record)?;
                progress.inc(1);
            }
        }
        Ok(())
    };
    let threads = total.min(args.threads.into()) as usize;
    let outcome = workers::run(threads, || work().inspect_err(|_| cancel.cancel()));

    let (done, path) = (progress.position(), args.output.display());
    progress.finish_and_clear();
    let runs = counted(done, "run", "runs");
    tell(&format!("{runs} done, {} found in {path}, {} left", found.len(), total - done));
    outcome?;
    Ok(interruption.status().filter(|_| done < total).map_or(ExitCode::SUCCESS, ExitCode::from))
}
