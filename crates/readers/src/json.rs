//! flowblock's own instance format. Numbers are kept as text until scaled, so decimals stay exact.
//!
//! Version 2 adds the line: buffers, setups, weights, release dates and ready times. A file is
//! written as version 1 when it has none of them, and otherwise a reader of version 1 refuses it.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use crate::cells::{Decimal, Notation};
use crate::limits::{self, MAX_JSON_VALUES, check_setups, check_size};
use crate::{
    Accept, DecimalMark, Draft, Fault, Layout, Message, Place, Result, Unit, WrittenBuffers, clean,
    fault, fault_at, listed, quote, square_warning,
};

/// What the field `format` says.
pub const FORMAT: &str = "flowblock-instance";
/// The version of a file with only times, due dates and names.
pub const BARE_VERSION: u64 = 1;
/// The version of a file that describes the line too.
pub const LINE_VERSION: u64 = 2;
const FIELDS: &str = "format version name job_names machine_names family_names unit plan_start \
    times due_dates release_dates ready_times weights buffers families setups";
const NOTATION: Notation =
    Notation { shown: Some(DecimalMark::Point), customary: DecimalMark::Point };

type RawList<'a> = Option<Vec<&'a RawValue>>;

#[derive(Default, Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
struct File<'a> {
    name: Option<String>,
    job_names: Option<Vec<String>>,
    machine_names: Option<Vec<String>>,
    family_names: Option<Vec<String>>,
    unit: Option<Value>,
    plan_start: Option<String>,
    times: RawList<'a>,
    due_dates: RawList<'a>,
    release_dates: RawList<'a>,
    ready_times: RawList<'a>,
    weights: RawList<'a>,
    buffers: Option<&'a RawValue>,
    families: RawList<'a>,
    setups: Option<Vec<Vec<Vec<&'a RawValue>>>>,
}

pub(crate) fn is_json(content: &str) -> bool {
    // Past any comment or fence, so that those get a JSON error that points at them.
    let lines = content
        .lines()
        .map(str::trim_start)
        .skip_while(|line| line.is_empty() || line.starts_with(['/', '#', '`']));
    let mut symbols = lines.flat_map(str::chars).filter(|symbol| !symbol.is_whitespace());
    matches!([symbols.next(), symbols.next()], [Some('{'), _] | [Some('['), Some('[' | '{' | ']')])
}

/// The word that Python and others write for a value that is no number, if `line` has it at the
/// byte `column`, from 1. The parser stops within its first two letters, or at the sign.
fn not_a_number(line: &str, column: usize) -> Option<&str> {
    let is_at = |start: usize, word: &str| {
        line.get(start..start + word.len()).filter(|found| found.eq_ignore_ascii_case(word))
    };
    let words = ["NaN", "Infinity", "Inf", "None"];
    (column.saturating_sub(2)..=column)
        .find_map(|start| words.iter().find_map(|word| is_at(start, word)))
}

/// A file's text, which places the faults of its values.
#[derive(Clone, Copy)]
struct JsonText<'a>(&'a str);

impl<'a> JsonText<'a> {
    fn parse<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.0).map_err(|error| {
            let message = error.to_string();
            let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
            // The library counts bytes.
            let text = self.0.split('\n').nth(error.line().saturating_sub(1)).unwrap_or("");
            let column = text.char_indices().take_while(|&(at, _)| at < error.column()).count();
            let reason = match not_a_number(text, error.column()) {
                Some(word) => format!(
                    "{word} is no number in JSON; write null for a due date that is missing, and a number for anything else"
                ),
                None => format!("in JSON, {}", clean(reason)),
            };
            fault_at(error.line(), column.max(1), reason)
        })
    }

    fn place(self, value: &RawValue) -> Place {
        let before = &self.0[..value.get().as_ptr() as usize - self.0.as_ptr() as usize];
        let column = before.rsplit('\n').next().unwrap_or("").chars().count() + 1;
        Place { line: before.matches('\n').count() + 1, column }
    }

    fn fault(self, value: &RawValue, reason: impl Into<Message>) -> Fault {
        Fault::InFile(Some(self.place(value)), reason.into())
    }

    fn each<T>(
        self,
        cells: &[&RawValue],
        read: impl Fn(&str) -> Result<T, Message>,
    ) -> Result<Vec<T>> {
        cells.iter().map(|cell| read(cell.get()).map_err(|why| self.fault(cell, why))).collect()
    }

    fn amounts(self, cells: &[&RawValue], what: &str) -> Result<Vec<Decimal>> {
        self.each(cells, |cell| NOTATION.non_negative(cell, what))
    }

    /// The rows end to end, and their width.
    fn times(self, rows: &[&RawValue], by_machine: bool) -> Result<(Vec<Decimal>, usize)> {
        let (mut times, mut width) = (Vec::new(), None);
        let owner = if by_machine { "machine" } else { "job" };
        for &row in rows {
            let wanted =
                || format!("expected a list of one {owner}'s times, as in [[5, 12], [8, 2]]");
            let cells: Vec<&RawValue> =
                serde_json::from_str(row.get()).map_err(|_| self.fault(row, wanted()))?;
            let (expected, found) = (*width.get_or_insert(cells.len()), cells.len());
            let (jobs, machines) =
                if by_machine { (expected, rows.len()) } else { (rows.len(), expected) };
            check_size(jobs, machines, 0)?;
            if found != expected {
                let reason =
                    format!("expected {expected} times, as for the first {owner}, found {found}");
                return Err(self.fault(row, reason));
            }
            times.extend(self.amounts(&cells, "time")?);
        }
        Ok((times, width.ok_or_else(|| fault(limits::NO_JOB_OR_MACHINE))?))
    }

    fn setups(self, file: &File, draft: &mut Draft) -> Result<()> {
        let Some(tables) = &file.setups else { return Ok(()) };
        let first =
            tables.first().ok_or_else(|| fault("'setups' needs a table for each machine"))?;
        check_setups(tables.len(), first.len())?;
        // A single row may stand for all.
        let count = if let [row] = &first[..] { row.len() } else { first.len() };
        for table in tables {
            let rows = table.iter().map(|row| self.amounts(row, "setup time"));
            draft.setups.push(rows.collect::<Result<_>>()?);
        }
        let family = |cell: &str| match cell.parse::<usize>() {
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => Err(Message::from(format!(
                "expected a family from 1 to {count}, as the setups have, found {}",
                quote(cell)
            ))),
        };
        draft.families =
            file.families.as_ref().map(|cells| self.each(cells, family)).transpose()?;
        Ok(())
    }
}

