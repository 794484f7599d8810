//! Recognising a table with one row per operation, by the two columns that say which it is.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use super::table::{SheetColumn, SheetTable, grouped};
use super::{caption::Caption, vocabulary::Topic};
use crate::cells::{is_figure, progression};
use crate::{Flag, Layout, Message, Result, Role, fault, grid::Cell, grid::SAMPLE};

/// Keys are looked for by their values only in tables this narrow.
const WIDEST: usize = 8;
/// Fewer rows of bare numbers could pair off by chance.
const FEWEST_NUMBERED_ROWS: usize = 6;

/// A column's distinct values in the order met, and which of them each row has.
pub struct KeyColumn<'a> {
    pub column: usize,
    pub values: Vec<Cell<'a>>,
    pub of_row: Vec<usize>,
}

impl<'a> KeyColumn<'a> {
    /// An empty cell repeats the one above, as a merged cell does. Letter case does not count.
    pub fn new(table: &SheetTable<'a>, column: usize) -> Self {
        let mut above = None;
        let cells = table.columns[column].cells.iter().map(|&cell| {
            above = above.filter(|_| cell.text.is_empty()).or(Some(cell));
            above.unwrap_or(cell)
        });
        let (values, of_row) = grouped(cells, |cell| match cell.text.is_ascii() {
            true => cell.text.to_ascii_lowercase(),
            false => cell.text.to_lowercase().nfkc().collect(),
        });
        Self { column, values, of_row }
    }

    fn repeats(&self) -> bool {
        self.values.len() < self.of_row.len()
    }

    fn is_text(&self) -> bool {
        self.values.iter().all(|cell| !is_figure(cell.text))
    }

    /// Whether the values are names, or numbers such as 1, 2, 3 or 10, 20, 30.
    fn is_labels(&self) -> bool {
        let steps = progression(self.values.iter().map(|cell| cell.text));
        self.is_text() || matches!(steps, Some((_, 1) | (10, 10)))
    }

    /// Whether every pair of values comes exactly once.
    fn crosses(&self, other: &Self) -> bool {
        let mut seen = vec![false; self.of_row.len()];
        let mut pairs = self.of_row.iter().zip(&other.of_row);
        self.values.len().checked_mul(other.values.len()) == Some(seen.len())
            && pairs.all(|(a, b)| !std::mem::replace(&mut seen[a * other.values.len() + b], true))
    }

    fn names_machines(&self) -> bool {
        let names = self.values.iter().take(SAMPLE).map(|cell| Caption::parse(cell.text));
        2 * names.filter(|name| name.names_a_machine()).count() >= self.values.len().min(SAMPLE)
    }
}

pub struct Keys<'a> {
    pub job: KeyColumn<'a>,
    pub machine: KeyColumn<'a>,
}

/// The columns of the job and the machine, if the table has a row per operation.
pub fn find<'a>(table: &SheetTable<'a>) -> Result<Option<Keys<'a>>> {
    let indices = || 0..table.columns.len();
    let given = |role| table.columns.iter().position(|column| column.given == Some(role));
    let captioned =
        |topics: &'static [Topic]| indices().filter(move |&index| table.columns[index].is(topics));
    let machine = given(Role::Machine)
        .or_else(|| {
            // Of several, names win over numbers, and either over a value that never changes.
            captioned(&[Topic::Machine]).min_by_key(|&index| {
                let (column, first) = (&table.columns[index], table.columns[index].cells[0].text);
                (is_figure(first), column.texts().all(|text| text == first || text.is_empty()))
            })
        })
        .or_else(|| captioned(&[Topic::Step]).find(|&index| KeyColumn::new(table, index).is_text()))
        .or_else(|| captioned(&[Topic::Step]).next());
    if let Some(machine) = machine.map(|index| KeyColumn::new(table, index)) {
        let jobs = given(Role::Job).into_iter().chain(captioned(&[Topic::Job, Topic::Id]));
        let mut jobs = Vec::from_iter(jobs.take(WIDEST).map(|index| KeyColumn::new(table, index)));
        let times = indices().filter(|&index| table.columns[index].caption.topic == Topic::Time);
        let is_plain =
            given(Role::Machine).is_some() || (times.count() == 1 && table.columns.len() == 3);
        let best = (jobs.iter().position(|job| Some(job.column) == given(Role::Job)))
            .or_else(|| jobs.iter().position(|job| job.crosses(&machine) && machine.repeats()))
            .or_else(|| jobs.iter().position(|job| job.repeats() && machine.repeats()))
            .or((is_plain && !jobs.is_empty()).then_some(0));
        match best.map(|index| jobs.swap_remove(index)) {
            Some(job) if is_plain || job.repeats() => return Ok(Some(Keys { job, machine })),
            _ => {}
        }
    }
    let keys = by_values(table, machine, given(Role::Job));
    if keys.is_none() && given(Role::Machine).is_some() {
        let message = Message::from("the column of the jobs was not found");
        return Err(fault(message.proposing("name it with", [Flag::SomeColumn(Role::Job)])));
    }
    Ok(keys)
}

