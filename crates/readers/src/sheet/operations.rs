//! Turning a table with one row per operation into one with a row per job.

use super::keys::{KeyColumn, Keys, is_constant};
use super::{
    caption::Caption, context::Sheet, table::SheetColumn, table::SheetTable, vocabulary::Topic,
};
use crate::cells::{is_figure, progression};
use crate::{
    Flag, Message, Result, Role, check_size, fault, grid::Cell, listed, quote,
    sorting::sort_indices, wording::job_shop,
};

/// For each machine, the table's row for one job, if it has one.
type Visits = [Option<u32>];

/// The table with a row per job and a column per machine.
pub fn pivoted<'a>(table: &SheetTable<'a>, keys: &Keys<'a>) -> Result<SheetTable<'a>> {
    let Keys { job, machine } = keys;
    check_size(job.values.len(), machine.values.len(), 0)?;
    let others = (0..table.columns.len()).filter(|&it| it != job.column && it != machine.column);
    let (steps, others): (Vec<usize>, Vec<usize>) = others.partition(|&index| {
        let column = &table.columns[index];
        column.is(&[Topic::Step]) && column.texts().all(|text| text.parse::<u64>().is_ok())
    });
    let time = time_column(table, &others, job)?;
    let rows = visits(keys, table.sheet)?;
    let jobs = || rows.chunks(machine.values.len());
    let route =
        route(keys, jobs(), steps.first().map(|&index| &table.columns[index]), table.sheet)?;
    let names = &table.columns[job.column];
    let mut columns =
        vec![SheetColumn { given: Some(Role::Job), cells: job.values.clone(), ..*names }];
    let spread = |source: &SheetColumn<'a>, role: Role, columns: &mut Vec<SheetColumn<'a>>| {
        let cell = |row: Option<u32>, name| {
            row.map_or(Cell { text: "0", ..name }, |row| source.cells[row as usize])
        };
        columns.extend(route.iter().map(|&stop| SheetColumn {
            heading: if role == Role::Time { machine.values[stop].text } else { source.heading },
            cells:
                jobs().zip(&job.values).map(|(visits, &name)| cell(visits[stop], name)).collect(),
            given: Some(role),
            ..*source
        }));
    };
    spread(&table.columns[time], Role::Time, &mut columns);
    for index in others.into_iter().filter(|&index| index != time) {
        let column = &table.columns[index];
        // A fact about a job may stand in all its rows, or only in one.
        let fact = |visits: &Visits| {
            let mut cells = visits.iter().flatten().map(|&row| column.cells[row as usize]);
            let first = cells.clone().find(|cell| !cell.text.is_empty()).or(cells.next())?;
            cells.all(|cell| cell.text == first.text || cell.text.is_empty()).then_some(first)
        };
        let only_labels = || match column.is(&[Topic::Machine]) {
            true => KeyColumn::new(table, index).of_row == machine.of_row,
            false => column.is(&[Topic::Id]) || (column.heading.is_empty() && column.number == 1),
        };
        if column.given == Some(Role::Setup) || column.is(&[Topic::Setup]) {
            spread(column, Role::Setup, &mut columns);
        } else if let Some(cells) = jobs().map(fact).collect() {
            columns.push(SheetColumn { cells, ..*column });
        } else if column.caption.topic == Topic::Unmodelled
            || (column.is(&[Topic::Machine]) && !only_labels())
        {
            table.sheet.warn(column.ignored("is not modelled"));
        } else if column.given != Some(Role::Ignore) && !only_labels() {
            table.sheet.warn(column.ignored("differs between a job's rows"));
        }
    }
    Ok(SheetTable { columns, has_captions: true, lists_machines: true, ..*table })
}

