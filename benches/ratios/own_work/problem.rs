//! The problems that the user names.

use std::{ffi::OsString, path::Path};

use anyhow::{Context, Result, ensure};
use flowblock::{Objective, benchmark, formats};

use super::input::{Reading, show_warnings};
use crate::common::lines::Line;
use crate::common::shop::{self, Shop, Size};

/// What is measured if the flags describe a problem, but name no instance.
const DEFAULT_INSTANCE: &str = "100x20";

#[derive(clap::Args)]
#[group(id = "own work")]
pub struct Flags {
    /// A file (FILE#2 for its second instance), ta001 to ta150, ta001:3 with due dates, or a size
    /// such as 200x7. Repeatable [default with the flags below: 100x20]
    #[arg(long, value_name = "FILE|NAME|SIZE")]
    instance: Vec<String>,
    /// flowtime, tardiness, makespan, weighted-flowtime or weighted-tardiness [default: flowtime]
    #[arg(long)]
    objective: Option<Objective>,
    /// Give the instance generated values of this kind. Repeatable
    #[arg(long, value_name = "KIND")]
    with: Vec<Extra>,
    #[command(flatten)]
    reading: Reading,
    /// A program to race on the same search, as in docs/racing.md. A .cpp file is built as the C++
    /// rival is, and its arguments go to the compiler
    #[arg(last = true, value_name = "PROGRAM")]
    pub program: Vec<OsString>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Extra {
    Setups,
    FamilySetups,
    Weights,
    ReleaseDates,
}

pub struct Problem {
    /// As the user gave it.
    pub name: String,
    pub line: String,
    pub shop: Shop,
}

impl Flags {
    pub fn problems(&self) -> Result<Vec<Problem>> {
        let describes_problem = self.objective.is_some()
            || self.reading.buffers.is_some()
            || !self.with.is_empty()
            || !self.program.is_empty();
        let mut names = Vec::new();
        for name in &self.instance {
            ensure!(!names.contains(&name.as_str()), "--instance {name} is given twice");
            names.push(name);
        }
        let Reading {
            layout,
            decimal,
            column,
            unit,
            plan_start,
            date_order,
            encoding,
            changeovers,
            ..
        } = &self.reading;
        let describes_file = layout.is_some()
            || decimal.is_some()
            || !column.is_empty()
            || unit.is_some()
            || date_order.is_some()
            || [plan_start, encoding, changeovers].iter().any(|flag| flag.is_some());
        ensure!(
            !(names.is_empty() && describes_file),
            "the flags for reading a file need --instance FILE"
        );
        if names.is_empty() && describes_problem {
            names.push(DEFAULT_INSTANCE);
        }
        names.into_iter().map(|name| self.problem(name)).collect()
    }

    fn problem(&self, name: &str) -> Result<Problem> {
        let (loaded, objective) = (self.load(name)?, self.objective.unwrap_or(Objective::Flowtime));
        let mut instance = loaded.instance().clone();
        for extra in &self.with {
            let line = match extra {
                Extra::Setups => Line::JobSetups,
                Extra::FamilySetups => Line::FamilySetups,
                Extra::Weights => Line::Weights,
                Extra::ReleaseDates => Line::ReleaseDates,
            };
            instance = line.of(&instance).with_context(|| name.to_owned())?;
        }
        loaded.check_objective(objective).with_context(|| name.to_owned())?;
        let line = super::line::describe(&instance);
        Ok(Problem { name: name.to_owned(), line, shop: Shop::in_given_order(instance, objective) })
    }

    /// A file wins over a name or a size.
    fn load(&self, name: &str) -> Result<formats::Shop> {
        let is_file = |name: &str| Path::new(name).exists();
        if let Some(size) = size_of(name).filter(|_| !is_file(name)) {
            let buffers = self.reading.buffers.clone().unwrap_or_default();
            let instance = shop::instance(size).and_then(|it| it.with_buffers(&buffers));
            return Ok(instance.with_context(|| name.to_owned())?.into());
        }
        let numbered = name.rsplit_once('#').filter(|_| !is_file(name));
        let numbered =
            numbered.and_then(|(file, number)| Some((file, number.parse::<usize>().ok()?)));
        let (source, number) = numbered.unwrap_or((name, 1));
        ensure!(
            source == "-" || is_file(source) || benchmark::by_name(source).is_some(),
            "there is no file {}, and '{source}' is neither a name such as ta051 nor a size such as 200x7",
            crate::paths::shown(Path::new(source))
        );
        let mut shops = self.reading.load(source)?;
        let count = shops.len();
        ensure!((1..=count).contains(&number), "{source} has the instances 1 to {count}");
        if count > 1 && numbered.is_none() {
            eprintln!("note: this is the first of {count} instances; {source}#2 names the second");
        }
        let shop = shops.swap_remove(number - 1);
        show_warnings(source, &shop);
        Ok(shop)
    }
}

fn size_of(name: &str) -> Option<Size> {
    let (jobs, machines) = name.split_once(['x', 'X', '×'])?;
    jobs.parse().ok().zip(machines.parse().ok())
}
