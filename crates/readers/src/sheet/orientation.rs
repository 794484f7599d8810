//! Whether the rows of a table are its jobs or its machines.

use super::caption::{CORNERS, Caption, JOB_FACTS};
use super::{table::SheetColumn, table::SheetTable, vocabulary::Topic};
use crate::cells::{counts_up, estimate, is_figure};
use crate::{
    Flag, Message, Result, Role, fault, grid::Cell, grid::SAMPLE, quote, sorting::sort_indices_by,
};

/// A table is turned from this much evidence. With less but some, it gets a warning.
const ENOUGH: i32 = 2;
/// Names such as M1, M2, M3 or Saw, Drill, Paint.
const MACHINE_NAMES: i32 = 3;
/// Names such as J1, J2, J3, or among them one such as Due.
const JOB_NAMES: i32 = 2;

/// The column that names the rows: the first with text, or else one whose caption says so.
fn label_column(table: &SheetTable) -> Option<usize> {
    let has_text = |column: &SheetColumn| {
        2 * column.texts().filter(|text| !text.is_empty() && !is_figure(text)).take(SAMPLE).count()
            > column.cells.len().min(SAMPLE)
    };
    let first = table.columns.first()?;
    let is_labels = first.caption.is(&CORNERS)
        || (table.has_captions && (first.heading.is_empty() || counts_up(first.texts())));
    let is_numbering = counts_up(first.texts()) && first.caption.topic != Topic::Job;
    match table.columns.get(1) {
        _ if has_text(first) => Some(0),
        Some(second) if has_text(second) && is_numbering => Some(1),
        Some(second) if first.is(&[Topic::Step]) && second.is(&[Topic::Machine]) => Some(1),
        _ if is_labels => Some(0),
        _ => table.columns.iter().position(|it| it.caption.is(&[Topic::Machine]) && has_text(it)),
    }
}

/// How strongly `names` are those of machines, or if negative of jobs.
fn machine_evidence(names: &[Caption]) -> i32 {
    let most = |test: fn(&Caption) -> bool| {
        let count = names.iter().filter(|name| test(name)).count();
        count > 0 && 2 * count >= names.len() && count >= names.len().min(2)
    };
    // Screws are called M6 and M8, but machines count from the start.
    let starts = names
        .iter()
        .any(|name| name.topic == Topic::Process || matches!(name.number, Some(0 | 1 | 10)));
    let facts = JOB_NAMES * i32::from(names.iter().any(|name| name.is(&JOB_FACTS)));
    if most(|name| name.names_a_machine() && (name.is_certain || name.number.is_some())) {
        facts + if starts { MACHINE_NAMES } else { 1 }
    } else if most(|name| name.topic == Topic::Job && name.is_certain && name.number.is_some()) {
        facts - JOB_NAMES
    } else {
        facts
    }
}

/// What the first caption says of the rows. In "Job \ Machine" its first word is theirs.
fn corner_evidence(corner: &str) -> i32 {
    let parts: Vec<&str> = corner.split(['\\', '/', '|']).collect();
    let caption = Caption::parse(parts[0]);
    match caption.topic {
        _ if !caption.is_certain || caption.number.is_some() => 0,
        // People write the two words in either order.
        Topic::Machine if parts.len() > 1 => 1,
        Topic::Machine => ENOUGH,
        Topic::Step => 1,
        // Textbooks put "Job" before the row of the jobs' numbers.
        Topic::Job | Topic::Id if parts.len() == 1 => -1,
        _ => 0,
    }
}

