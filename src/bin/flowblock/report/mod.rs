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
use runs::Run;

use crate::{
    output::{Target, print, warn},
    published::Figures,
};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Markdown,
    Csv,
}

#[derive(clap::Args)]
pub struct Args {
    /// Campaign files; a run that is in several counts once
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What deviations are from: a table (best, rc15, km12), found for the least value in the files,
    /// or an algorithm in them. Instances that a table lacks use found
    #[arg(long, value_name = "REFERENCE", default_value = "best")]
    against: String,
    /// The form of the table
    #[arg(long, value_enum, default_value_t = Format::Markdown)]
    format: Format,
    /// Print one row per algorithm, over all sizes
    #[arg(long)]
    summary: bool,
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

impl Args {
    /// The value that each run is compared with.
    fn references(&self, runs: &[Run]) -> Result<Vec<Option<i64>>> {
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
            "--against {}: expected best, rc15, km12, found, or an algorithm in the files",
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

pub fn run(args: &Args) -> Result<()> {
    let svg = args.svg.as_ref().map(|path| Target::new(path, &args.files)).transpose()?;
    let runs = runs::read(&args.files, args.instances.as_deref(), args.buffers.as_ref())?;
    let mut contestants: BTreeMap<_, Vec<(&Run, Option<i64>)>> = BTreeMap::new();
    let mut undefined = 0;
    for (run, reference) in runs.iter().zip(args.references(&runs)?) {
        undefined += usize::from(reference.and_then(|it| deviation(run.value, it)).is_none());
        contestants.entry(&run.contestant).or_default().push((run, reference));
    }
    if undefined > 0 {
        warn(&format!(
            "{undefined} runs have no reference, or one of 0, and are left out of the mean deviations"
        ));
    }
    let (mut rows, mut points) = (Vec::new(), Vec::new());
    for (contestant, mut runs) in contestants {
        runs.sort_by_key(|&(run, _)| &run.size);
        let figures = Figures::find(&contestant.algorithm).filter(|_| contestant.is_in_papers());
        for runs in runs.chunk_by(|a, b| a.0.size == b.0.size).filter(|_| !args.summary) {
            let (jobs, machines, scenario) = &runs[0].0.size;
            let means = Means { runs, figures: figures.as_ref() };
            rows.push(means.cells(format!("{jobs}x{machines}{scenario}")));
        }
        let all = Means { runs: &runs, figures: figures.as_ref() };
        rows.push(all.cells("all".to_owned()));
        points.extend(all.deviation().map(|deviation| chart::Point {
            label: contestant.label(),
            seconds: all.seconds(),
            deviation,
        }));
    }
    svg.map_or(Ok(()), |file| file.write(&chart::draw(points, &args.against)?))?;
    print(&match args.format {
        Format::Csv => table::as_csv(&rows)?,
        Format::Markdown => table::as_markdown(&rows),
    })
}
