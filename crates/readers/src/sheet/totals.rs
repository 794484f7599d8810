//! Rows that are no jobs: totals, averages, remarks and the unused rows of a template.

use std::array::from_fn;

use super::caption::{Caption, mentions_total};
use super::{table::SheetColumn, table::SheetTable, vocabulary::Topic};
use crate::cells::{OTHER_SCALE, counts_up, estimate, is_blank, is_close, is_figure, is_rounded};
use crate::{DecimalMark, Result, Role, fault, quote};

/// With fewer other rows, a job's times could be their sums by chance.
const FEWEST_SUMMED: usize = 3;
/// How many rows at either end may hold something else than a job.
const MARGIN: usize = 5;
/// Sums are looked for in this many columns.
const MOST_SUMMED: usize = 12;
/// What a row may say of each machine.
const REMARKS: [Topic; 6] = [
    Topic::Unmodelled,
    Topic::Machine,
    Topic::Setup,
    Topic::Release,
    Topic::Measure,
    Topic::Quantity,
];

/// Drops the rows that are called totals. This needs no knowledge of the table's shape.
pub fn remove_named(table: &mut SheetTable) -> Result<()> {
    let is_total = |name| mentions_total(name) && Caption::parse(name).is(&[Topic::Total]);
    // Where each row is an operation, a job's total names no machine.
    let machines = table.columns.iter().skip(1).find(|column| column.is(&[Topic::Machine]));
    let holds_totals = |row: usize| {
        let (name, machine) = (label(table, row), machines.map(|it| it.cells[row].text));
        is_total(name)
            || machine.is_some_and(|it| is_total(it) || (it.is_empty() && mentions_total(name)))
    };
    let named = Vec::from_iter((0..table.rows()).map(holds_totals));
    let last = named.iter().rposition(|&is_total| is_total).filter(|&row| row >= FEWEST_SUMMED);
    if let Some(next) =
        last.map(|row| row + 1).filter(|&it| it < named.len() && it + MARGIN > named.len())
    {
        table.footer = Some(table.columns[0].cells[next].line)
            .filter(|&it| it != table.columns[0].cells[0].line);
    }
    drop_rows(table, &named, "holds totals, and is ignored")
}

/// Drops the rows that only their numbers or their place show to be no jobs, and doubts others.
pub fn remove_unnamed(table: &mut SheetTable) -> Result<()> {
    // One word, as in "Buffer", may as well be a job's name.
    let mut is_about_the_line = vec![false; table.rows()];
    for row in remarks(table) {
        let name = label(table, row);
        let caption = Caption::parse(name);
        is_about_the_line[row] = (name.contains(' ') || name.ends_with('s'))
            && caption.is(&REMARKS)
            && !caption.mentions(Topic::Job);
    }
    let what = "is ignored: parallel machines, rates and other facts about the line are not modelled; if it is a job, put an apostrophe before its name";
    drop_rows(table, &is_about_the_line, what)?;
    // Totals may stand under their rows or over them.
    for is_downwards in [true, false] {
        let what = "holds totals, and is ignored; if it is a job, give it a name with an apostrophe before it";
        drop_rows(table, &sums_among(table, is_downwards), what)?;
    }
    let (rows, remarks) = (table.rows(), remarks(table));
    for row in (0..rows).filter(|&row| row < MARGIN || row + MARGIN >= rows) {
        let (name, line) = (label(table, row), table.columns[0].cells[row].line);
        let is_footer = table.footer.is_some_and(|footer| line >= footer)
            || (row + 1 == rows && (mentions_total(name) || dwarfs_the_others(table, row)));
        if !name.is_empty() && !name.starts_with('\'') && (is_footer || remarks.contains(&row)) {
            let advice = "delete it if it is none, or put an apostrophe before its name";
            table.sheet.warn(format!("{} was read as a job; {advice}", quote(name)));
        }
    }
    Ok(())
}

/// The rows whose names speak of something else than a job: above the first or under the last, or
/// near there if several words say so.
fn remarks(table: &SheetTable) -> Vec<usize> {
    let is_remark = |&row: &usize| {
        let caption = Caption::parse(label(table, row));
        caption.is(&REMARKS) || caption.is(&[Topic::Due, Topic::Time])
    };
    let (top, bottom) = ((0..table.rows()).take(MARGIN), (0..table.rows()).rev().take(MARGIN));
    let near = top.clone().chain(bottom.clone());
    let near = near.filter(|&row| label(table, row).contains(' ')).filter(is_remark);
    top.take_while(is_remark).chain(bottom.take_while(is_remark)).chain(near).collect()
}

/// Drops the rows with no times, and those with only zeros and no name among rows that have one.
pub fn remove_idle(table: &mut SheetTable) -> Result<()> {
    let (times, names) = (table.having(Role::Time), table.having(Role::Job));
    let is_zero = |text: &str| is_blank(text) || estimate(text, DecimalMark::Point) == Some(0.0);
    let is_nameless = |row: usize| {
        names.iter().any(|it| {
            is_blank(it.cells[row].text)
                || (row > 0 && it.cells[row].text == "0" && !is_figure(it.cells[0].text))
        })
    };
    let is_idle = |row: usize| {
        let mut cells = times.iter().map(|column| column.cells[row].text);
        cells.clone().all(is_blank) || (is_nameless(row) && cells.all(is_zero))
    };
    let idle = Vec::from_iter((0..table.rows()).map(is_idle));
    let has_only_zeros = |&row: &usize| times.iter().all(|it| is_zero(it.cells[row].text));
    let zeros = (0..table.rows()).rev().take_while(has_only_zeros).filter(|&row| !idle[row]);
    if let (2.., Some(row @ 1..)) = (zeros.clone().count(), zeros.last()) {
        table.sheet.warn(format!(
            "the rows from {} on have only zeros, like a template's unused ones, but were read as jobs",
            times[0].cells[row].place()
        ));
    }
    drop_rows(table, &idle, "has no times, and is ignored")
}

