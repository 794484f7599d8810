use std::{
    collections::HashSet,
    ops::RangeInclusive,
    path::{Path, PathBuf},
    sync::Mutex,
    time::Duration,
};

use anyhow::{Context, Result, anyhow, ensure};
use flowblock::{
    Error, Objective,
    formats::Shop,
    search::{Cancel, Stop},
    solver::{Spec, solve},
};
use indicatif::{ProgressBar, ProgressStyle};

use crate::{
    campaign::{FORMAT, Key, Log, Record, VERSION},
    input::{self, Reading},
    output::tell,
    published,
    solution::{fingerprint, number},
    solve::{Settings, cancel_on_interrupt},
    values,
};

const MAX_RUNS: u128 = 10_000_000;

#[derive(clap::Args)]
pub struct Args {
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
    settings: Settings,
    /// A time limit of this many milliseconds times n·m
    #[arg(long, value_name = "FACTOR", conflicts_with = "time_limit", value_parser = values::non_negative)]
    budget: Option<f64>,
    /// How many runs go at once, each on one thread
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
    /// Do only part I of N; number the parts 1 to N, or 0 to N-1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: (usize, usize),
    #[command(flatten)]
    reading: Reading,
}

fn shard(text: &str) -> Result<(usize, usize)> {
    let parts =
        text.split_once('/').and_then(|(part, count)| part.parse().ok().zip(count.parse().ok()));
    let (part, count): (usize, usize) = parts
        .filter(|&(part, count)| count > 0 && part <= count)
        .context("expected I/N, with I from 0 to N")?;
    Ok((part % count, count))
}

/// The names in a range of built-in instances, or else `source` itself.
fn expand(source: &str) -> Result<Vec<String>> {
    let parse = |name: &str| {
        let (number, scenario) = name
            .split_once(':')
            .map_or((name, String::new()), |(number, it)| (number, format!(":{it}")));
        Some((number.to_lowercase().strip_prefix("ta")?.parse::<u8>().ok()?, scenario))
    };
    let ends = source.split_once("..").and_then(|(first, last)| parse(first).zip(parse(last)));
    let Some(((first, own), (last, scenario))) = ends.filter(|_| !Path::new(source).exists())
    else {
        return Ok(vec![source.to_owned()]);
    };
    ensure!(
        first <= last && (own.is_empty() || own == scenario),
        "{source}: expected a rising range with one scenario"
    );
    Ok((first..=last).map(|number| format!("ta{number:03}{scenario}")).collect())
}

struct Case {
    source: String,
    part: Option<usize>,
    fingerprint: String,
    shop: Shop,
}

impl Args {
    fn cases(&self) -> Result<Vec<Case>> {
        let (mut cases, objective) = (Vec::new(), self.settings.objective);
        for source in
            self.instances.iter().map(|source| expand(source)).collect::<Result<Vec<_>>>()?.concat()
        {
            ensure!(
                source != "-",
                "a campaign needs files that its report can read again, not standard input"
            );
            let shops = self.reading.load(&source)?;
            let is_alone = shops.len() == 1;
            for (shop, part) in shops.into_iter().zip(1..) {
                ensure!(
                    objective != Objective::Tardiness || shop.instance().due_dates().is_some(),
                    "{source}: {}",
                    Error::MissingDueDates
                );
                input::show_warnings(&source, &shop);
                cases.push(Case {
                    source: source.clone(),
                    part: (!is_alone).then_some(part),
                    fingerprint: fingerprint(&shop, objective),
                    shop,
                });
            }
        }
        Ok(cases)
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
        case: &Case,
        spec: &Spec,
        seed: u64,
        cancel: &Cancel,
    ) -> Result<Option<Record>> {
        let instance = case.shop.instance();
        let scaled = self.budget.map(|factor| {
            Duration::from_secs_f64(factor * (instance.jobs() * instance.machines()) as f64 / 1e3)
        });
        let options = self.settings.options(scaled.or(self.settings.time_limit), seed, cancel);
        let solution = solve(instance, spec, &options)
            .with_context(|| format!("{spec} on {}", case.source))?;
        let record = Record {
            format: FORMAT.to_owned(),
            version: VERSION,
            instance: case.source.clone(),
            part: case.part,
            layout: self.reading.layout.map(|layout| layout.name().to_owned()),
            decimal: self.reading.decimal.map(|mark| mark.name().to_owned()),
            fingerprint: Some(case.fingerprint.clone()),
            objective: self.settings.objective.name().to_owned(),
            algorithm: spec.to_string(),
            seed,
            budget: self.budget_label(),
            value: number(&case.shop, solution.value())?,
            seconds: solution.elapsed().as_secs_f64(),
            backend: Some(solution.backend().name().to_owned()),
            optimal: solution.is_optimal(),
            cut_off: solution.is_cut_off(),
            sequence: solution.sequence().iter().map(|job| job + 1).collect(),
        };
        Ok((solution.stop() != Stop::Cancelled).then_some(record))
    }
}

