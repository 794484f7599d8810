//! The sequence in a timetable, which a spreadsheet may have sorted and saved again.

use std::collections::HashMap;

use anyhow::{Context, Result};
use flowblock::{Objective, Schedule, formats::Shop, formats::guard};

use super::{
    JobsBy, list::complete_by_name, matching, matching::GivenJob, numbers::check_complete,
};
use crate::{line, output::note, output::warn};

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

pub struct GivenTimetable {
    pub items: Vec<GivenJob>,
    /// The last completion, if the times could be read.
    end: Option<i64>,
}

/// Where the columns are. Only the first two are needed.
struct TimetableColumns {
    position: usize,
    job: usize,
    start: Option<usize>,
    completion: Option<usize>,
}

impl TimetableColumns {
    fn find(captions: &csv::StringRecord) -> Option<Self> {
        // A workbook's captions have the unit in brackets.
        let names = Vec::from_iter(captions.iter().map(|it| it.split(" (").next().unwrap_or(it)));
        let find = |wanted: &str| names.iter().position(|it| it.eq_ignore_ascii_case(wanted));
        Some(Self {
            position: find("position")?,
            job: find("job")?,
            // Without machines, a row spans all of a job's operations.
            start: find("machine").and(find("start")),
            completion: find("completion"),
        })
    }
}

impl GivenTimetable {
    /// `None` if `text` does not open with a timetable's captions.
    pub fn parse(shop: &Shop, text: &str) -> Result<Option<Self>> {
        let opened = SEPARATORS.into_iter().find_map(|separator| {
            let mut builder = csv::ReaderBuilder::new();
            builder.delimiter(separator).flexible(true).trim(csv::Trim::All);
            let mut reader = builder.from_reader(text.as_bytes());
            Some((TimetableColumns::find(reader.headers().ok()?)?, reader))
        });
        opened.map(|(columns, reader)| Self::read_rows(shop, &columns, reader)).transpose()
    }

    /// The first of a workbook's sheets with a sequence. A later one that agrees may add the times.
    pub fn among(shop: &Shop, sheets: &[String]) -> Result<Self> {
        let mut found = sheets.iter().filter_map(|text| Self::parse(shop, text).transpose());
        let first =
            found.next().context("no sheet starts with the captions 'position' and 'job'")??;
        let names = |it: &Self| Vec::from_iter(it.items.iter().map(|item| item.name.clone()));
        match found.next() {
            Some(Ok(second)) if names(&second) == names(&first) && first.end.is_none() => {
                Ok(second)
            }
            Some(Ok(second)) if names(&second) != names(&first) => {
                warn("the workbook's sheets give different sequences, and the first was taken");
                Ok(first)
            }
            _ => Ok(first),
        }
    }

    fn read_rows(
        shop: &Shop,
        columns: &TimetableColumns,
        reader: csv::Reader<&[u8]>,
    ) -> Result<Self> {
        // A name that a spreadsheet would run as a formula was written with apostrophes.
        let names = shop.job_names().unwrap_or_default().iter();
        let spellings =
            names.clone().map(|it| (guard(it), it)).chain(names.map(|it| (it.clone(), it)));
        let names: HashMap<String, &String> = spellings.collect();
        let (mut placed, mut index_of, mut end) = (Vec::new(), HashMap::new(), None);
        for row in reader.into_records() {
            let row = row?;
            if row.iter().all(str::is_empty) {
                continue;
            }
            let cell = |column: usize| row.get(column).unwrap_or_default();
            let position: u64 = cell(columns.position).parse().ok().with_context(|| {
                format!(
                    "line {}: the position '{}' is not a whole number",
                    row.position().map_or(0, csv::Position::line),
                    cell(columns.position).escape_debug()
                )
            })?;
            let name = cell(columns.job);
            let name = names.get(name).map_or(name.strip_prefix('\'').unwrap_or(name), |it| it);
            let index = *index_of.entry((position, name.to_owned())).or_insert_with(|| {
                placed.push((position, GivenJob::new(name)));
                placed.len() - 1
            });
            let time = |column: Option<usize>| shop.parse(&cell(column?).replace(',', ".")).ok();
            if let (Some(start), Some(completion)) = (time(columns.start), time(columns.completion))
            {
                placed[index].1.times.push(completion.saturating_sub(start));
                end = end.max(Some(completion));
            }
        }
        placed.sort_by_key(|&(position, _)| position);
        Ok(Self { items: placed.into_iter().map(|(_, item)| item).collect(), end })
    }

    /// A timetable shows names where there are any, so they win over numbers.
    pub fn complete(&self, shop: &Shop, jobs_by: Option<JobsBy>) -> Result<Vec<usize>> {
        let has_no_name = || matching::count(&matching::by_name(shop, &self.items)) == 0;
        let numbered: Option<Vec<usize>> =
            matching::by_number(shop, &self.items).into_iter().collect();
        let sequence = match numbered {
            Some(sequence) if jobs_by.map_or_else(has_no_name, |by| by == JobsBy::Number) => {
                check_complete(shop, sequence)?
            }
            _ => complete_by_name(shop, &self.items)?,
        };
        let makespan = Schedule::new(shop.instance(), &sequence)?.cost(Objective::Makespan)?;
        if let Some(end) = self.end.filter(|&end| end != makespan) {
            note(&format!(
                "the timetable ends at {}, but with these times on the line '{}' its sequence ends at {}",
                shop.format(end),
                line::describe(shop.instance()),
                shop.format(makespan)
            ));
        }
        Ok(sequence)
    }
}
