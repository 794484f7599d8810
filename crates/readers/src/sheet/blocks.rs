//! Empty rows and columns cut a sheet into blocks. Those that go on from each other are joined
//! again, the largest is the table, and the others are named.

use std::collections::BTreeSet;

use super::caption::{CORNERS, Caption, JOB_FACTS};
use super::{context::Sheet, vocabulary::Topic};
use crate::cells::{Kind, NO_STORED_VALUE, UNCALCULATED, is_error, is_figure, is_number};
use crate::grid::{Row, SAMPLE};
use crate::{Result, fault, listed, quote, sorting::set_of};

/// A block with captions counts this many times its figures.
const CAPTIONED: usize = 4;
/// With more runs of columns than this, the empty ones between them are only for looks.
const MOST_SIDE_BY_SIDE: usize = 64;

struct Block<'a> {
    rows: Vec<Row<'a>>,
    /// How many of them come before the first with figures.
    lead: usize,
    /// The columns in which its first rows have figures.
    columns: BTreeSet<usize>,
}

/// The rows of the sheet's table, with its titles and captions.
pub fn table_rows<'a>(sheet: &Sheet<'a>) -> Result<Vec<Row<'a>>> {
    let mut rows = Vec::from_iter(sheet.grid.rows());
    let is_hidden = |row: &Row| sheet.grid.hidden_lines.binary_search(&row.line).is_ok();
    if let Some(lines) = skip_times(&mut rows, is_hidden) {
        sheet.warn(format!("hidden rows are ignored, at line {lines}; show them if they count"));
    }
    sheet.warn_of_each(sheet.grid.note_on_merges());
    let is_comment =
        |row: &Row| row.cell(0).starts_with('#') && row.cell(0) != "#" && !is_error(row.cell(0));
    if !are_named_with_hashes(&rows, is_comment)
        && let Some(lines) = skip_times(&mut rows, is_comment)
    {
        sheet.warn(format!("a row of times that starts with # is skipped, at line {lines}; if it is a job, put an apostrophe before its name"));
    }
    if !rows.iter().any(|row| row.has_figures()) {
        let is_uncalculated = rows.iter().any(|row| row.filled().any(|cell| cell == UNCALCULATED));
        let none =
            "no rows of times were found; docs/formats.md shows the layouts that can be read";
        return Err(fault(if is_uncalculated { NO_STORED_VALUE } else { none }));
    }
    if starts_with_sizes(&rows) {
        rows.remove(0);
    }
    let table = largest(one_under_another(rows), sheet);
    Ok(largest(side_by_side(table), sheet).rows)
}

/// Removes the rows with figures that are `unwanted`, and lists their lines if there are any.
fn skip_times(rows: &mut Vec<Row>, unwanted: impl Fn(&Row) -> bool) -> Option<String> {
    let skipped = rows.extract_if(.., |row| unwanted(row) && row.has_figures());
    Some(listed(skipped.map(|row| row.line.to_string()))).filter(|lines| !lines.is_empty())
}

fn are_named_with_hashes(rows: &[Row], is_comment: impl Fn(&Row) -> bool) -> bool {
    let with_figures = rows.iter().filter(|row| row.has_figures());
    let (marked, others): (Vec<&Row>, Vec<&Row>) = with_figures.partition(|row| is_comment(row));
    others.is_empty()
        || (marked.iter().all(|row| is_number(&row.cell(0)[1..]))
            && (others.len() == 1 || !others.iter().all(|row| is_number(row.cell(0)))))
}

/// Whether the first row gives the numbers of jobs and machines.
fn starts_with_sizes(rows: &[Row]) -> bool {
    let sizes = Vec::from_iter(rows[0].filled().take(3).map(|cell| cell.parse::<usize>().ok()));
    let [Some(jobs), Some(machines)] = sizes[..] else { return false };
    let count = rows[1..].iter().filter(|row| row.has_figures()).count();
    let fits = |height, width: usize| {
        height == count && rows[1..].iter().all(|row| row.width() >= width.max(3))
    };
    count > 0 && (fits(jobs, machines) || fits(machines, jobs))
}

impl<'a> Block<'a> {
    fn new(rows: Vec<Row<'a>>) -> Self {
        let lead = rows.iter().take_while(|row| !row.has_figures()).count();
        Self {
            lead,
            columns: set_of(rows[lead..].iter().take(SAMPLE).flat_map(|row| row.figures())),
            rows,
        }
    }

