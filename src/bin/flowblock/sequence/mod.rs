//! Reading a sequence: typed in, or from a list, a saved solution or a timetable.

mod hint;
mod list;
mod matching;
mod saved;
mod timetable;

use std::path::Path;

use anyhow::{Context, Result, bail};
use flowblock::{
    Error,
    formats::{self, Shop},
};
pub use hint::{Hint, Summary};
use list::List;
pub use saved::Saved;
use timetable::Timetable;

use crate::{input::read_bytes, output::has_extension};

/// What the items of a sequence are.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum JobsBy {
    /// The instance's own names or ids
    Name,
    /// Places in the instance's file, from 1
    Number,
}

#[derive(clap::Args)]
pub struct Naming {
    /// What a list of jobs holds, where the instance's own ids are numbers too
    #[arg(long, value_enum, value_name = "KIND")]
    pub jobs_by: Option<JobsBy>,
}

/// A sequence as it was given, not yet matched with an instance's jobs.
pub struct Given {
    file: Option<String>,
    form: Form,
}

enum Form {
    List(List),
    Saved(Saved),
    Timetable(Timetable),
}

impl Given {
    /// `argument` is a list of jobs, a file, or `-`.
    pub fn read(shop: &Shop, argument: &str) -> Result<Self> {
        let path = Path::new(argument);
        let is_file = argument == "-"
            || (path.exists() && !path.is_dir())
            || ["json", "csv"].iter().any(|extension| has_extension(path, extension));
        if !is_file {
            return Ok(Self { file: None, form: Form::List(List::parse(shop, argument)) });
        }
        let bytes = read_bytes(path)?;
        let parse = || -> Result<Form> {
            let text = formats::decode(&bytes)?;
            if text.trim_start().starts_with('{') {
                return Ok(Form::Saved(Saved::parse(&text)?));
            }
            let timetable = Timetable::parse(shop, &text)?;
            Ok(timetable.map_or_else(|| Form::List(List::parse(shop, &text)), Form::Timetable))
        };
        Ok(Self { file: Some(argument.to_owned()), form: parse().context(argument.to_owned())? })
    }

    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    pub fn saved(&self) -> Option<&Saved> {
        match &self.form {
            Form::Saved(saved) => Some(saved),
            _ => None,
        }
    }

    /// Every job of `shop` once, or else an error.
    pub fn complete(&self, shop: &Shop, jobs_by: Option<JobsBy>) -> Result<Vec<usize>> {
        let sequence = match &self.form {
            Form::List(list) => list.complete(shop, jobs_by),
            Form::Saved(saved) => saved.complete(shop),
            Form::Timetable(timetable) => timetable.complete(shop, jobs_by),
        };
        match &self.file {
            Some(file) => sequence.context(file.clone()),
            None => sequence,
        }
    }
}

/// Turns job numbers from 1 into a checked, complete sequence.
pub fn from_numbers(shop: &Shop, numbers: &[usize]) -> Result<Vec<usize>> {
    check_complete(shop, numbers.iter().map(|number| number.wrapping_sub(1)).collect())
}

/// [`flowblock::Instance::check_complete`] in the user's numbers and names.
fn check_complete(shop: &Shop, sequence: Vec<usize>) -> Result<Vec<usize>> {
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
