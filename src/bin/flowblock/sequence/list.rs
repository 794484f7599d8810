//! A list of job numbers or names.

use std::collections::HashSet;

use anyhow::{Result, bail};
use flowblock::formats::Shop;

use super::{
    JobsBy, from_numbers,
    matching::{self, GivenJob},
    numbers::check_complete,
};
use crate::output::warn;

pub struct GivenList {
    pub items: Vec<GivenJob>,
}

impl GivenList {
    pub fn parse(shop: &Shop, text: &str) -> Self {
        let text = text.trim().trim_start_matches('[').trim_end_matches(']');
        // Names may hold blanks, so commas and line ends are then the only separators.
        let keeps_blanks = text.contains(char::is_alphabetic)
            && (text.contains([',', '\n'])
                || shop.job_names().is_some_and(|names| names.iter().any(|name| name == text)));
        let items = text.split(|symbol: char| {
            matches!(symbol, ',' | '\n') || (!keeps_blanks && symbol.is_whitespace())
        });
        Self {
            items: items.map(str::trim).filter(|it| !it.is_empty()).map(GivenJob::new).collect(),
        }
    }

    /// Numbers win over names that look like them, unless some number is no job's.
    pub fn complete(&self, shop: &Shop, jobs_by: Option<JobsBy>) -> Result<Vec<usize>> {
        let jobs = shop.instance().jobs();
        let names: HashSet<String> = (0..jobs).map(|job| shop.job_name(job)).collect();
        let stranger = self.items.iter().find(|item| !names.contains(&item.name));
        let numbers: Option<Vec<usize>> = self.items.iter().map(|item| item.number).collect();
        let are_jobs = |numbers: &[usize]| numbers.iter().all(|it| (1..=jobs).contains(it));
        match (jobs_by, numbers, stranger) {
            (None, Some(numbers), None) if are_jobs(&numbers) => {
                let sequence = from_numbers(shop, &numbers)?;
                if shop.job_names().is_some()
                    && matching::by_name(shop, &self.items)
                        != matching::by_number(shop, &self.items)
                {
                    warn_of_ids(JobsBy::Number);
                }
                Ok(sequence)
            }
            (None | Some(JobsBy::Name), _, None) => complete_by_name(shop, &self.items),
            (None | Some(JobsBy::Number), Some(numbers), _) => from_numbers(shop, &numbers),
            (Some(JobsBy::Name), _, Some(item)) => bail!(no_such_name(item)),
            (Some(JobsBy::Number), None, _) => bail!("--jobs-by number needs a list of numbers"),
            (None, None, Some(_)) => {
                let is_unknown = |it: &&GivenJob| it.number.is_none() && !names.contains(&it.name);
                match self.items.iter().find(is_unknown) {
                    Some(item) => bail!(neither_job_nor_file(item)),
                    None => bail!("the sequence mixes job numbers and names"),
                }
            }
        }
    }
}

/// Every job once, by name.
pub fn complete_by_name(shop: &Shop, items: &[GivenJob]) -> Result<Vec<usize>> {
    let mut sequence = Vec::new();
    for (item, job) in items.iter().zip(matching::by_name(shop, items)) {
        let taken = || sequence.iter().copied().find(|&job| shop.job_name(job) == item.name);
        match (job, job.or_else(taken)) {
            (Some(job), _) => sequence.push(job),
            (None, Some(repeated)) => return check_complete(shop, vec![repeated; 2]),
            (None, None) => bail!(no_such_name(item)),
        }
    }
    matching::warn_of_namesakes(shop, items);
    check_complete(shop, sequence)
}

fn no_such_name(item: &GivenJob) -> String {
    format!("there is no job called '{}'", item.name.escape_debug())
}

pub fn neither_job_nor_file(item: &GivenJob) -> String {
    format!("'{}' is no job's number or name, and no file", item.name.escape_debug())
}

/// Warns that a list's numbers have two readings, of which one was `taken`.
pub fn warn_of_ids(taken: JobsBy) {
    let (ids, places) = ("the instance's own job ids", "places in the file, counted from 1");
    let (taken, other) = if taken == JobsBy::Name { (ids, places) } else { (places, ids) };
    warn(&format!(
        "the sequence's numbers were read as {taken}, but could also be {other}; say which with --jobs-by name or --jobs-by number"
    ));
}
