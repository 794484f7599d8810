//! A sequence that may be partial or out of date, brought up to today's jobs.

use anyhow::{Result, bail, ensure};
use flowblock::formats::Shop;
use serde::Serialize;

use super::{
    Given, JobsBy,
    given::GivenForm,
    list,
    matching::{self, GivenJob, Matches, count},
};
use crate::output::{note, warn};

/// A message names this many jobs, and counts the rest.
const NAMES_SHOWN: usize = 8;

pub struct Hint {
    /// The job for each item that was given, where there still is one.
    matches: Matches,
    pub summary: Summary,
}

/// What was done with a hint.
#[derive(Serialize)]
pub struct Summary {
    matched_by: &'static str,
    kept: usize,
    dropped: Vec<String>,
    inserted: Vec<String>,
}

impl Hint {
    /// Matches `given` with the jobs of `shop`, and tells the user how that went.
    pub fn new(given: &Given, shop: &Shop, jobs_by: Option<JobsBy>) -> Result<Self> {
        let items = match &given.form {
            GivenForm::List(list) => list.items.clone(),
            GivenForm::Saved(saved) => saved.items(),
            GivenForm::Timetable(timetable) => timetable.items.clone(),
        };
        let (named, numbered) =
            (matching::by_name(shop, &items), matching::by_number(shop, &items));
        let jobs_by = jobs_by.unwrap_or_else(|| choose(&given.form, shop, &named, &numbered));
        let matches = if jobs_by == JobsBy::Name { named } else { numbered };
        if let (None, Some(item), 0) = (&given.file, items.first(), count(&matches)) {
            bail!(list::neither_job_nor_file(item));
        }
        if jobs_by == JobsBy::Name {
            matching::warn_of_namesakes(shop, &items);
        }
        let summary = Summary::new(shop, &items, &matches, jobs_by);
        summary.tell();
        Ok(Self { matches, summary })
    }

    pub fn sequence(&self) -> Vec<usize> {
        self.matches.iter().flatten().copied().collect()
    }

    /// Checks that `count` jobs are left to fix, and says which they are if some before them are gone.
    pub fn check_fixed(&self, shop: &Shop, count: usize) -> Result<()> {
        let kept = self.sequence();
        ensure!(
            count <= kept.len(),
            "--fix {count} is more than the {} jobs kept of the hint",
            kept.len()
        );
        if self.matches[..count].contains(&None) {
            let fixed = Vec::from_iter(kept[..count].iter().map(|&job| shop.job_name(job)));
            note(&format!("--fix does not count the dropped jobs, and keeps {}", counted(&fixed)));
        }
        Ok(())
    }
}

/// Names, unless numbers fit clearly better.
fn choose(form: &GivenForm, shop: &Shop, named: &Matches, numbered: &Matches) -> JobsBy {
    if shop.job_names().is_none() && named == numbered {
        return JobsBy::Number;
    }
    let prefers_numbers = match form {
        GivenForm::List(_) => count(numbered) > count(named),
        GivenForm::Saved(saved) => count(named) == 0 && saved.may_go_by_number(shop),
        GivenForm::Timetable(_) => count(named) == 0,
    };
    let choice = if prefers_numbers { JobsBy::Number } else { JobsBy::Name };
    if matches!(form, GivenForm::List(_))
        && count(named).min(count(numbered)) > 0
        && named != numbered
    {
        list::warn_of_ids(choice);
    }
    choice
}

impl Summary {
    fn new(shop: &Shop, items: &[GivenJob], matches: &Matches, jobs_by: JobsBy) -> Self {
        let mut is_new = vec![true; shop.instance().jobs()];
        matches.iter().flatten().for_each(|&job| is_new[job] = false);
        let unmatched = items.iter().zip(matches).filter(|(_, job)| job.is_none());
        let new_jobs = (0..is_new.len()).filter(|&job| is_new[job]);
        Self {
            matched_by: if jobs_by == JobsBy::Name { "name" } else { "number" },
            kept: count(matches),
            dropped: unmatched.map(|(item, _)| item.name.clone()).collect(),
            inserted: new_jobs.map(|job| shop.job_name(job)).collect(),
        }
    }

    fn tell(&self) {
        if self.kept == 0 {
            warn("the hint holds none of the instance's jobs");
        }
        note(&format!(
            "the hint was matched by {}: kept {}, dropped {}, inserted {}",
            self.matched_by,
            self.kept,
            counted(&self.dropped),
            counted(&self.inserted)
        ));
    }
}

/// Such as `2 (Door, Frame)`.
fn counted(names: &[String]) -> String {
    let shown = names.iter().take(NAMES_SHOWN).map(|name| name.replace(char::is_control, " "));
    let shown = Vec::from_iter(shown).join(", ");
    match names.len() {
        0 => "0".to_owned(),
        count @ ..=NAMES_SHOWN => format!("{count} ({shown})"),
        count => format!("{count} ({shown}, ...)"),
    }
}
