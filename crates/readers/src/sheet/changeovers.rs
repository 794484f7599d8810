//! A table of setup times between families: a matrix, or a list of from, to and time.
//!
//! It holds for every machine, unless a column, or the corner of each matrix, names machines.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::caption::{Caption, without_unit, words};
use super::vocabulary::{Topic, fold};
use crate::cells::{Amount, Notation, Unit, is_blank, is_number};
use crate::{Choices, Fault, Result, fault, guard::unguarded, limits, listed, quote};
use crate::{Tables, grid::Cell, grid::Grid, grid::Row};

const FROM: &str = "from previous before von vorher de da desde anterior van 从";
const TO: &str = "to next after nach nachher a vers hasta para siguiente naar 到";

struct Changeover<'a> {
    /// A name that must be a machine's.
    machine: Option<Cell<'a>>,
    /// What stands over the time, or in its matrix's corner. It may name a machine or a unit.
    caption: &'a str,
    from: &'a str,
    to: &'a str,
    time: Cell<'a>,
}

pub struct Changeovers<'a> {
    entries: Vec<Changeover<'a>>,
    /// By key, each family's name, and whether it stands before a change and after one.
    families: BTreeMap<String, (&'a str, [bool; 2])>,
    notation: Notation,
    pub note_on_merges: Option<String>,
}

/// Says which of the two tables an error's place is in.
pub fn in_the_changeovers(error: Fault) -> Fault {
    fault(error.to_message().within("in the changeovers, "))
}

impl<'a> Changeovers<'a> {
    pub fn read(grid: &'a Grid, options: &Choices) -> Result<Self> {
        let width = grid.rows().map(Row::extent).max().unwrap_or(0);
        let rows = Vec::from_iter(grid.rows().skip_while(|row| row.extent() < width));
        let Some((&header, body)) = rows.split_first().filter(|(_, body)| !body.is_empty()) else {
            return Err(in_the_changeovers(fault(
                "no row of captions with rows of times under it was found",
            )));
        };
        let entries = list(header, body).unwrap_or_else(|| matrix(header, body));
        let times = entries.iter().map(|entry| entry.time.text);
        let notation = grid.notation.settled(options.decimal, times);
        let mut families = BTreeMap::new();
        for (side, name) in entries.iter().flat_map(|entry| [(0, entry.from), (1, entry.to)]) {
            families.entry(key(name)).or_insert((name, [false; 2])).1[side] = true;
        }
        let note_on_merges =
            grid.note_on_merges().map(|note| format!("in the changeovers, {note}"));
        Ok(Self { entries, families, notation, note_on_merges })
    }

    /// The names that stand only before a change, or only after one, such as a row "Start".
    fn one_sided(&self) -> impl Iterator<Item = &'a str> {
        self.families.values().filter(|(_, sides)| sides.contains(&false)).map(|it| it.0)
    }

    /// Whether the same names head the rows and the columns, which is never so for jobs and machines.
    pub fn is_evident(&self, sheet: &str) -> bool {
        let is_named = self.families.keys().any(|name| !is_number(name))
            || Caption::parse(sheet).topic == Topic::Setup;
        let odd = self.one_sided().count();
        is_named && self.families.len() > odd + 1 && 2 * odd <= self.families.len()
    }

    /// Says so if some times are for no change between two families, and none of `families` is theirs.
    pub fn doubt(&self, families: &[&str]) -> Option<String> {
        let families = HashSet::<String>::from_iter(families.iter().map(|name| key(name)));
        let unused = listed(self.one_sided().filter(|it| !families.contains(&key(it))).map(quote));
        (!unused.is_empty()).then(|| format!(
            "the changeovers for {unused} are not used: no job has such a family, and a setup before the first job or after the last is not modelled"
        ))
    }

    pub fn knows(&self, family: &str) -> bool {
        self.families.contains_key(&key(family))
    }

    /// The setups by machine, from and to, for these `families`.
    pub fn tables(&self, families: &[&str], machines: &[String]) -> Result<Tables<Amount>> {
        limits::check_setups(machines.len(), families.len())?;
        let indices: HashMap<String, usize> = families.iter().map(|it| key(it)).zip(0..).collect();
        let numbers = (1..=machines.len()).map(|number| number.to_string()).zip(0..);
        let names = machines.iter().map(|name| key(without_unit(name))).zip(0..);
        let numbers: HashMap<String, usize> = numbers.chain(names).collect();
        let mut given: HashMap<(Option<usize>, usize, usize), Amount> = HashMap::new();
        for entry in &self.entries {
            let number = |name: &str| numbers.get(&key(without_unit(name))).copied();
            let machine = number(entry.machine.map_or(entry.caption, |cell| cell.text));
            if let (Some(cell), None) = (entry.machine, machine) {
                return Err(cell.fault(format!("there is no machine {}", quote(cell.text))));
            }
            let [from, to] = [entry.from, entry.to].map(|name| indices.get(&key(name)));
            if let (Some(&from), Some(&to), false) = (from, to, is_blank(entry.time.text))
                && given.insert((machine, from, to), self.amount(entry)?).is_some()
            {
                let change = format!("from {} to {}", quote(entry.from), quote(entry.to));
                return Err(entry.time.fault(format!("this is a second time {change}")));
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
                fault(format!("there is no time {change}; type 0 if none is needed"))
            })
        };
        let all = || 0..families.len();
        let table = |machine| {
            all().map(|from| all().map(|to| setup(machine, from, to)).collect()).collect()
        };
        (0..machines.len()).map(table).collect()
    }

    fn amount(&self, entry: &Changeover) -> Result<Amount> {
        let (text, unit) = (entry.time.text, Caption::parse(entry.caption).unit);
        let number =
            || self.notation.non_negative(text, "setup time").map(|value| Amount { value, unit });
        let duration = Amount::parse(text, self.notation.mark(), unit.unwrap_or(Unit::Hour));
        duration.map_or_else(number, Ok).map_err(|reason| entry.time.fault(reason))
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
        machine: machine
            .map(|it| row.placed(it))
            .or((times.len() > 1).then(|| header.placed(column))),
        caption: header.cell(column),
        from: row.cell(from),
        to: row.cell(to),
        time: row.placed(column),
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
    let (mut entries, mut machine) = (Vec::new(), None);
    for &row in body {
        let is_header = row.extent() == header.extent()
            && (labels + 1..row.extent()).all(|it| row.cell(it) == header.cell(it));
        if is_header && !(is_number(row.cell(labels + 1)) && heads(header, row.cell(labels))) {
            (header, machine) = (row, None);
            continue;
        }
        if has_machines && !row.cell(indent).is_empty() {
            machine = Some(row.placed(indent));
        }
        entries.extend((labels + 1..row.len().min(header.extent())).map(|column| Changeover {
            machine,
            caption: header.cell(labels),
            from: row.cell(labels),
            to: header.cell(column),
            time: row.placed(column),
        }));
    }
    entries
}
