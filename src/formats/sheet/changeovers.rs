//! A table of setup times between families: a matrix, or a list of from, to and time.
//!
//! It holds for every machine, unless a column, or the corner of each matrix, names machines.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::caption::{Caption, without_unit, words};
use super::vocabulary::{Topic, fold};
use crate::formats::cells::{Amount, Notation, Unit, is_blank, is_number};
use crate::formats::grid::{Cell, Grid, Row};
use crate::formats::{Choices, fault, guard::unguarded, limits, listed, quote};
use crate::model::{Error, Result};

const FROM: &str = "from previous before von vorher de da desde anterior van 从";
const TO: &str = "to next after nach nachher a vers hasta para siguiente naar 到";

struct Changeover<'a> {
    /// A name that must be a machine's, or a caption that may be one.
    machine: Owner<'a>,
    from: &'a str,
    to: &'a str,
    time: Cell<'a>,
    unit: Option<Unit>,
}

#[derive(Clone, Copy)]
enum Owner<'a> {
    Named(Cell<'a>),
    Perhaps(&'a str),
}

pub struct Changeovers<'a> {
    entries: Vec<Changeover<'a>>,
    families: HashSet<String>,
    notation: Notation,
}

/// Says which of the two tables an error's place is in.
fn placed(error: Error) -> Error {
    fault(format!("in the changeovers, {error}"))
}

impl<'a> Changeovers<'a> {
    pub fn read(grid: &'a Grid, options: &Choices) -> Result<Self> {
        let width = grid.rows().map(Row::extent).max().unwrap_or(0);
        let rows = Vec::from_iter(grid.rows().skip_while(|row| row.extent() < width));
        let Some((&header, body)) = rows.split_first().filter(|(_, body)| !body.is_empty()) else {
            return Err(placed(fault("no row of captions with rows of times under it was found")));
        };
        let entries = list(header, body).unwrap_or_else(|| matrix(header, body));
        let times = entries.iter().map(|entry| entry.time.text);
        let notation = grid.notation.settled(options.decimal, times);
        let families = entries.iter().flat_map(|entry| [entry.from, entry.to]).map(key).collect();
        Ok(Self { entries, families, notation })
    }

