use std::{
    collections::{BTreeMap, HashMap, HashSet, hash_map},
    fs::File,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use flowblock::{
    Objective,
    benchmark::{self, Table},
    formats::Shop,
    reference,
};

use crate::{
    campaign::{self, Record},
    chart,
    input::Reading,
    output::{Target, print, warn},
    published::Figures,
    solution::{best_known, fingerprint, from_numbers},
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
}

/// A checked run.
struct Run {
    /// Objective, algorithm and budget.
    contestant: (&'static str, String, String),
    /// Jobs, machines, and the scenario of a built-in name.
    size: (usize, usize, String),
    /// Objective and fingerprint.
    problem: (Objective, String),
    /// The values of the tables `best`, `rc15` and `km12`.
    published: HashMap<Table, i64>,
    value: i64,
    seconds: f64,
}

impl Args {
    fn load(&self, record: &Record, campaign: &Path) -> Result<Vec<Shop>> {
        let path = Path::new(&record.instance);
        let moved = self.instances.iter().flat_map(|folder| {
            [folder.join(path), folder.join(path.file_name().unwrap_or_default())]
        });
        let found = moved
            .chain([path.to_owned(), campaign.with_file_name(path)])
            .find(|place| place.is_file());
        ensure!(
            found.is_some() || benchmark::by_name(&record.instance).is_some(),
            "cannot find {}; name its folder with --instances",
            record.instance
        );
        let (layout, decimal) =
            (record.layout.as_deref().map(str::parse), record.decimal.as_deref().map(str::parse));
        Reading { layout: layout.transpose()?, decimal: decimal.transpose()?, ..Default::default() }
            .load(&found.as_deref().unwrap_or(path).to_string_lossy())
    }

    fn runs(&self) -> Result<Vec<Run>> {
        let (mut runs, mut seen, mut files, mut prints) =
            (Vec::new(), HashSet::new(), HashMap::new(), HashMap::new());
        for path in &self.files {
            let file =
                File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
            campaign::read(&file, path, |record| {
                let source =
                    (path, record.instance.clone(), record.layout.clone(), record.decimal.clone());
                let shops: &Vec<Shop> = match files.entry(source.clone()) {
                    hash_map::Entry::Occupied(known) => known.into_mut(),
                    hash_map::Entry::Vacant(slot) => slot.insert(self.load(&record, path)?),
                };
                let shop = shops
                    .get(record.part.unwrap_or(1).wrapping_sub(1))
                    .context("the instance's file has no such part")?;
                let (instance, objective) = (shop.instance(), record.objective.parse()?);
                let print: &String = prints
                    .entry((source, record.part, objective))
                    .or_insert_with(|| fingerprint(shop, objective));
                ensure!(
                    record.fingerprint.as_ref().is_none_or(|stored| stored == print),
                    "{} has changed since this run",
                    record.instance
                );
                let value =
                    reference::cost(instance, objective, &from_numbers(shop, &record.sequence)?)?;
                ensure!(
                    shop.parse(record.value.get()) == Ok(value),
                    "the stored value is {}, but the sequence gives {}",
                    record.value,
                    shop.format(value)
                );
                if seen.insert(record.key(print)) {
                    let scenario = benchmark::by_name(&record.instance)
                        .and(record.instance.find(':'))
                        .map_or("", |at| &record.instance[at..]);
                    let tables = [Table::Best, Table::Rc15, Table::Km12].into_iter();
                    runs.push(Run {
                        size: (instance.jobs(), instance.machines(), scenario.to_owned()),
                        contestant: (objective.name(), record.algorithm, record.budget),
                        problem: (objective, print.clone()),
                        published: tables
                            .filter_map(|table| Some((table, best_known(shop, objective, table)?)))
                            .collect(),
                        value,
                        seconds: record.seconds,
                    });
                }
                Ok(())
            })?;
        }
        ensure!(!runs.is_empty(), "the files hold no runs");
        Ok(runs)
    }

    /// The value that each run is compared with.
    fn references(&self, runs: &[Run]) -> Result<Vec<Option<i64>>> {
        let table: Option<Table> = self.against.parse().ok();
        let takes_any = table.is_some() || self.against == "found";
        let mut least: HashMap<_, i64> = HashMap::new();
        for run in runs
            .iter()
            .filter(|run| takes_any || run.contestant.1.eq_ignore_ascii_case(&self.against))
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

/// In percent. Nothing is a percentage of 0 but 0.
fn deviation(value: i64, reference: i64) -> Option<f64> {
    if reference == 0 {
        (value == 0).then_some(0.0)
    } else {
        Some(100.0 * (value - reference) as f64 / reference as f64)
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

const CAPTIONS: [&str; 12] = [
    "objective",
    "algorithm",
    "budget",
    "size",
    "runs",
    "deviation",
    "better",
    "equal",
    "seconds",
    "ours",
    "published",
    "source",
];

/// The means of some runs of one contestant, each with its reference.
struct Line<'a> {
    runs: &'a [(&'a Run, Option<i64>)],
    figures: Option<&'a Figures>,
}

impl Line<'_> {
    fn deviation(&self) -> Option<f64> {
        mean(self.runs.iter().filter_map(|&(run, reference)| deviation(run.value, reference?)))
    }

    fn seconds(&self) -> f64 {
        mean(self.runs.iter().map(|(run, _)| run.seconds)).unwrap_or(0.0)
    }

    fn cells(&self, size: String) -> [String; 12] {
        let (objective, algorithm, budget) = self.runs[0].0.contestant.clone();
        let count = |order| {
            self.runs
                .iter()
                .filter(|(run, reference)| reference.is_some_and(|it| run.value.cmp(&it) == order))
                .count()
        };
        // Ours and the paper's, both from the table that the paper used.
        let pair = |run: &Run| {
            let figures = self.figures?;
            deviation(run.value, *run.published.get(&figures.table)?)
                .zip(figures.deviation((run.size.0, run.size.1)))
        };
        let pairs: Vec<(f64, f64)> = self.runs.iter().filter_map(|(run, _)| pair(run)).collect();
        let percent =
            |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:.3}"));
        let source = self
            .figures
            .filter(|_| !pairs.is_empty())
            .map(|it| format!("{} on {}", it.paper, it.table.name()));
        [
            objective.to_owned(),
            algorithm,
            budget,
            size,
            self.runs.len().to_string(),
            percent(self.deviation()),
            count(std::cmp::Ordering::Less).to_string(),
            count(std::cmp::Ordering::Equal).to_string(),
            format!("{:.4}", self.seconds()),
            percent(mean(pairs.iter().map(|pair| pair.0))),
            percent(mean(pairs.iter().map(|pair| pair.1))),
            source.unwrap_or_default(),
        ]
    }
}

pub fn run(args: &Args) -> Result<()> {
    let svg = args.svg.as_ref().map(|path| Target::new(path, &args.files)).transpose()?;
    let runs = args.runs()?;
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
    for ((_, algorithm, budget), mut runs) in contestants {
        runs.sort_by_key(|&(run, _)| &run.size);
        let figures = Figures::find(algorithm);
        for runs in runs.chunk_by(|a, b| a.0.size == b.0.size).filter(|_| !args.summary) {
            let (jobs, machines, scenario) = &runs[0].0.size;
            rows.push(
                Line { runs, figures: figures.as_ref() }
                    .cells(format!("{jobs}x{machines}{scenario}")),
            );
        }
        let all = Line { runs: &runs, figures: figures.as_ref() };
        rows.push(all.cells("all".to_owned()));
        let label =
            if budget.is_empty() { algorithm.clone() } else { format!("{algorithm} ({budget})") };
        points.extend(all.deviation().map(|deviation| chart::Point {
            label,
            seconds: all.seconds(),
            deviation,
        }));
    }
    svg.map_or(Ok(()), |file| file.write(&chart::draw(points, &args.against)?))?;
    print(&if args.format == Format::Csv { as_csv(&rows)? } else { as_markdown(&rows) })
}

fn as_csv(rows: &[[String; 12]]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(CAPTIONS)?;
    for row in rows {
        // Other programs' lines may name anything, and a spreadsheet must not run it.
        let is_formula = |cell: &String| {
            cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err()
        };
        writer.write_record(
            row.iter().map(|cell| if is_formula(cell) { format!("'{cell}") } else { cell.clone() }),
        )?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// Columns that are empty throughout are left out.
fn as_markdown(rows: &[[String; 12]]) -> String {
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().filter(|&width| width > 0)
    };
    let columns: Vec<(usize, usize)> = (0..CAPTIONS.len())
        .filter_map(|column| Some((column, width(column)?.max(CAPTIONS[column].len()))))
        .collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let padded = |&(column, width): &(usize, usize)| match cell(column, width) {
            text if (4..11).contains(&column) => format!(" {text:>width$} |"),
            text => format!(" {text:<width$} |"),
        };
        format!("|{}\n", columns.iter().map(padded).collect::<String>())
    };
    let body = rows.iter().map(|row| {
        line(&|column, _| row[column].replace('|', "\\|").replace(char::is_control, " "))
    });
    line(&|column, _| CAPTIONS[column].to_owned())
        + &line(&|_, width| "-".repeat(width))
        + &body.collect::<String>()
}