fn time_column(table: &SheetTable, others: &[usize], job: &KeyColumn) -> Result<usize> {
    type Test<'t> = &'t dyn Fn(usize, &SheetColumn) -> bool;
    let tests: [Test; 4] = [
        &|_, column| column.given == Some(Role::Time),
        &|_, column| column.given.is_none() && column.caption.topic == Topic::Time,
        &|index, column| is_unexplained(column) && !is_constant(&KeyColumn::new(table, index), job),
        &|_, column| is_unexplained(column),
    ];
    let passing = |test: &Test| {
        Vec::from_iter(others.iter().copied().filter(|&index| test(index, &table.columns[index])))
    };
    let (cause, words) = match tests.iter().map(passing).find(|it| !it.is_empty()).as_deref() {
        Some(&[only]) => return Ok(only),
        Some(several) => {
            let columns = listed(several.iter().map(|&index| table.columns[index].to_string()));
            (format!("and its time could be in {columns}"), "say which with")
        }
        None => ("but no column of processing times was found".to_owned(), "name one with"),
    };
    let message = Message::from(format!("each row is an operation, {cause}"));
    Err(fault(message.proposing(words, [Flag::SomeColumn(Role::Time)])))
}

fn is_unexplained(column: &SheetColumn) -> bool {
    column.given.is_none()
        && (!column.caption.is_certain || column.caption.topic == Topic::Process)
        && column.caption.topic != Topic::Unmodelled
        && column.texts().any(is_figure)
        && !(column.number == 1 && progression(column.texts()).is_some())
}

/// Each job's visits, end to end. A job may skip machines, if some job shows the whole line.
fn visits(Keys { job, machine }: &Keys, sheet: &Sheet) -> Result<Vec<Option<u32>>> {
    let (width, count) = (machine.values.len(), job.of_row.len());
    let mut rows = vec![None; job.values.len() * width];
    let blame = |at: usize, has: &str| {
        let (name, stop) = (job.values[at / width], quote(machine.values[at % width].text));
        (name, format!("job {} has {has} for machine {stop}", quote(name.text)))
    };
    for (row, at) in
        job.of_row.iter().zip(&machine.of_row).map(|(job, stop)| job * width + stop).enumerate()
    {
        if rows[at].replace(row as u32).is_some() {
            let (name, cause) = blame(at, "two rows");
            return Err(name.fault(cause + "; in a flow shop it visits each machine once"));
        }
    }
    if let Some((name, cause)) = rows.iter().position(Option::is_none).map(|at| blame(at, "no row"))
    {
        let advice =
            "add one with time 0 if it only passes through. Parallel machines are not modelled";
        if rows.len() > 2 * count || rows.chunks(width).all(|visits| visits.contains(&None)) {
            return Err(name.fault(format!("{cause}; {advice}")));
        }
        let missing = rows.len() - count;
        sheet.warn(format!(
            "{cause}, and the missing times, {missing} in all, were read as 0; {advice}"
        ));
    }
    Ok(rows)
}

/// The order of the machines: by the column of steps, or else as every job lists them.
fn route<'v>(
    Keys { job, machine }: &Keys,
    mut jobs: impl Iterator<Item = &'v Visits> + Clone,
    steps: Option<&SheetColumn>,
    sheet: &Sheet,
) -> Result<Vec<usize>> {
    let rank = |row: u32| {
        steps.map_or(Some(row.into()), |it| it.cells[row as usize].text.parse::<u64>().ok())
    };
    let (first, whole) =
        jobs.clone().enumerate().find(|it| !it.1.contains(&None)).unwrap_or_default();
    let mut route = Vec::from_iter(0..whole.len());
    sort_indices(&mut route, |stop| whole[stop].map(rank));
    let strays =
        |visits: &Visits| !route.iter().filter_map(|&stop| visits[stop]).map(rank).is_sorted();
    let Some(other) = jobs.position(strays) else { return Ok(route) };
    let number = |stop: usize| Caption::parse(machine.values[stop].text).number;
    if steps.is_none()
        && !job.of_row.is_sorted()
        && (0..route.len()).all(|stop| number(stop).is_some())
    {
        sheet.warn("the rows are in no order, so the machines were taken in that of their numbers");
        sort_indices(&mut route, number);
        return Ok(route);
    }
    let advice =
        steps.map_or("; if the rows are only unsorted, number them in a column 'step'", |_| "");
    let [name, model] = [other, first].map(|it| quote(job.values[it].text));
    Err(job.values[other].fault(job_shop(name, model) + advice))
}
