//! Reading runs, checking each against its instance, and sorting them into contestants.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use flowblock::{
    Buffers, Objective,
    benchmark::{self, Table},
    reference,
};

use crate::{
    campaign::{self, Conditions, Instances, Record, RecordedProblem, RunKey},
    line,
    output::{counted, note},
    sequence::from_numbers,
    solution::best_known,
    stored::StoredLine,
};

/// What a group of rows is about.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Contestant {
    pub objective: &'static str,
    pub line: String,
    pub algorithm: String,
    pub budget: String,
}

impl Contestant {
    /// The papers' deviations are all for flowtime on the bare blocking line.
    pub fn is_in_papers(&self) -> bool {
        self.objective == Objective::Flowtime.name() && self.line == line::BARE
    }

    pub fn label(&self) -> String {
        let line = if self.line == line::BARE { "" } else { &self.line };
        match joined([line, &self.budget]).as_str() {
            "" => self.algorithm.clone(),
            details => format!("{} ({details})", self.algorithm),
        }
    }
}

fn joined<const N: usize>(parts: [&str; N]) -> String {
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(", ")
}

/// A checked run.
pub struct RecordedRun {
    pub contestant: Contestant,
    conditions: Conditions,
    /// Jobs, machines, and the scenario of a built-in name.
    pub size: (usize, usize, String),
    /// Objective and fingerprint.
    pub problem: (Objective, String),
    /// The values of the published tables that have one.
    pub published: HashMap<Table, i64>,
    pub value: i64,
    pub seconds: f64,
    pub is_optimal: bool,
    /// The instance as the campaign names it, and the run's line there.
    pub name: String,
    pub text: String,
}

impl RecordedRun {
    fn new(record: &Record, key: &RunKey, problem: &RecordedProblem) -> Result<Self> {
        let RecordedProblem { shop, objective, fingerprint, line } = problem;
        ensure!(
            record.fingerprint.as_ref().is_none_or(|stored| stored == fingerprint),
            "{} has changed since this run, or the run was on another line than '{line}'",
            record.instance
        );
        let (instance, sequence) = (shop.instance(), from_numbers(shop, &record.sequence)?);
        let value = reference::cost(instance, *objective, &sequence)?;
        ensure!(
            shop.parse(record.value.get()) == Ok(value),
            "the stored value is {}, but the sequence gives {} on the line '{line}'",
            record.value,
            shop.format(value)
        );
        let scenario = benchmark::by_name(&record.instance)
            .and(record.instance.find(':'))
            .map_or("", |at| &record.instance[at..]);
        let published = |table| Some((table, best_known(shop, *objective, table)?));
        Ok(Self {
            contestant: Contestant {
                objective: objective.name(),
                line: line.clone(),
                algorithm: record.algorithm.clone(),
                budget: key.budget.clone(),
            },
            conditions: Conditions::of(record),
            size: (instance.jobs(), instance.machines(), scenario.to_owned()),
            problem: (*objective, fingerprint.clone()),
            published: [Table::Best, Table::Rc15, Table::Km12, Table::Optimal]
                .into_iter()
                .filter_map(published)
                .collect(),
            value,
            seconds: record.seconds,
            is_optimal: record.optimal,
            name: record.instance.clone(),
            text: String::from_utf8_lossy(&record.text).into_owned(),
        })
    }
}

/// What some campaign files hold.
pub struct Campaigns {
    /// Each run once.
    pub runs: Vec<RecordedRun>,
    /// Later copies of those. Under a time limit one may have a better value.
    pub repeats: Vec<RecordedRun>,
    /// The files that the runs name.
    pub instance_files: Vec<PathBuf>,
}

/// The runs in `files`, or only those with `buffers`. Instances may have moved to `folder`.
pub fn read(
    files: &[PathBuf],
    folder: Option<&Path>,
    buffers: Option<&Buffers>,
) -> Result<Campaigns> {
    let (mut runs, mut repeats, mut left_out) = (Vec::new(), Vec::new(), 0);
    let mut instance_files = Vec::new();
    let mut seen: HashMap<RunKey, Vec<Conditions>> = HashMap::new();
    // Each algorithm keeps the spelling that it first came in.
    let mut spellings: HashMap<String, String> = HashMap::new();
    let mut on_two_backends = HashSet::new();
    for path in files {
        let mut instances = Instances::new(path, folder);
        campaign::read(path, |record, line| {
            let line = match (line, buffers) {
                (StoredLine::Unchanged, Some(buffers)) => StoredLine::WithBuffers(buffers.clone()),
                (line, _) => line,
            };
            let problem = instances.problem(&record, line)?;
            if buffers.is_some_and(|buffers| !has_buffers(problem, buffers)) {
                left_out += 1;
                return Ok(());
            }
            let key = RunKey::new(&record, &problem.fingerprint);
            let mut run = RecordedRun::new(&record, &key, problem)?;
            let spelling = spellings.entry(key.algorithm.clone()).or_insert(record.algorithm);
            run.contestant.algorithm.clone_from(spelling);
            let earlier = seen.entry(key).or_default();
            if earlier.iter().any(|other| other.agree_with(&run.conditions)) {
                repeats.push(run);
            } else {
                if earlier.iter().any(|other| !other.has_backend_of(&run.conditions)) {
                    on_two_backends.insert(run.contestant.clone());
                }
                earlier.push(run.conditions.clone());
                runs.push(run);
            }
            Ok(())
        })?;
        instance_files.extend(instances.into_files_read());
    }
    if left_out > 0 {
        let runs = counted(left_out, "run with other buffers is", "runs with other buffers are");
        note(&format!("{runs} left out"));
    }
    ensure!(!runs.is_empty(), "the files hold no runs");
    split_by_conditions(&mut runs, &on_two_backends);
    Ok(Campaigns { runs, repeats, instance_files })
}

fn has_buffers(problem: &RecordedProblem, buffers: &Buffers) -> bool {
    // Through the instance, since it spells a list of equal buffers as one.
    let instance = problem.shop.instance();
    instance.with_buffers(buffers).is_ok_and(|changed| changed.buffers() == instance.buffers())
}

/// Adds the memory limit to the budget where a contestant has several, and the backend where it
/// made the same run on several. Shards that merely ran on different processors stay together.
fn split_by_conditions(runs: &mut [RecordedRun], on_two_backends: &HashSet<Contestant>) {
    let mut limits: HashMap<Contestant, HashSet<usize>> = HashMap::new();
    for run in &*runs {
        limits.entry(run.contestant.clone()).or_default().extend(run.conditions.memory_limit);
    }
    for RecordedRun { contestant, conditions, .. } in runs {
        let backend =
            conditions.backend.as_deref().filter(|_| on_two_backends.contains(contestant));
        let limit = conditions.memory_limit.filter(|_| limits[contestant].len() > 1);
        let limit = limit.map(|bytes| format!("{} MiB", bytes as f64 / f64::from(1 << 20)));
        contestant.budget =
            joined([&contestant.budget, backend.unwrap_or_default(), &limit.unwrap_or_default()]);
    }
}