    fn captions(&self) -> Option<Row<'a>> {
        let is_wide = |row: &Row| row.width() > 1 && 2 * row.width() > self.columns.len();
        self.rows[..self.lead].iter().copied().rfind(is_wide)
    }

    /// Whether there are captions over several rows and columns of figures.
    fn is_a_table(&self) -> bool {
        self.captions().is_some() && self.columns.len().min(self.rows.len() - self.lead) > 1
    }

    /// Whether a title speaks of setups, or the same names head the rows and the columns.
    fn holds_setups(&self) -> bool {
        let (head, body) = self.rows.split_at(self.lead);
        let is_from_to = |(captions, first): (Row, &Row)| {
            captions.filled().any(|it| it == first.label()) && !is_figure(first.label())
        };
        let is_title = |row: &&Row| body.first().is_some_and(|it| row.indent() <= it.indent());
        let mut titles = head.iter().take(SAMPLE).filter(is_title);
        titles.any(|row| Caption::parse(row.label()).is(&[Topic::Setup]))
            || self.captions().zip(body.first()).is_some_and(is_from_to)
    }

    /// Whether a title speaks of the times at which work starts or ends.
    fn holds_results(&self) -> bool {
        let titles = self.rows[..self.lead].iter().take(SAMPLE).filter(|row| row.width() == 1);
        let is_own =
            |row: &&Row| self.rows.get(self.lead).is_some_and(|it| row.indent() <= it.indent());
        let mut captions = titles.filter(is_own).map(|row| Caption::parse(row.label()));
        captions.any(|it| it.is(&[Topic::Start, Topic::Finish]) && it.mentions(Topic::Time))
    }

    /// Whether `next` is more rows of this table, perhaps under the same titles and captions again.
    fn goes_on_in(&self, next: &Self) -> bool {
        if next.holds_results() && !self.holds_results() {
            return false;
        }
        let lead = &next.rows[..next.lead];
        let has_gap = next.rows[..=next.lead].iter().any(|row| row.follows_gap);
        // A job's row may hold words too, and so may the families in a sheet with a row per machine.
        let is_captions = |row: &Row| {
            let is_text = |cell: &str| Kind::of(cell) == Kind::Text && !is_error(cell);
            let words =
                row.columns().filter(|it| self.columns.contains(it) && is_text(row.cell(*it)));
            let is_corner = || {
                Caption::parse(row.label()).is(&CORNERS)
                    || self.captions().is_some_and(|it| it.label() == row.label())
            };
            row.width() > 1 && words.count() > 0 && (has_gap || is_corner())
        };
        if lead.iter().any(is_captions) {
            return lead.iter().all(|&row| {
                self.rows[..self.lead].iter().take(SAMPLE).any(|own| own.repeats(row))
            });
        }
        let shared = 2 * self.columns.intersection(&next.columns).count();
        let is_under_captions =
            self.captions().is_some_and(|row| next.columns.last() < Some(&row.extent()));
        !has_gap
            || (shared > self.columns.len() && (shared > next.columns.len() || is_under_captions))
    }

    /// Whether `right`, beyond an empty column, has rows of its own rather than more on this one's.
    fn ends_before(&self, right: &Self) -> bool {
        let is_labelled =
            |block: &Self| block.rows.get(block.lead).is_some_and(|row| !is_figure(row.label()));
        let heads = &right.rows[..right.lead];
        let is_fact = |&column: &usize| {
            let facts = [Topic::Total, Topic::Measure, Topic::Quantity, Topic::Setup];
            heads
                .iter()
                .map(|row| Caption::parse(row.cell(column)))
                .any(|it| it.is(&JOB_FACTS) || it.is(&facts))
        };
        let is_corner = |row: Row| Caption::parse(row.label()).is(&[Topic::Job]);
        let starts_again = self.captions().zip(right.captions()).is_some_and(|(own, other)| {
            own.label() == other.label()
                || (is_corner(own) && is_corner(other) && is_labelled(self))
        });
        let has_no_captions =
            self.captions().is_some_and(|own| heads.iter().all(|it| it.line + 2 < own.line));
        let has_own_rows = is_labelled(right) && !right.columns.iter().all(is_fact);
        !self.columns.is_empty()
            && (starts_again
                || has_no_captions
                || right.rows.is_empty()
                || (has_own_rows && (is_labelled(self) || self.columns.len() > 1)))
    }
}