/// Whether the rows are machines, by the names along both sides.
pub fn has_machine_rows(table: &SheetTable) -> bool {
    let Some(index) = label_column(table) else { return false };
    let labels = &table.columns[index];
    // A guarded name is a job's here, and a machine's among the captions.
    let name =
        |text: &str| if text.starts_with('\'') { Caption::default() } else { Caption::parse(text) };
    let rows = Vec::from_iter(labels.texts().take(SAMPLE).map(name));
    let others = || table.columns.iter().filter(|column| column.number != labels.number);
    let captions = Vec::from_iter(others().map(|column| column.caption));
    let signs =
        [corner_evidence(labels.heading), machine_evidence(&rows), -machine_evidence(&captions)];
    let is_word = |name: &str| name.chars().count() > 1 && !name.contains(char::is_numeric);
    let has_only_words = labels.texts().take(SAMPLE).all(|name| !is_figure(name))
        && others().all(|column| {
            (is_word(column.heading) && !column.caption.names_a_machine())
                || is_figure(column.heading)
        });
    // Lines with more machines than jobs are rare.
    let is_wide = captions.len() > table.rows()
        && signs.iter().all(|&sign| sign >= 0)
        && (signs != [0; 3] || has_only_words);
    let evidence = signs.iter().sum::<i32>() + i32::from(is_wide);
    if (1..ENOUGH).contains(&evidence) {
        let first = quote(labels.cells[0].text);
        let cause = format!("the rows, from {first}, were read as jobs, but may be machines");
        table.sheet.warn(Message::from(cause).proposing("say which with", Flag::EITHER_WAY_ROUND));
    }
    evidence >= ENOUGH
}

/// The table with a row for each of its columns of figures.
pub fn transposed<'a>(mut table: SheetTable<'a>) -> Result<SheetTable<'a>> {
    let index = label_column(&table);
    let labels = index.map(|index| table.columns.remove(index));
    // The machines' numbers may stand before their names, and a column of steps anywhere.
    let is_numbered = index == Some(1) && counts_up(table.columns[0].texts());
    let is_steps = |it: &SheetColumn| it.is(&[Topic::Step]) && it.texts().any(is_figure);
    let mut route = Vec::from_iter(0..table.rows());
    if is_numbered && !is_steps(&table.columns[0]) {
        table.columns.remove(0);
    }
    if let Some(steps) = table.columns.iter().position(is_steps).map(|at| table.columns.remove(at))
    {
        let step =
            |row: usize| estimate(steps.cells[row].text, table.sheet.mark()).unwrap_or(f64::MAX);
        sort_indices_by(&mut route, &|first, second| step(first).total_cmp(&step(second)));
    }
    let mut jobs = table.columns;
    jobs.retain(|column| {
        let facts = [Topic::Measure, Topic::Quantity, Topic::Unmodelled, Topic::Machine];
        let is_job = column.texts().any(is_figure)
            && !column.caption.is(&facts)
            && !column.caption.is(&[Topic::Release, Topic::Setup]);
        let cause = if column.caption.is(&facts) { "is not modelled" } else { "is no job" };
        table.sheet.warn_of_each((!is_job).then(|| column.ignored(cause)));
        is_job
    });
    if jobs.is_empty() {
        return Err(fault("no column of times was found"));
    }
    let unit = jobs.iter().find_map(|job| job.caption.unit);
    if let Some(other) = jobs.iter().find(|job| job.caption.unit.is_some_and(|it| Some(it) != unit))
    {
        return Err(fault(format!("{other} has a unit of its own; write it in each cell")));
    }
    let mut columns = Vec::new();
    if table.has_captions {
        let names = jobs.iter().map(|job| Cell { text: job.heading, ..job.cells[0] }).collect();
        columns.push(SheetColumn { given: Some(Role::Job), ..SheetColumn::new("", 1, names) });
    }
    for row in route {
        let heading = labels.as_ref().map_or("", |labels| labels.cells[row].text);
        let cells = jobs.iter().map(|job| job.cells[row]).collect();
        columns.push(SheetColumn::new(heading, columns.len() + 1, cells));
    }
    let corner = labels.as_ref().and_then(|labels| labels.caption.unit);
    let unit = unit.or(corner).or(table.unit);
    Ok(SheetTable { columns, has_captions: labels.is_some(), unit, footer: None, ..table })
}
