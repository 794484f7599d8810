//! A sequence as the user sees it: typed in, printed, saved and read back.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use flowblock::{
    Error, Objective, Schedule,
    benchmark::{self, Table},
    formats::{self, Shop},
};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{
    input::read_bytes,
    output::{Target, has_extension, print, warn},
};

const FORMAT: &str = "flowblock-solution";
const VERSION: u64 = 1;

/// The fields by which a stored file says what it is.
#[derive(Deserialize)]
pub struct Heading {
    format: Option<String>,
    version: Option<u64>,
}

impl Heading {
    pub fn check(&self, format: &str, version: u64) -> Result<()> {
        ensure!(
            self.format.as_deref().is_none_or(|found| found == format),
            "its format is not {format}"
        );
        match self.version {
            Some(found) if found != version => bail!(
                "it has version {found} of {format}, and this release reads version {version}"
            ),
            _ => Ok(()),
        }
    }
}

/// FNV-1a over the text of `values` in the file's units, so that no scaling changes it.
fn hash(shop: &Shop, values: impl Iterator<Item = i64>) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    let start = format!("{} {}", shop.instance().jobs(), shop.instance().machines())
        .bytes()
        .fold(0xCBF2_9CE4_8422_2325, step);
    format!(
        "{:016x}",
        values.fold(start, |hash, value| shop.format(value).bytes().fold(step(hash, b' '), step))
    )
}

/// Identifies the times, and for tardiness the due dates as well.
pub fn fingerprint(shop: &Shop, objective: Objective) -> String {
    let instance = shop.instance();
    let times = (0..instance.jobs()).flat_map(|job| instance.job_times(job).unwrap_or_default());
    let due_dates =
        instance.due_dates().filter(|_| objective == Objective::Tardiness).unwrap_or_default();
    hash(shop, times.chain(due_dates).copied())
}

/// A time or a cost as an exact JSON number.
pub fn number(shop: &Shop, value: i64) -> Result<Box<RawValue>> {
    Ok(RawValue::from_string(shop.format(value))?)
}

/// Turns job numbers from 1 into a checked, complete sequence.
pub fn from_numbers(shop: &Shop, numbers: &[usize]) -> Result<Vec<usize>> {
    let sequence: Vec<usize> = numbers.iter().map(|number| number.wrapping_sub(1)).collect();
    let job = |job: usize| match shop.job_names() {
        Some(names) => format!("job {} ({})", job + 1, names[job]),
        None => format!("job {}", job + 1),
    };
    let missing = |first: usize| match shop.instance().jobs().saturating_sub(sequence.len() + 1) {
        0 => format!("{} is missing from the sequence", job(first)),
        more => format!("{} and {more} more are missing from the sequence", job(first)),
    };
    match shop.instance().check_complete(&sequence) {
        Err(Error::UnknownJob { job, jobs }) => {
            bail!("there is no job {}: the jobs are 1 to {jobs}", job.wrapping_add(1))
        }
        Err(Error::RepeatedJob { job: repeated }) => {
            bail!("{} is repeated in the sequence", job(repeated))
        }
        Err(Error::MissingJob { job }) => bail!(missing(job)),
        other => Ok(other.map(|()| sequence)?),
    }
}

#[derive(Deserialize)]
struct Saved {
    instance: Option<String>,
    fingerprint: Option<String>,
    objective: Option<String>,
    value: Option<Box<RawValue>>,
    sequence: Vec<usize>,
}

/// A sequence given as job numbers or names, or as a file that holds those or a saved solution.
/// A saved solution also gives its objective.
pub fn read_sequence(shop: &Shop, given: &str) -> Result<(Vec<usize>, Option<Objective>)> {
    if given != "-" && !Path::new(given).is_file() && !has_extension(Path::new(given), "json") {
        return Ok((parse_list(shop, given)?, None));
    }
    let bytes = read_bytes(Path::new(given))?;
    let text = formats::decode(&bytes).with_context(|| given.to_owned())?;
    let read = if text.trim_start().starts_with('{') {
        parse_saved(shop, &text)
    } else {
        parse_list(shop, &text).map(|it| (it, None))
    };
    read.with_context(|| given.to_owned())
}

fn parse_list(shop: &Shop, text: &str) -> Result<Vec<usize>> {
    let text = text.trim().trim_start_matches('[').trim_end_matches(']');
    // Names may hold blanks, so commas and line ends are then the only separators.
    let keeps_blanks = text.contains([',', '\n']) && text.contains(char::is_alphabetic);
    let items = text.split(|symbol: char| {
        matches!(symbol, ',' | '\n') || (!keeps_blanks && symbol.is_whitespace())
    });
    let items: Vec<&str> = items.map(str::trim).filter(|item| !item.is_empty()).collect();
    let as_numbers: Option<Vec<usize>> = items.iter().map(|item| item.parse().ok()).collect();
    let names: HashMap<&str, usize> =
        shop.job_names().unwrap_or_default().iter().map(String::as_str).zip(1..).collect();
    let as_names: Option<Vec<usize>> = items.iter().map(|item| names.get(item).copied()).collect();
    let are_jobs = |numbers: &Vec<usize>| {
        numbers.iter().all(|number| (1..=shop.instance().jobs()).contains(number))
    };
    match as_numbers.clone().filter(are_jobs).or(as_names).or(as_numbers) {
        Some(numbers) => from_numbers(shop, &numbers),
        None => match items
            .iter()
            .find(|item| item.parse::<usize>().is_err() && !names.contains_key(*item))
        {
            Some(item) => {
                bail!("'{}' is no job's number or name, and no file", item.escape_debug())
            }
            None => bail!("the sequence mixes job numbers and names"),
        },
    }
}