pub fn run(args: &Args) -> Result<()> {
    let names = args.algorithm.iter().flat_map(|name| {
        if name == "flf16" { published::flf16_settings() } else { vec![name.clone()] }
    });
    let specs = names.map(|name| name.parse()).collect::<Result<Vec<Spec>, _>>()?;
    let cases = args.cases()?;
    let seeds: u128 =
        args.seeds.iter().map(|range| u128::from(range.end() - range.start()) + 1).sum();
    ensure!(
        seeds.saturating_mul((cases.len() * specs.len()) as u128) <= MAX_RUNS,
        "a campaign holds at most {MAX_RUNS} runs"
    );

    let mut done: HashSet<Key> = HashSet::new();
    let log = Log::open(&args.output, |record| {
        done.extend(record.fingerprint.as_ref().map(|fingerprint| record.key(fingerprint)));
        Ok(())
    })?;
    let (mut runs, mut planned, budget) = (Vec::new(), HashSet::new(), args.budget_label());
    let (mut skipped, (part, parts)) = (0, args.shard);
    // With the instances innermost, every shard gets its share of each size.
    for seed in args.seeds.iter().cloned().flatten() {
        for (spec, case) in specs.iter().flat_map(|spec| cases.iter().map(move |case| (spec, case)))
        {
            let key = (
                case.fingerprint.clone(),
                args.settings.objective.to_string(),
                spec.to_string(),
                budget.clone(),
                seed,
            );
            let is_done = done.contains(&key);
            if planned.insert(key) && planned.len() % parts == part {
                skipped += usize::from(is_done);
                runs.extend((!is_done).then_some((case, spec, seed)));
            }
        }
    }

    let (cancel, total) = (cancel_on_interrupt()?, runs.len());
    let progress = ProgressBar::new(total as u64)
        .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} {elapsed}")?);
    let (queue, log) = (Mutex::new(runs.into_iter()), Mutex::new(log));
    let work = || -> Result<()> {
        let next = || queue.lock().ok()?.next().filter(|_| !cancel.is_cancelled());
        while let Some((case, spec, seed)) = next() {
            if let Some(record) = args.perform(case, spec, seed, &cancel)? {
                log.lock().map_err(|_| anyhow!("another run failed"))?.append(&record)?;
                progress.inc(1);
            }
        }
        Ok(())
    };
    let outcome = std::thread::scope(|scope| {
        let workers = Vec::from_iter(
            (0..args.threads).map(|_| scope.spawn(|| work().inspect_err(|_| cancel.cancel()))),
        );
        workers.into_iter().try_for_each(|worker| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    });
    let finished = progress.position() as usize;
    progress.finish_and_clear();
    tell(&format!(
        "{finished} runs done, {skipped} found in {}, {} left",
        args.output.display(),
        total - finished
    ));
    outcome
}
