//! A table of setup times between families: a matrix, or a list of from, to and time.
//!
//! It holds for every machine, unless a column, or the corner of each matrix, names machines.

use std::collections::{HashMap, HashSet};

use super::{
    caption::{Caption, unguarded, without_unit, words},
    grid::{Cell, Grid, Row},
    vocabulary::{Topic, fold},
};
use crate::{
    formats::{
        DecimalMark,
        cells::{Amount, Notation, Unit, is_blank, is_number},
        check_setups, fault, quote,
    },
    model::{Error, Result},
};

const FROM: &str = "from previous before von vorher de da desde anterior van 从";
const TO: &str = "to next after nach nachher a vers hasta para siguiente naar 到";

struct Entry<'a> {
    /// A name that must be a machine's, or a caption that may be one.
    machine: Machine<'a>,
    from: &'a str,
    to: &'a str,
    time: Cell<'a>,
    unit: Option<Unit>,
}

#[derive(Clone, Copy)]
enum Machine<'a> {
    Named(Cell<'a>),
    Perhaps(&'a str),
}

pub struct Changeovers<'a> {
    entries: Vec<Entry<'a>>,
    families: HashSet<String>,
    notation: Notation,
}

/// Says which of the two tables an error's place is in.
fn placed(error: Error) -> Error {
    fault(format!("in the changeovers, {error}"))
}

impl<'a> Changeovers<'a> {
    pub fn read(grid: &'a Grid, decimal: Option<DecimalMark>) -> Result<Self> {
        let width = grid.rows().map(Row::extent).max().unwrap_or(0);
        let rows = Vec::from_iter(grid.rows().skip_while(|row| row.extent() < width));
        let Some((&header, body)) = rows.split_first().filter(|(_, body)| !body.is_empty()) else {
            return Err(placed(fault("no row of captions with rows of times under it was found")));
        };
        let entries = list(header, body).unwrap_or_else(|| matrix(header, body));
        let times = entries.iter().map(|entry| entry.time.text);
        let shown = decimal.or(grid.notation.shown).or_else(|| DecimalMark::shown_by(times));
        let families = entries.iter().flat_map(|entry| [entry.from, entry.to]).map(key).collect();
        Ok(Self { entries, families, notation: Notation { shown, ..grid.notation } })
    }