/// Two columns that hold every pair of their values once, whatever their captions.
fn by_values<'a>(
    table: &SheetTable<'a>,
    machine: Option<usize>,
    job: Option<usize>,
) -> Option<Keys<'a>> {
    let columns = &table.columns;
    let machines = columns.iter().filter(|column| column.caption.names_a_machine()).count();
    let repeats_early = |column: &SheetColumn| {
        let mut seen = HashSet::new();
        !column.texts().take(SAMPLE).all(|text| seen.insert(text))
    };
    if !(3..=WIDEST).contains(&columns.len()) || machines > 1 || !columns.iter().any(repeats_early)
    {
        return None;
    }
    let mut keys = Vec::from_iter((0..columns.len()).map(|index| KeyColumn::new(table, index)));
    // A name for every row shows that the rows are jobs, and so do several columns of times.
    if keys.iter().any(|key| {
        !key.repeats() && (key.is_text() || key.column == 0 && columns[0].caption.is(&[Topic::Job]))
    }) {
        return None;
    }
    let is_candidate = |key: &KeyColumn| {
        let column = &columns[key.column];
        let is_other = column.given.is_some_and(|role| !matches!(role, Role::Job | Role::Machine))
            || column.caption.is(&[Topic::Due, Topic::Release, Topic::Weight, Topic::Time]);
        key.values.len() > 1
            && !is_other
            && (key.is_labels() || (key.column == 0 && columns.len() == 3))
    };
    let pairs =
        (0..keys.len()).flat_map(|first| (first + 1..keys.len()).map(move |it| (first, it)));
    let (first, second) = pairs.into_iter().find(|&(first, second)| {
        let (first, second) = (&keys[first], &keys[second]);
        let is_telling =
            first.is_text() || second.is_text() || table.rows() >= FEWEST_NUMBERED_ROWS;
        let varies = |key: &&KeyColumn| {
            !key.is_labels() && !is_constant(key, first) && !is_constant(key, second)
        };
        // Under a caption that says so, names are the machines however many other columns vary.
        let lists_machines = |key: &KeyColumn| Some(key.column) == machine && key.is_text();
        is_telling
            && is_candidate(first)
            && is_candidate(second)
            && first.crosses(second)
            && (lists_machines(first)
                || lists_machines(second)
                || keys.iter().filter(varies).count() <= 1)
    })?;
    let (second, first) = (keys.swap_remove(second), keys.swap_remove(first));
    let evidence = |key: &KeyColumn| {
        let is_job = Some(key.column) == job || columns[key.column].caption.topic == Topic::Job;
        2 * (i32::from(Some(key.column) == machine) - i32::from(is_job))
            + i32::from(key.names_machines())
    };
    let is_unknown = evidence(&first) == evidence(&second);
    // A job's operations are usually listed together.
    let is_first_machine =
        if is_unknown { second.of_row.is_sorted() } else { evidence(&first) > evidence(&second) };
    let (job, machine) = if is_first_machine { (second, first) } else { (first, second) };
    if is_unknown {
        let (jobs, machines) = (&columns[job.column], &columns[machine.column]);
        let cause = format!(
            "the rows were read as operations, with {jobs} for the job and {machines} for the machine"
        );
        let proposals = [
            jobs.flag(Role::Job).joined(" ", machines.flag(Role::Machine)),
            Flag::Layout(Layout::JobRows).followed_by(" if each row is a job"),
        ];
        table.sheet.warn(Message::from(cause).proposing("settle it with", proposals));
    }
    Some(Keys { job, machine })
}

/// Whether rows that agree in `by` agree in `key`.
pub fn is_constant(key: &KeyColumn, by: &KeyColumn) -> bool {
    let mut seen = vec![None; by.values.len()];
    by.of_row.iter().zip(&key.of_row).all(|(&by, &value)| *seen[by].get_or_insert(value) == value)
}