/// The first text among a row's first cells.
fn label<'a>(table: &SheetTable<'a>, row: usize) -> &'a str {
    let cells = table.columns.iter().map(|column| column.cells[row].text);
    cells.take_while(|text| !is_figure(text)).find(|text| !text.is_empty()).unwrap_or("")
}

pub fn drop_rows(table: &mut SheetTable, is_dropped: &[bool], what: &str) -> Result<()> {
    let warning = |row: usize| {
        let [first, last] =
            [0, table.columns.len() - 1].map(|index| table.columns[index].cells[row]);
        // In a table that was turned, a row is one of the sheet's columns.
        match first.line != last.line && first.column == last.column {
            true => format!("column {} {what}", last.column + 1),
            false => format!("line {} {what}", first.line),
        }
    };
    if is_dropped.iter().all(|&it| it) {
        let cause = is_dropped.first().map_or("every column is hidden".to_owned(), |_| warning(0));
        return Err(fault(format!("no rows of times were found: {cause}")));
    }
    table.sheet.warn_of_each((0..table.rows()).filter(|&row| is_dropped[row]).map(warning));
    table.remove_rows(is_dropped);
    Ok(())
}

/// Whether each of the row's figures is on another scale than the rest of its column.
fn dwarfs_the_others(table: &SheetTable, row: usize) -> bool {
    let mark = table.sheet.mark();
    let mut verdicts = table.columns.iter().filter_map(|column| {
        let value = estimate(column.cells[row].text, mark)?;
        let mut others = column.texts().take(row).filter_map(|text| estimate(text, mark));
        Some(others.all(|other| OTHER_SCALE * other < value))
    });
    row >= FEWEST_SUMMED && verdicts.next() == Some(true) && verdicts.all(|dwarfs| dwarfs)
}

/// The rows that hold the sums of those since the last total or of all so far, or at the end their means.
fn sums_among(table: &SheetTable, is_downwards: bool) -> Vec<bool> {
    let (rows, columns) = (table.rows(), &table.columns[..table.columns.len().min(MOST_SUMMED)]);
    // The sum of only two rows may be chance, unless there are more totals.
    let (mut is_total, mut evidence) = (vec![false; rows], 0);
    // The number of rows and their sums, since the last total and in all.
    let [mut group, mut all] = [(0, [0.0; MOST_SUMMED]); 2];
    for step in 0..if counts_up(columns[0].texts()) { 0 } else { rows } {
        let (row, is_last) = (if is_downwards { step } else { rows - 1 - step }, step + 1 == rows);
        let value = |column: &SheetColumn| estimate(column.cells[row].text, table.sheet.mark());
        let values: [f64; MOST_SUMMED] =
            from_fn(|it| columns.get(it).and_then(value).unwrap_or(0.0));
        let holds = |(count, sums): (usize, [f64; MOST_SUMMED]), may_be_means: bool| {
            let is_mean =
                |value: f64, sum: f64| may_be_means && is_rounded(sum / count as f64, value);
            let filled = values.iter().zip(sums).filter(|it| *it.0 != 0.0);
            let matches =
                filled.clone().filter(|&(&it, sum)| is_close(it, sum) || is_mean(it, sum)).count();
            (matches, filled.count() - matches, count)
        };
        let has_fractions =
            columns.len() > FEWEST_SUMMED && values.iter().any(|it| it.fract() != 0.0);
        let is_suspect = || {
            let name = label(table, row);
            mentions_total(name) || (name.is_empty() && columns[0].cells[row].text.is_empty())
        };
        let varies = || {
            columns
                .iter()
                .any(|it| it.texts().any(|text| is_figure(text) && text != it.cells[row].text))
        };
        let may_be_means = is_last && (has_fractions || is_suspect()) && varies();
        // A sheet may put something else than a sum under its due dates.
        let is_sum = |(matches, misses, count): (usize, usize, usize)| match misses <= 1
            && matches > misses
        {
            true if is_suspect() => count > 1 || (mentions_total(label(table, row)) && misses == 0),
            true => count >= FEWEST_SUMMED && matches >= 2 + misses + usize::from(!is_last),
            false => false,
        };
        let is_sure = is_sum(holds(group, false)) || is_sum(holds(all, may_be_means));
        let is_likely = matches!(holds(group, false), (FEWEST_SUMMED.., 0, 2));
        is_total[row] = (is_sure || is_likely) && !label(table, row).starts_with('\'');
        evidence += usize::from(is_total[row]) * if is_sure { 2 } else { 1 };
        if is_total[row] {
            group = Default::default();
            continue;
        }
        for (count, sums) in [&mut group, &mut all] {
            *count += 1;
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
    }
    if evidence > 1 { is_total } else { vec![false; rows] }
}