    /// Whether the same names head the rows and the columns, which is never so for jobs and machines.
    #[cfg(feature = "workbooks")]
    pub fn is_evident(&self, sheet: &str) -> bool {
        let side = |name: fn(&Entry<'a>) -> &'a str| {
            HashSet::<String>::from_iter(self.entries.iter().map(name).map(key))
        };
        let is_named = self.families.iter().any(|name| !is_number(name))
            || Caption::parse(sheet).topic == Topic::Setup;
        is_named && self.families.len() > 1 && side(|entry| entry.from) == side(|entry| entry.to)
    }

    pub fn knows(&self, family: &str) -> bool {
        self.families.contains(&key(family))
    }

    /// The setups by machine, from and to, for these `families`.
    pub fn tables(&self, families: &[&str], machines: &[String]) -> Result<Vec<Vec<Vec<Amount>>>> {
        check_setups(machines.len(), families.len())?;
        let indices =
            HashMap::<String, usize>::from_iter(families.iter().map(|it| key(it)).zip(0..));
        let mut numbers = HashMap::<String, usize>::from_iter(
            (0..machines.len()).map(|it| ((it + 1).to_string(), it)),
        );
        numbers.extend(machines.iter().map(|name| key(without_unit(name))).zip(0..));
        let mut given: HashMap<(Option<usize>, usize, usize), Amount> = HashMap::new();
        for entry in &self.entries {
            let number = |name: &str| numbers.get(&key(without_unit(name))).copied();
            let machine = match entry.machine {
                Machine::Perhaps(caption) => number(caption),
                Machine::Named(cell) => Some(number(cell.text).ok_or_else(|| {
                    placed(cell.fault(format!("there is no machine {}", quote(cell.text))))
                })?),
            };
            let (Some(&from), Some(&to)) =
                (indices.get(&key(entry.from)), indices.get(&key(entry.to)))
            else {
                continue;
            };
            if !is_blank(entry.time.text)
                && given.insert((machine, from, to), self.amount(entry)?).is_some()
            {
                let (from, to) = (quote(entry.from), quote(entry.to));
                return Err(placed(
                    entry.time.fault(format!("this is a second time from {from} to {to}")),
                ));
            }
        }
        let covered =
            HashSet::<Option<usize>>::from_iter(given.keys().map(|&(machine, ..)| machine));
        let setup = |machine: usize, from: usize, to: usize| {
            let found =
                given.get(&(Some(machine), from, to)).or_else(|| given.get(&(None, from, to)));
            let is_needed =
                from != to && (covered.contains(&Some(machine)) || covered.contains(&None));
            found.copied().or((!is_needed).then(Amount::default)).ok_or_else(|| {
                let (from, to) = (quote(families[from]), quote(families[to]));
                placed(fault(format!(
                    "there is no time from {from} to {to}; type 0 if none is needed"
                )))
            })
        };
        let all = || 0..families.len();
        let table = |machine| {
            all().map(|from| all().map(|to| setup(machine, from, to)).collect()).collect()
        };
        (0..machines.len()).map(table).collect()
    }

    fn amount(&self, entry: &Entry) -> Result<Amount> {
        let text = entry.time.text;
        match Amount::parse(text, self.notation.mark(), entry.unit.unwrap_or(Unit::Hour)) {
            Some(duration) => Ok(duration),
            None => (self.notation.non_negative(text, "setup time"))
                .map(|value| Amount { value, unit: entry.unit })
                .map_err(|reason| placed(entry.time.fault(reason))),
        }
    }
}

/// Names match whatever their case.
pub fn key(name: &str) -> String {
    unguarded(name).to_lowercase()
}

/// The entries under captions such as "From, To, Minutes" or "From, To, Saw, Drill".
fn list<'a>(header: Row<'a>, body: &[Row<'a>]) -> Option<Vec<Entry<'a>>> {
    let columns = || header.indent()..header.extent();
    let starting = |list: &str| {
        let is_listed = |word: &String| list.split(' ').any(|it| fold(it) == *word);
        columns().find(|&column| words(header.cell(column)).first().is_some_and(is_listed))
    };
    let (from, to) = (starting(FROM)?, starting(TO)?);
    // A family called A is no caption of a list.
    if body.iter().any(|row| key(row.cell(from)) == key(header.cell(to))) {
        return None;
    }
    let machine =
        columns().find(|&column| Caption::parse(header.cell(column)).is(&[Topic::Machine]));
    let is_time = |&column: &usize| {
        ![Some(from), Some(to), machine].contains(&Some(column))
            && !Caption::parse(header.cell(column)).is(&[Topic::Note])
    };
    let times = Vec::from_iter(columns().filter(is_time));
    let entry = |row: Row<'a>, column: usize| Entry {
        machine: match machine {
            Some(machine) => Machine::Named(row.placed(machine)),
            None if times.len() > 1 => Machine::Named(header.placed(column)),
            None => Machine::Perhaps(header.cell(column)),
        },
        from: row.cell(from),
        to: row.cell(to),
        time: row.placed(column),
        unit: Caption::parse(header.cell(column)).unit,
    };
    let entries = |&row: &Row<'a>| {
        Vec::from_iter(times.iter().filter(|&&it| it < row.len()).map(|&it| entry(row, it)))
    };
    Some(body.iter().flat_map(entries).collect())
}

/// The entries of one matrix or several, with the family before in the rows.
fn matrix<'a>(mut header: Row<'a>, body: &[Row<'a>]) -> Vec<Entry<'a>> {
    let indent = body.iter().map(|row| row.indent()).min().unwrap_or(0);
    let heads = |header: Row, name: &str| {
        (indent + 1..header.extent()).any(|it| key(header.cell(it)) == key(name))
    };
    let has_machines = Caption::parse(header.cell(indent)).is(&[Topic::Machine])
        && !heads(header, body[0].cell(indent));
    let labels = indent + usize::from(has_machines);
    let mut entries = Vec::new();
    let mut machine = Machine::Perhaps(header.cell(indent));
    for &row in body {
        let is_header = row.extent() == header.extent()
            && (labels + 1..row.extent()).all(|it| row.cell(it) == header.cell(it));
        if is_header && !(is_number(row.cell(labels + 1)) && heads(header, row.cell(labels))) {
            (header, machine) = (row, Machine::Perhaps(row.cell(indent)));
            continue;
        }
        if has_machines && !row.cell(indent).is_empty() {
            machine = Machine::Named(row.placed(indent));
        }
        let unit = Caption::parse(header.cell(labels)).unit;
        entries.extend((labels + 1..row.len().min(header.extent())).map(|column| Entry {
            machine,
            from: row.cell(labels),
            to: header.cell(column),
            time: row.placed(column),
            unit,
        }));
    }
    entries
}
