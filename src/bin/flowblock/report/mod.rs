mod chart;
mod means;
mod runs;
mod table;

use std::{
    collections::{BTreeMap, HashMap},
    path::PathBuf,
};

use anyhow::{Result, ensure};
use flowblock::{Buffers, benchmark::Table};
use means::{Means, deviation};
use runs::{Campaigns, Contestant, RecordedRun};

use crate::{
    output::{OutputFile, OutputKind, counted, print, warn},
    published::Figures,
};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Markdown,
    Csv,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Merge {
    Budgets,
    Algorithms,
}

/// What a row says where its runs differ.
const MERGED: &str = "any";

#[derive(clap::Args)]
pub struct ReportArgs {
    /// Campaign files; a run that is in several counts once
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What deviations are from: a table (best, rc15, km12, optimal), found for the least value in the files,
    /// or an algorithm in them. Instances that a table lacks use found
    #[arg(long, value_name = "REFERENCE", default_value = "best")]
    against: String,
    /// The form of the table
    #[arg(long, value_enum, default_value_t = Format::Markdown)]
    format: Format,
    /// Print one row per algorithm, over all sizes
    #[arg(long)]
    summary: bool,
    /// Put runs that differ in these in one row, such as budgets,algorithms
    #[arg(long, value_name = "WHAT", value_enum, value_delimiter = ',')]
    merge: Vec<Merge>,
    /// Save the best run of each instance, line and objective as a campaign file
    #[arg(long, value_name = "FILE")]
    save_best: Option<PathBuf>,
    /// Draw mean deviation against mean time
    #[arg(long, value_name = "FILE.svg")]
    svg: Option<PathBuf>,
    /// A folder to look in for instance files that have moved
    #[arg(long, value_name = "FOLDER")]
    instances: Option<PathBuf>,
    /// Report only on the runs with these buffers, which also stand for any that a run leaves out
    #[arg(long, value_name = "SPEC")]
    buffers: Option<Buffers>,
}

impl ReportArgs {
    /// The group of rows that `run` counts in.
    fn contestant(&self, run: &RecordedRun) -> Contestant {
        let mut contestant = run.contestant.clone();
        if self.merge.contains(&Merge::Budgets) {
            contestant.budget = MERGED.to_owned();
        }
        if self.merge.contains(&Merge::Algorithms) {
            contestant.algorithm = MERGED.to_owned();
        }
        contestant
    }

    /// The value that each run is compared with.
    fn references(&self, runs: &[RecordedRun]) -> Result<Vec<Option<i64>>> {
        let table: Option<Table> = self.against.parse().ok();
        let takes_any = table.is_some() || self.against == "found";
        let mut least: HashMap<_, i64> = HashMap::new();
        for run in runs
            .iter()
            .filter(|run| takes_any || run.contestant.algorithm.eq_ignore_ascii_case(&self.against))
        {
            least
                .entry(&run.problem)
                .and_modify(|value| *value = run.value.min(*value))
                .or_insert(run.value);
        }
        ensure!(
            !least.is_empty(),
            "--against {}: expected best, rc15, km12, optimal, found, or an algorithm in the files",
            self.against
        );
        Ok(runs
            .iter()
            .map(|run| {
                table
                    .and_then(|table| run.published.get(&table))
                    .or(least.get(&run.problem))
                    .copied()
            })
            .collect())
    }
}

/// The line of the best run for each problem. Of equal ones that is a proved one, or else the first.
fn best_runs<'a>(runs: impl Iterator<Item = &'a RecordedRun>) -> String {
    let mut best: HashMap<_, &RecordedRun> = HashMap::new();
    for run in runs {
        let kept = best.entry(&run.problem).or_insert(run);
        if (run.value, !run.is_optimal) < (kept.value, !kept.is_optimal) {
            *kept = run;
        }
    }
    let mut best = Vec::from_iter(best.into_values());
    best.sort_by_key(|run| {
        (run.contestant.objective, &run.contestant.line, &run.name, &run.problem.1)
    });
    best.iter().flat_map(|run| [&run.text, "\n"]).collect()
}

pub fn run(args: &ReportArgs) -> Result<()> {
    let Campaigns { runs, repeats, instance_files } =
        runs::read(&args.files, args.instances.as_deref(), args.buffers.as_ref())?;
    let inputs = [args.files.as_slice(), &instance_files].concat();
    let target = |path: &Option<PathBuf>, kind| {
        path.as_ref().map(|it| OutputFile::new(it, kind, &inputs)).transpose()
    };
    let (svg, best) =
        (target(&args.svg, OutputKind::Chart)?, target(&args.save_best, OutputKind::Campaign)?);
    if let (Some(svg), Some(best)) = (&svg, &best) {
        ensure!(!svg.clashes_with(best), "--svg and --save-best name the same file");
    }
    let mut contestants: BTreeMap<_, Vec<(&RecordedRun, Option<i64>)>> = BTreeMap::new();
    let mut undefined = 0;
    for (run, reference) in runs.iter().zip(args.references(&runs)?) {
        undefined += usize::from(reference.and_then(|it| deviation(run.value, it)).is_none());
        contestants.entry(args.contestant(run)).or_default().push((run, reference));
    }
    if undefined > 0 {
        let runs = counted(undefined as u64, "run", "runs");
        warn(&format!("the mean deviations leave out {runs} with no reference, or one of 0"));
    }
    let (mut rows, mut points) = (Vec::new(), Vec::new());
    for (contestant, mut runs) in contestants {
        runs.sort_by_key(|&(run, _)| &run.size);
        let figures = Figures::find(&contestant.algorithm).filter(|_| contestant.is_in_papers());
        for runs in runs.chunk_by(|a, b| a.0.size == b.0.size).filter(|_| !args.summary) {
            let (jobs, machines, scenario) = &runs[0].0.size;
            let means = Means { contestant: &contestant, runs, figures: figures.as_ref() };
            rows.push(means.cells(format!("{jobs}x{machines}{scenario}")));
        }
        let all = Means { contestant: &contestant, runs: &runs, figures: figures.as_ref() };
        rows.push(all.cells("all".to_owned()));
        points.extend(all.deviation().map(|deviation| chart::Point {
            label: contestant.label(),
            seconds: all.seconds(),
            deviation,
        }));
    }
    best.map_or(Ok(()), |file| file.write(best_runs(runs.iter().chain(&repeats))))?;
    svg.map_or(Ok(()), |file| file.write(chart::draw(points, &args.against)?))?;
    print(&match args.format {
        Format::Csv => table::as_csv(&rows)?,
        Format::Markdown => table::as_markdown(&rows),
    })
}
