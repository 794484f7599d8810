//! Turning a table with one row per operation into one with a row per job.

use std::collections::HashMap;

use super::{
    caption::Caption,
    keys::{Key, Keys, is_constant, is_open},
    table::{Column, Table},
    vocabulary::Topic,
};
use crate::{
    formats::{
        Role,
        cells::{is_figure, progression},
        check_size, fault, listed, quote,
    },
    model::Result,
};

/// The table with a row per job and a column per machine.
pub fn pivoted<'a>(
    table: &Table<'a>,
    keys: &Keys<'a>,
    warnings: &mut Vec<String>,
) -> Result<Table<'a>> {
    let Keys { job, machine } = keys;
    check_size(job.values.len(), machine.values.len(), 0)?;
    let others = (0..table.columns.len()).filter(|&it| it != job.column && it != machine.column);
    let (steps, others): (Vec<usize>, Vec<usize>) = others.partition(|&index| {
        let column = &table.columns[index];
        is_open(column, &[Topic::Step]) && column.texts().all(|text| text.parse::<u64>().is_ok())
    });
    let time = time_column(table, &others, job)?;
    let rows = rows_by_job(keys)?;
    let route = route(keys, &rows, steps.first().map(|&index| &table.columns[index]), warnings)?;
    let names = &table.columns[job.column];
    let mut columns = vec![Column { given: Some(Role::Job), cells: job.values.clone(), ..*names }];
    let spread = |source: &Column<'a>, role: Role, columns: &mut Vec<Column<'a>>| {
        columns.extend(route.iter().map(|&stop| Column {
            heading: if role == Role::Time { machine.values[stop].text } else { source.heading },
            cells: rows.iter().map(|of_job| source.cells[of_job[stop]]).collect(),
            given: Some(role),
            ..*source
        }));
    };
    spread(&table.columns[time], Role::Time, &mut columns);
    for column in others.iter().filter(|&&index| index != time).map(|&index| &table.columns[index])
    {
        // A fact about a job may stand in all its rows, or only in one.
        let fact = |of_job: &Vec<usize>| {
            let cells = of_job.iter().map(|&row| column.cells[row]);
            let mut filled = cells.filter(|cell| !cell.text.is_empty());
            let first = filled.next().unwrap_or(column.cells[of_job[0]]);
            filled.all(|cell| cell.text == first.text).then_some(first)
        };
        if column.given == Some(Role::Setup) || is_open(column, &[Topic::Setup]) {
            spread(column, Role::Setup, &mut columns);
        } else if let Some(cells) = rows.iter().map(fact).collect() {
            columns.push(Column { cells, ..*column });
        } else if !(column.given == Some(Role::Ignore)
            || is_open(column, &[Topic::Id, Topic::Machine])
            || column.heading.is_empty())
        {
            warnings
                .push(format!("{} differs between a job's rows, and is ignored", column.title()));
        }
    }
    Ok(Table { columns, has_captions: true, unit: table.unit })
}

fn time_column(table: &Table, others: &[usize], job: &Key) -> Result<usize> {
    type Test<'t> = &'t dyn Fn(usize, &Column) -> bool;
    let tests: [Test; 4] = [
        &|_, column| column.given == Some(Role::Time),
        &|_, column| column.given.is_none() && column.caption.topic == Topic::Time,
        &|index, column| is_unexplained(column) && !is_constant(&Key::new(table, index), job),
        &|_, column| is_unexplained(column),
    ];
    let passing = |test: &Test| {
        Vec::from_iter(others.iter().copied().filter(|&index| test(index, &table.columns[index])))
    };
    match tests.iter().map(passing).find(|found| !found.is_empty()).as_deref() {
        Some(&[only]) => Ok(only),
        Some(several) => Err(fault(format!(
            "each row is an operation, and its time could be in {}; say which with --column time=CAPTION",
            listed(several.iter().map(|&index| table.columns[index].title()))
        ))),
        None => Err(fault(
            "each row is an operation, but no column of processing times was found; name one with --column time=CAPTION",
        )),
    }
}

fn is_unexplained(column: &Column) -> bool {
    column.given.is_none()
        && (!column.caption.is_certain || column.caption.topic == Topic::Process)
        && column.texts().any(is_figure)
        && !(column.number == 1 && progression(column.texts()).is_some())
}

/// The row of each job and machine.
fn rows_by_job(Keys { job, machine }: &Keys) -> Result<Vec<Vec<usize>>> {
    let mut rows: HashMap<(usize, usize), usize> = HashMap::new();
    let names = |of_job: usize, stop: usize| {
        (quote(job.values[of_job].text), quote(machine.values[stop].text))
    };
    for (row, (&of_job, &stop)) in job.of_row.iter().zip(&machine.of_row).enumerate() {
        if rows.insert((of_job, stop), row).is_some() {
            let (name, stop) = names(of_job, stop);
            return Err(job.values[of_job].fault(format!(
                "job {name} has two rows for machine {stop}; in a flow shop it visits each machine once"
            )));
        }
    }
    let row = |of_job: usize, stop: usize| {
        rows.get(&(of_job, stop)).copied().ok_or_else(|| {
            let (name, stop) = names(of_job, stop);
            job.values[of_job].fault(format!(
                "job {name} has no row for machine {stop}; add one with time 0 if it only passes through. Parallel machines are not modelled"
            ))
        })
    };
    let of_job = |of_job| (0..machine.values.len()).map(|stop| row(of_job, stop)).collect();
    (0..job.values.len()).map(of_job).collect()
}

/// The order of the machines: by the column of steps, or else as every job lists them.
fn route(
    Keys { job, machine }: &Keys,
    rows: &[Vec<usize>],
    steps: Option<&Column>,
    warnings: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let order_by = |rank: &dyn Fn(usize) -> Option<u64>| {
        let mut stops = Vec::from_iter(0..machine.values.len());
        stops.sort_by_key(|&stop| rank(stop));
        stops
    };
    let route_of = |of_job: &[usize]| {
        order_by(&|stop| match steps {
            Some(steps) => steps.cells[of_job[stop]].text.parse().ok(),
            None => Some(of_job[stop] as u64),
        })
    };
    let route = route_of(&rows[0]);
    let Some(other) = rows.iter().position(|of_job| route_of(of_job) != route) else {
        return Ok(route);
    };
    let number = |stop: usize| Caption::parse(machine.values[stop].text).number;
    if steps.is_none()
        && !job.of_row.is_sorted()
        && (0..route.len()).all(|stop| number(stop).is_some())
    {
        warnings.push(
            "the rows are in no order, so the machines were taken in that of their numbers".into(),
        );
        return Ok(order_by(&number));
    }
    let advice = if steps.is_none() {
        "; if the rows are only unsorted, number them in a column 'step'"
    } else {
        ""
    };
    Err(job.values[other].fault(format!(
        "job {} visits the machines in another order than job {}, so this is a job shop, not a flow shop{advice}",
        quote(job.values[other].text),
        quote(job.values[0].text)
    )))
}