fn buffers(field: &RawValue) -> WrittenBuffers {
    let spelled = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match serde_json::from_str(field.get()).unwrap_or_default() {
        Value::Array(list) => WrittenBuffers::Each(list.iter().map(spelled).collect()),
        value => WrittenBuffers::Line(spelled(&value)),
    }
}

pub(crate) fn read(content: &str, layout: Option<Layout>, accept: Accept) -> Result<Draft> {
    limits::check(1, content.matches(',').count(), MAX_JSON_VALUES, "values")?;
    let source = JsonText(content);
    let is_bare = content.trim_start().starts_with('[');
    let (file, mut warnings) = match is_bare {
        true => (File { times: source.parse()?, ..File::default() }, Vec::new()),
        false => object(source)?,
    };
    let (rows, by_machine) =
        (file.times.as_deref().unwrap_or_default(), layout == Some(Layout::MachineRows));
    let (times, width) = source.times(rows, by_machine)?;
    if is_bare && layout.is_none() && width == rows.len() && width > 1 {
        warnings.push(square_warning());
    }
    let due_date =
        |cell: &str| (cell != "null").then(|| NOTATION.number(cell, "due date")).transpose();
    let [due_dates, release_dates, ready_times, weights] =
        [&file.due_dates, &file.release_dates, &file.ready_times, &file.weights]
            .map(|it| it.as_deref().unwrap_or_default());
    let mut draft = Draft {
        times,
        rows: rows.len(),
        by_machine,
        due_dates: source.each(due_dates, due_date)?,
        release_dates: source.amounts(release_dates, "release date")?,
        ready_times: source.amounts(ready_times, "ready time")?,
        weights: source.each(weights, |cell| NOTATION.weight(cell))?,
        buffers: file.buffers.map(|field| (buffers(field), source.place(field))),
        ..Draft::default()
    };
    source.setups(&file, &mut draft)?;
    if file.families.is_some() && file.setups.is_none() {
        warnings.push("the field 'families' is ignored, since there are no 'setups'".into());
    }
    draft.name(file.job_names, file.machine_names);
    let facts = &mut draft.facts;
    facts.name = file.name.as_deref().map(clean);
    facts.family_names = file.family_names.map(|all| all.iter().map(|name| clean(name)).collect());
    facts.plan_start = file.plan_start;
    facts.unit = file.unit.as_ref().and_then(|unit| Unit::spelled(unit.as_str()?));
    if let (Some(unit), None) = (file.unit, facts.unit) {
        warnings.push(
            format!("the unit {} is not known, and is ignored", quote(&unit.to_string())).into(),
        );
    }
    accept(&mut draft)?;
    Ok(draft.warned(warnings))
}

/// The fields of a file of this format and a known version, and a warning for each unknown one.
fn object(source: JsonText<'_>) -> Result<(File<'_>, Vec<Message>)> {
    let fields: BTreeMap<String, &RawValue> = source.parse()?;
    let field = |name| fields.get(name).map(|value| value.get()).filter(|&value| value != "null");
    if let Some(format) = field("format").map(|it| it.trim_matches('"')).filter(|&it| it != FORMAT)
    {
        return Err(fault(format!("this file's format is {}, not an instance", quote(format))));
    }
    let is_known = |version: &str| matches!(version.parse(), Ok(BARE_VERSION..=LINE_VERSION));
    if let Some(version) = field("version").filter(|it| !is_known(it)).map(quote) {
        return Err(fault(format!(
            "this release reads version {BARE_VERSION} and version {LINE_VERSION} of the format, and the file has version {version}"
        )));
    }
    if !fields.contains_key("times") {
        let found = listed(fields.keys().map(|it| quote(it)));
        let found = if fields.is_empty() { "none" } else { &found };
        return Err(fault(format!(
            "the field 'times', with a list for each job, is missing; the file has {found}"
        )));
    }
    let unknown = fields.keys().filter(|field| !FIELDS.split(' ').any(|known| known == *field));
    let warning =
        |field: &String| format!("the field {} is not known, and is ignored", quote(field));
    Ok((source.parse()?, unknown.map(warning).map(Message::from).collect()))
}