fn parse_saved(shop: &Shop, text: &str) -> Result<(Vec<usize>, Option<Objective>)> {
    serde_json::from_str::<Heading>(text)?.check(FORMAT, VERSION)?;
    let saved: Saved = serde_json::from_str(text)?;
    let objective: Option<Objective> = saved.objective.map(|name| name.parse()).transpose()?;
    if saved
        .fingerprint
        .is_some_and(|found| found != fingerprint(shop, objective.unwrap_or_default()))
    {
        let which =
            saved.instance.map_or(String::new(), |name| format!(" ({})", name.escape_debug()));
        bail!("this solution belongs to another instance{which}: the times or due dates differ");
    }
    let sequence = from_numbers(shop, &saved.sequence)?;
    if let (Some(objective), Some(value)) = (objective, saved.value) {
        let actual = Schedule::new(shop.instance(), &sequence)?.cost(objective)?;
        if shop.parse(value.get()) != Ok(actual) {
            warn(&format!(
                "the saved {objective} is {value}, but the sequence gives {}",
                shop.format(actual)
            ));
        }
    }
    Ok((sequence, objective))
}

#[derive(clap::Args)]
pub struct Showing {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Save the solution as JSON, or as a timetable if FILE ends in .csv
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the schedule
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
}

/// Where a result will go, checked before any work is done.
pub struct Outputs {
    json: bool,
    file: Option<Target>,
    gantt: Option<Target>,
}

impl Showing {
    pub fn prepare(&self, source: &str) -> Result<Outputs> {
        ensure!(
            self.output.is_none() || self.output != self.gantt,
            "--output and --gantt name the same file"
        );
        let target = |path: &Option<PathBuf>| {
            path.as_deref().map(|path| Target::new(path, [source])).transpose()
        };
        Ok(Outputs { json: self.json, file: target(&self.output)?, gantt: target(&self.gantt)? })
    }
}

pub struct Outcome<'a, R> {
    pub label: &'a str,
    pub shop: &'a Shop,
    pub objective: Objective,
    pub sequence: &'a [usize],
    /// More fields for JSON, and more lines for people.
    pub run: R,
    pub lines: Vec<(&'static str, String)>,
}

#[derive(Serialize)]
struct Document<'a, R> {
    format: &'static str,
    version: u64,
    instance: &'a str,
    fingerprint: String,
    jobs: usize,
    machines: usize,
    objective: &'static str,
    value: Box<RawValue>,
    best_known: Option<i64>,
    #[serde(flatten)]
    run: &'a R,
    sequence: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    job_names: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_names: Option<&'a [String]>,
}

pub fn best_known(shop: &Shop, objective: Objective, table: Table) -> Option<i64> {
    benchmark::published(shop.instance(), objective, table).filter(|_| shop.decimals() == 0)
}

impl Outputs {
    pub fn show<R: Serialize>(&self, outcome: Outcome<R>) -> Result<()> {
        let Outcome { label, shop, objective, sequence, run, lines } = outcome;
        let instance = shop.instance();
        let value = Schedule::new(instance, sequence)?.cost(objective)?;
        let document = Document {
            format: FORMAT,
            version: VERSION,
            instance: label,
            fingerprint: fingerprint(shop, objective),
            jobs: instance.jobs(),
            machines: instance.machines(),
            objective: objective.name(),
            value: number(shop, value)?,
            best_known: best_known(shop, objective, Table::Best),
            run: &run,
            sequence: sequence.iter().map(|job| job + 1).collect(),
            job_names: shop.job_names(),
            machine_names: shop.machine_names(),
        };
        let json = serde_json::to_string(&document)? + "\n";

        let mut rows = vec![
            (
                "instance",
                format!("{label}, {} jobs on {} machines", instance.jobs(), instance.machines()),
            ),
            (objective.name(), shop.format(value)),
        ];
        rows.extend(document.best_known.map(|best| {
            (
                "best known",
                format!("{best} (gap {:+.2}%)", 100.0 * (value - best) as f64 / best as f64),
            )
        }));
        rows.extend(lines);
        rows.push((
            "sequence",
            Vec::from_iter(document.sequence.iter().map(usize::to_string)).join(" "),
        ));
        rows.extend(shop.job_names().map(|_| {
            ("jobs", Vec::from_iter(sequence.iter().map(|&job| shop.job_name(job))).join(", "))
        }));
        rows.extend(shop.machine_names().map(|names| ("machines", names.join(", "))));
        let table: String = rows.iter().map(|(key, text)| format!("{key:<12}{text}\n")).collect();

        // Each output is tried, so that one failure does not lose the result.
        let saved =
            self.file.as_ref().map_or(Ok(()), |file| match has_extension(file.path(), "csv") {
                true => file.write(&formats::timetable(shop, sequence)?),
                false => file.write(&json),
            });
        let drawn =
            self.gantt.as_ref().map_or(Ok(()), |file| file.write(&formats::gantt(shop, sequence)?));
        print(if self.json { &json } else { &table }).and(saved).and(drawn)
    }
}
