//! A result as the user sees it: printed, saved and drawn.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use flowblock::{
    Objective, Schedule,
    benchmark::{self, Table},
    formats::{self, Shop},
};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::{
    fingerprint::fingerprint,
    input::InstanceFlags,
    line,
    output::{OutputFile, OutputKind, print},
    sequence::Given,
    stored::{self, number},
    workbook,
};

/// The captions of the printed rows take at least this many characters.
const CAPTION_WIDTH: usize = 12;

#[derive(clap::Args)]
pub struct Showing {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Save the solution as JSON, as a timetable if FILE ends in .csv, or as a workbook for .xlsx
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the schedule
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
}

/// Where a result will go, checked before any work is done.
pub struct Outputs {
    json: bool,
    file: Option<OutputFile>,
    gantt: Option<OutputFile>,
}

impl Showing {
    /// The solution may replace the sequence that it came from, but the chart may not.
    pub fn prepare(
        &self,
        source: &InstanceFlags,
        shop: &Shop,
        given: Option<&Given>,
    ) -> Result<Outputs> {
        let mut inputs = source.reading.files();
        inputs.push(source.source.clone());
        let file =
            self.output.as_deref().map(|path| OutputFile::new(path, OutputKind::Solution, &inputs));
        inputs.extend(given.and_then(Given::file).map(str::to_owned));
        let gantt =
            self.gantt.as_deref().map(|path| OutputFile::new(path, OutputKind::Chart, &inputs));
        let (file, gantt) = (file.transpose()?, gantt.transpose()?);
        if let (Some(file), Some(gantt)) = (&file, &gantt) {
            ensure!(!file.clashes_with(gantt), "--output and --gantt name the same file");
        }
        if file.as_ref().is_some_and(|file| file.has_extension("xlsx")) {
            workbook::check_size(shop)?;
        }
        Ok(Outputs { json: self.json, file, gantt })
    }
}

pub struct Outcome<'a, R> {
    pub label: &'a str,
    pub shop: &'a Shop,
    pub objective: Objective,
    pub sequence: &'a [usize],
    /// More fields for JSON, and more rows for people.
    pub run: R,
    pub rows: Vec<(&'static str, String)>,
}

#[derive(Serialize)]
struct Document<'a, R> {
    format: &'static str,
    version: u64,
    instance: &'a str,
    fingerprint: String,
    jobs: usize,
    machines: usize,
    buffers: String,
    line: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan_start: Option<&'a str>,
    objective: &'static str,
    value: Box<RawValue>,
    best_known: Option<i64>,
    best_known_is_optimal: bool,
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

impl<R: Serialize> Outcome<'_, R> {
    fn to_json(&self, value: i64) -> Result<String> {
        let (shop, instance, objective) = (self.shop, self.shop.instance(), self.objective);
        let line = line::describe(instance);
        let document = Document {
            format: stored::SOLUTION_FORMAT,
            version: stored::version_for(&line, objective),
            instance: self.label,
            fingerprint: fingerprint(shop, objective),
            jobs: instance.jobs(),
            machines: instance.machines(),
            buffers: instance.buffers().to_string(),
            line,
            unit: shop.unit().map(|unit| unit.to_string()),
            plan_start: shop.plan_start(),
            objective: objective.name(),
            value: number(shop, value)?,
            best_known: best_known(shop, objective, Table::Best),
            best_known_is_optimal: best_known(shop, objective, Table::Optimal).is_some(),
            run: &self.run,
            sequence: self.sequence.iter().map(|job| job + 1).collect(),
            job_names: shop.job_names(),
            machine_names: shop.machine_names(),
        };
        Ok(serde_json::to_string(&document)? + "\n")
    }

    /// All that is printed but the sequence.
    fn summary(&self, value: i64) -> Vec<(&'static str, String)> {
        let (shop, instance) = (self.shop, self.shop.instance());
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let proof =
            best_known(shop, self.objective, Table::Optimal).map_or("", |_| ", proved optimal");
        let against = |best: i64| {
            format!("{best}{proof} (gap {:+.2}%)", 100.0 * (value - best) as f64 / best as f64)
        };
        let problem = [
            ("instance", Some(format!("{}, {jobs} jobs on {machines} machines", self.label))),
            ("read as", shop.reading().map(str::to_owned)),
            ("unit", shop.unit().map(|unit| unit.to_string())),
            (
                "plan start",
                shop.plan_start().map(|start| format!("{start}; time runs round the clock")),
            ),
            ("line", Some(line::describe(instance)).filter(|line| line != line::BARE)),
            (self.objective.name(), Some(shop.format(value))),
            ("best known", best_known(shop, self.objective, Table::Best).map(against)),
        ];
        let problem = problem.into_iter().filter_map(|(caption, text)| Some((caption, text?)));
        problem.chain(self.rows.iter().cloned()).collect()
    }

    fn to_text(&self, value: i64) -> String {
        let shop = self.shop;
        let listed = |show: &dyn Fn(usize) -> String, separator: &str| {
            Vec::from_iter(self.sequence.iter().map(|&job| show(job))).join(separator)
        };
        let order = [
            ("sequence", Some(listed(&|job| (job + 1).to_string(), " "))),
            ("jobs", shop.job_names().map(|_| listed(&|job| shop.job_name(job), ", "))),
            ("machines", shop.machine_names().map(|names| names.join(", "))),
        ];
        let summary = self.summary(value).into_iter().map(|(caption, text)| (caption, Some(text)));
        let width = CAPTION_WIDTH.max(self.objective.name().len() + 2);
        let rows = summary.chain(order);
        rows.filter_map(|(caption, text)| Some(format!("{caption:<width$}{}\n", text?))).collect()
    }
}

impl Outputs {
    pub fn show<R: Serialize>(&self, outcome: &Outcome<R>) -> Result<()> {
        let (shop, sequence) = (outcome.shop, outcome.sequence);
        let value = Schedule::new(shop.instance(), sequence)?.cost(outcome.objective)?;
        let text = if self.json { outcome.to_json(value)? } else { outcome.to_text(value) };
        let save = |file: &OutputFile| {
            if file.has_extension("csv") {
                file.write(formats::timetable(shop, sequence)?)
            } else if file.has_extension("xlsx") {
                file.write(workbook::build(shop, sequence, &outcome.summary(value))?)
            } else if self.json {
                file.write(&text)
            } else {
                file.write(outcome.to_json(value)?)
            }
        };
        // The result is printed before any file is built, which takes time and memory, and a kill
        // may follow a signal. Only programs that read both from one stream get the file first.
        // Each output is tried, so that one failure does not lose the others.
        let sent = self.file.as_ref().filter(|file| file.is_standard_stream()).map(save);
        let printed = print(&text);
        let saved = sent.or_else(|| self.file.as_ref().map(save)).unwrap_or(Ok(()));
        let drawn =
            self.gantt.as_ref().map_or(Ok(()), |file| file.write(formats::gantt(shop, sequence)?));
        saved.and(printed).and(drawn)
    }
}