fn one_under_another(rows: Vec<Row<'_>>) -> Vec<Block<'_>> {
    let (mut blocks, mut lead) = (Vec::<Block>::new(), Vec::new());
    for run in
        rows.chunk_by(|row, next| row.has_figures() && next.has_figures() && !next.follows_gap)
    {
        lead.extend(run);
        if !run[0].has_figures() {
            continue;
        }
        let mut next = Block::new(std::mem::take(&mut lead));
        // A remark with a number may stand between two parts of the table.
        let reach = if blocks.last().is_some_and(Block::is_a_table) { 1 } else { 2 };
        if let Some(block) = blocks.iter_mut().rev().take(reach).find(|it| it.goes_on_in(&next)) {
            block.rows.extend(next.rows);
            continue;
        }
        if let Some(last) = blocks.last_mut() {
            let own = next.rows[..=next.lead].iter().position(|row| row.follows_gap).unwrap_or(0);
            last.rows.extend(next.rows.drain(..own));
            next.lead -= own;
        }
        blocks.push(next);
    }
    blocks.iter_mut().rev().take(1).for_each(|last| last.rows.append(&mut lead));
    blocks.into_iter().map(|block| Block::new(block.rows)).collect()
}

fn side_by_side(block: Block<'_>) -> Vec<Block<'_>> {
    let mut is_used = vec![false; block.rows.iter().map(|row| row.len()).max().unwrap_or(0)];
    let (head, body) = block.rows.split_at(block.lead);
    let rows =
        head.iter().rev().take(1).copied().chain(block.captions()).chain(body.iter().copied());
    rows.flat_map(Row::columns).for_each(|column| is_used[column] = true);
    let starts = (1..is_used.len()).filter(|&column| is_used[column] && !is_used[column - 1]);
    let bounds = Vec::from_iter(starts.take(MOST_SIDE_BY_SIDE).chain([is_used.len()]));
    let part = |columns, count| {
        let rows = block.rows.iter().take(count).map(|row| row.within(&columns));
        Block::new(rows.filter(|row| row.extent() > 0).collect())
    };
    let mut cuts = vec![0];
    for pair in bounds.windows(2) {
        let left = part(cuts[cuts.len() - 1]..pair[0], SAMPLE);
        cuts.extend(left.ends_before(&part(pair[0]..pair[1], SAMPLE)).then_some(pair[0]));
    }
    cuts.push(is_used.len());
    if cuts.len() == 2 {
        vec![block]
    } else {
        cuts.windows(2).map(|it| part(it[0]..it[1], usize::MAX)).collect()
    }
}

/// The largest block, or the first with the same captions as that.
fn largest<'a>(mut blocks: Vec<Block<'a>>, sheet: &Sheet) -> Block<'a> {
    let holds_no_times = |block: &Block| block.holds_setups() || block.holds_results();
    let has_times = blocks.iter().any(|block| block.is_a_table() && !holds_no_times(block));
    let size = |block: &Block| {
        let weight = if block.captions().is_some() { CAPTIONED } else { 1 };
        let figures = block.columns.len() * (block.rows.len() - block.lead);
        if has_times && holds_no_times(block) { 0 } else { weight * figures }
    };
    let best = (0..blocks.len()).rev().max_by_key(|&index| size(&blocks[index])).unwrap_or(0);
    let captions = blocks[best].captions();
    let is_twin =
        |block: &Block| block.captions().zip(captions).is_some_and(|(own, it)| own.repeats(it));
    let table = blocks.remove(
        blocks.iter().position(is_twin).filter(|&it| size(&blocks[it]) > 0).unwrap_or(best),
    );
    let left_out = blocks.iter().filter_map(|block| {
        let first = block.rows.first()?;
        let (place, label) = (first.placed(first.indent()).place(), quote(first.label()));
        Some(match block.captions().filter(|_| block.columns.len() > 1) {
            Some(_) => format!("a second table starts at {place} with {label}, and is ignored"),
            None => format!("the cells from {place}, which start with {label}, are outside the table, and are ignored"),
        })
    });
    sheet.warn_of_each(left_out);
    table
}