    /// The names that stand only before a change, or only after one, such as a row "Start".
    fn one_sided(&self) -> Vec<&'a str> {
        let [from, to] = [true, false].map(|is_from| {
            let names =
                self.entries.iter().map(|entry| if is_from { entry.from } else { entry.to });
            BTreeMap::from_iter(names.map(|name| (key(name), name)))
        });
        let lacking =
            |(name, _): &(&String, _)| !from.contains_key(*name) || !to.contains_key(*name);
        from.iter().chain(&to).filter(lacking).map(|(_, &name)| name).collect()
    }

    /// Whether the same names head the rows and the columns, which is never so for jobs and machines.
    pub fn is_evident(&self, sheet: &str) -> bool {
        let is_named = self.families.iter().any(|name| !is_number(name))
            || Caption::parse(sheet).topic == Topic::Setup;
        let odd = self.one_sided().len();
        is_named && self.families.len() > odd + 1 && 2 * odd <= self.families.len()
    }

    /// Says so if some times are for no change between two families, and none of `families` is theirs.
    pub fn doubt(&self, families: &[&str]) -> Option<String> {
        let families = HashSet::<String>::from_iter(families.iter().map(|name| key(name)));
        let mut unused = self.one_sided();
        unused.retain(|name| !families.contains(&key(name)));
        (!unused.is_empty()).then(|| format!(
            "the changeovers for {} are not used: no job has such a family, and a setup before the first job or after the last is not modelled",
            listed(unused.into_iter().map(quote))
        ))
    }

    pub fn knows(&self, family: &str) -> bool {
        self.families.contains(&key(family))
    }

    /// The setups by machine, from and to, for these `families`.
    pub fn tables(&self, families: &[&str], machines: &[String]) -> Result<Vec<Vec<Vec<Amount>>>> {
        limits::check_setups(machines.len(), families.len())?;
        let indices: HashMap<String, usize> = families.iter().map(|it| key(it)).zip(0..).collect();
        let numbers = (1..=machines.len()).map(|number| number.to_string()).zip(0..);
        let names = machines.iter().map(|name| key(without_unit(name))).zip(0..);
        let numbers: HashMap<String, usize> = numbers.chain(names).collect();
        let mut given: HashMap<(Option<usize>, usize, usize), Amount> = HashMap::new();
        for entry in &self.entries {
            let number = |name: &str| numbers.get(&key(without_unit(name))).copied();
            let machine = match entry.machine {
                Owner::Perhaps(caption) => number(caption),
                Owner::Named(cell) => Some(number(cell.text).ok_or_else(|| {
                    placed(cell.fault(format!("there is no machine {}", quote(cell.text))))
                })?),
            };
            let [from, to] = [entry.from, entry.to].map(|name| indices.get(&key(name)));
            if let (Some(&from), Some(&to), false) = (from, to, is_blank(entry.time.text))
                && given.insert((machine, from, to), self.amount(entry)?).is_some()
            {
                let change = format!("from {} to {}", quote(entry.from), quote(entry.to));
                return Err(placed(entry.time.fault(format!("this is a second time {change}"))));
            }
        }
        let covered: HashSet<_> = given.keys().map(|&(machine, ..)| machine).collect();
        let setup = |machine: usize, from: usize, to: usize| {
            let found =
                given.get(&(Some(machine), from, to)).or_else(|| given.get(&(None, from, to)));
            let is_needed =
                from != to && (covered.contains(&Some(machine)) || covered.contains(&None));
            found.copied().or((!is_needed).then(Amount::default)).ok_or_else(|| {
                let change = format!("from {} to {}", quote(families[from]), quote(families[to]));
                placed(fault(format!("there is no time {change}; type 0 if none is needed")))
            })
        };
        let all = || 0..families.len();
        let table = |machine| {
            all().map(|from| all().map(|to| setup(machine, from, to)).collect()).collect()
        };
        (0..machines.len()).map(table).collect()
    }

    fn amount(&self, entry: &Changeover) -> Result<Amount> {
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
fn list<'a>(header: Row<'a>, body: &[Row<'a>]) -> Option<Vec<Changeover<'a>>> {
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
    let entry = |row: Row<'a>, column: usize| Changeover {
        machine: match machine {
            Some(machine) => Owner::Named(row.placed(machine)),
            None if times.len() > 1 => Owner::Named(header.placed(column)),
            None => Owner::Perhaps(header.cell(column)),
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
fn matrix<'a>(mut header: Row<'a>, body: &[Row<'a>]) -> Vec<Changeover<'a>> {
    let indent = body.iter().map(|row| row.indent()).min().unwrap_or(0);
    let heads = |header: Row, name: &str| {
        (indent + 1..header.extent()).any(|it| key(header.cell(it)) == key(name))
    };
    let has_machines = Caption::parse(header.cell(indent)).is(&[Topic::Machine])
        && !heads(header, body[0].cell(indent));
    let labels = indent + usize::from(has_machines);
    let mut entries = Vec::new();
    let mut machine = Owner::Perhaps(header.cell(indent));
    for &row in body {
        let is_header = row.extent() == header.extent()
            && (labels + 1..row.extent()).all(|it| row.cell(it) == header.cell(it));
        if is_header && !(is_number(row.cell(labels + 1)) && heads(header, row.cell(labels))) {
            (header, machine) = (row, Owner::Perhaps(row.cell(indent)));
            continue;
        }
        if has_machines && !row.cell(indent).is_empty() {
            machine = Owner::Named(row.placed(indent));
        }
        let unit = Caption::parse(header.cell(labels)).unit;
        entries.extend((labels + 1..row.len().min(header.extent())).map(|column| Changeover {
            machine,
            from: row.cell(labels),
            to: header.cell(column),
            time: row.placed(column),
            unit,
        }));
    }
    entries
}
