//! Which rows hold the captions, and what they say of each column. Captions may be numbers, and so
//! look like a job.

use std::ops::Range;

use super::caption::{CORNERS, Caption, JOB_FACTS, unit_in};
use super::{context::Sheet, table::tally, vocabulary::Topic};
use crate::cells::{Unit, counts_up, is_blank, is_figure, is_number, is_other_unit, progression};
use crate::grid::{Row, SAMPLE};
use crate::{Flag, Layout, Message};

/// At most this many rows above the widest, and as many below it, add to the captions.
const MOST_LEVELS: usize = 3;
/// Words over or under a machine's name that add nothing to it.
const GENERAL: [Topic; 4] = [Topic::Time, Topic::Machine, Topic::Step, Topic::Job];
/// Words there which say that the column is not that machine's times.
const TELLING: [Topic; 8] = [
    Topic::Setup,
    Topic::Unmodelled,
    Topic::Measure,
    Topic::Quantity,
    Topic::Due,
    Topic::Release,
    Topic::Start,
    Topic::Finish,
];
/// Captions that, like the facts about a job, need nothing from the rows around them.
const WHOLE: [Topic; 5] = [Topic::Job, Topic::Id, Topic::Total, Topic::Quantity, Topic::Measure];
/// Operations are often numbered 10, 20, 30.
const IN_TENS: Option<(u64, u64)> = Some((10, 10));
/// Fewer times than this could count up by chance.
const FEWEST_COUNTED: usize = 3;
const LEAST_CODE: u64 = 100;

pub struct Header<'a> {
    /// Its rows among the table's.
    pub rows: Range<usize>,
    /// The widest of them.
    pub main: Row<'a>,
    /// For each column, its name and what is said of it.
    pub captions: Vec<(String, Caption)>,
}

/// What one row of a header has over one column.
#[derive(Clone, Copy, Default)]
struct Tier<'a> {
    text: &'a str,
    caption: Caption,
    /// Whether the text stands further left, and spans this column.
    is_spread: bool,
}

/// What a cell of `row` says. Where it also comes with "max", its "min" is the minimum and no unit.
pub fn caption_in(row: Row, column: usize) -> Caption {
    let plain = |text: &str| text.trim_end_matches('.').to_lowercase();
    let twin = plain(row.cell(column)).strip_suffix("min").map(|stem| format!("{stem}max"));
    let has_twin = twin.is_some_and(|twin| row.filled().take(SAMPLE).any(|it| plain(it) == twin));
    let mut caption = Caption::parse(row.cell(column));
    caption.unit.take_if(|_| has_twin);
    caption
}

impl<'a> Header<'a> {
    fn new(rows: &[Row<'a>], index: usize) -> Self {
        let main = rows[index];
        let is_above = |&at: &usize| {
            let (row, below) = (rows[at], rows[at + 1]);
            !row.has_figures() && !below.follows_gap && (row.width() > 1 || row.indent() > 0)
        };
        let body = rows[index + 1..].iter().take(SAMPLE).find(|row| row.has_figures());
        let left = body.map_or(0, |row| row.indent()).min(main.indent());
        let is_below = |row: &&Row| {
            // pandas gives the caption over the names a row of its own, and people translate theirs.
            let is_over_jobs = || Caption::parse(main.label()).is(&[Topic::Job]);
            let is_corner = || {
                (row.indent() < main.indent() || is_over_jobs())
                    && Caption::parse(row.label()).is(&CORNERS)
            };
            let is_under = (row.indent() > left && row.extent() > main.indent() + 1)
                || row.label() == main.label();
            !row.has_figures() && (is_units(**row) || is_under || is_corner())
        };
        let start = (0..index).rev().take(MOST_LEVELS).take_while(is_above).last().unwrap_or(index);
        let end =
            index + 1 + rows[index + 1..].iter().take(MOST_LEVELS).take_while(is_below).count();
        let (units, levels): (Vec<Row>, Vec<Row>) =
            rows[start..end].iter().partition(|row| row.line != main.line && is_units(**row));
        let stacks = stacks(&levels, main);
        let uses = tally(stacks.iter().map(|(name, _)| name.text));
        let describe = |(column, (name, parts)): (usize, &(Tier, Vec<Tier>))| {
            let (text, mut caption) = combined(*name, parts, uses[name.text] > 1);
            for unit in units.iter().map(|row| row.cell(column)).filter(|unit| !is_blank(unit)) {
                let stated =
                    Caption::parse(&format!("({})", unit.trim_matches(['(', ')', '[', ']'])));
                caption = if is_other_unit(unit) { stated } else { caption.timed_as(stated) };
            }
            (text, caption)
        };
        Self { rows: start..end, main, captions: stacks.iter().enumerate().map(describe).collect() }
    }
}

/// For each column, the part that names it, and all its parts from the top. A caption spans the
/// empty cells to its right as far as captions stand under them, just as a merged one does.
fn stacks<'a>(levels: &[Row<'a>], main: Row<'a>) -> Vec<(Tier<'a>, Vec<Tier<'a>>)> {
    let lowest = |column| levels.iter().rfind(|row| !row.cell(column).is_empty()).map(|it| it.line);
    let mut spans = vec![Tier::default(); levels.len()];
    let stack = |column: usize| {
        for (span, row) in spans.iter_mut().zip(levels) {
            let text = row.cell(column);
            *span = match text.is_empty() && lowest(column) > Some(row.line) {
                true => Tier { is_spread: true, ..*span },
                false => Tier { text, caption: caption_in(*row, column), is_spread: false },
            };
        }
        let mut parts = Vec::from_iter(spans.iter().copied().filter(|it| !it.text.is_empty()));
        parts.dedup_by_key(|part| part.text);
        // Alone over a table, a word is a title rather than the caption of its first column.
        let is_title = column < main.extent() && lowest(column) < Some(main.line);
        parts.retain(|part| !is_title || part.caption.is_certain || part.caption.unit.is_some());
        let is_group = main.cell(column + 1).is_empty() && lowest(column + 1) > Some(main.line);
        let own = parts.iter().find(|part| part.text == main.cell(column) && !is_group);
        (own.or(parts.last()).copied().unwrap_or_default(), parts)
    };
    (0..levels.iter().map(|row| row.extent()).max().unwrap_or(0)).map(stack).collect()
}

/// The column's name alone if that says enough, and otherwise all the parts that say something.
fn combined(name: Tier, parts: &[Tier], is_repeated: bool) -> (String, Caption) {
    let is_remark = |text: &str| is_other_unit(text) && !text.starts_with(char::is_uppercase);
    let is_general = |part: &Tier| part.caption.is(&GENERAL) || part.caption.is(&[Topic::Id]);
    let is_telling = |part: &Tier| {
        part.caption.is(&[Topic::Setup])
            || (part.caption.is(&TELLING) && !part.is_spread)
            || is_remark(part.text)
    };
    let is_whole = name.caption.is(&JOB_FACTS) || name.caption.is(&WHOLE);
    let is_vague =
        is_repeated || name.caption.is(&[Topic::Time, Topic::Date]) || parts.iter().any(is_telling);
    let kept = Vec::from_iter(parts.iter().filter(|part| !is_general(part)).map(|part| {
        match is_remark(part.text) {
            true => format!("({})", part.text.trim_matches(['(', ')'])),
            false => part.text.to_owned(),
        }
    }));
    let is_plain = parts.len() < 2 || kept.is_empty() || !is_vague || (is_whole && !is_repeated);
    let text = if is_plain { name.text.to_owned() } else { kept.join(" ") };
    let own = if is_plain { name.caption } else { Caption::parse(&text) };
    let inherited =
        parts.iter().filter(|_| !is_whole).fold(own, |it, part| it.timed_as(part.caption));
    (text, inherited.timed_as(own))
}

/// The header of a table whose rows mostly fill `width` cells.
pub fn find<'a>(rows: &[Row<'a>], width: usize, sheet: &Sheet) -> Option<Header<'a>> {
    if let Some(index) = numbered(rows, width, sheet) {
        return Some(Header::new(rows, index));
    }
    let first_job = rows.iter().position(|row| row.has_figures() && row.width() >= width)?;
    let is_wide = |header: &Header| {
        let count = header.captions.iter().filter(|(text, _)| !text.is_empty()).count();
        count >= width.saturating_sub(1).max(width.min(2))
    };
    let above = (0..first_job).rev().take(SAMPLE);
    let headers = (above.filter(|&index| !rows[index].has_figures() && !is_units(rows[index])))
        .map(|index| Header::new(rows, index));
    let rank = |Header { main, .. }: &Header| {
        (main.width(), Caption::parse(main.label()).is(&CORNERS), !main.cell(0).starts_with("# "))
    };
    // The first of the widest rows holds the captions, unless an empty row comes under it.
    headers.filter(is_wide).reduce(|lower, upper| {
        let is_apart = (upper.rows.end..lower.rows.end).any(|index| rows[index].follows_gap);
        if (rank(&upper), !is_apart) > (rank(&lower), false) { upper } else { lower }
    })
}

fn numbers(row: Row<'_>) -> impl Iterator<Item = &str> {
    row.filled().filter(|cell| is_number(cell))
}

/// The row of captions, if it holds numbers: "Job,1,2,3", ",0,1,2", "Part,10,20,30" or "0,1,2".
fn numbered(rows: &[Row], width: usize, sheet: &Sheet) -> Option<usize> {
    // "Job" and "Due" may stand a row higher than the machines' numbers.
    let higher = |index: usize| {
        let above = rows[..index].last().filter(|above| !above.has_figures());
        let own = rows[index];
        above.map_or(0, |above| above.columns().filter(|&it| own.cell(it).is_empty()).count())
    };
    let is_wide = |index: usize| {
        let higher = if counts_up(rows[index].filled()) { higher(index) } else { 0 };
        rows[index].width() + higher.max(1) >= width.max(3) || width <= 2
    };
    let index = (0..rows.len()).find(|&index| rows[index].has_figures() && is_wide(index))?;
    if rows[..index].iter().any(|row| !row.has_figures() && row.width() >= width) {
        return None;
    }
    let (row, below) = (rows[index], *rows.get(index + 1)?);
    let (corner, label_below) = (row.cell(row.indent().min(below.indent())), below.label());
    let count = numbers(row).count();
    let is_counted = counts_up(numbers(row)) || (width <= 2 && numbers(row).eq(["1"]));
    let is_in_tens = progression(numbers(row)) == IN_TENS;
    let doubt = |what: &str| {
        let doubt = Message::from(format!("line {} {what}", row.line));
        let proposal = Flag::Layout(Layout::JobRows).followed_by(" makes it a job");
        let in_words = "start it with Job for captions, or with an apostrophe and a name for a job";
        sheet.warn(match is_number(corner) {
            true => doubt.proposing("", [proposal]),
            false => doubt.advising(in_words),
        });
    };

    // Work centres have numbers such as 101, 102, 103.
    let is_coded =
        count > 1 && progression(numbers(row)).is_some_and(|(first, _)| first >= LEAST_CODE);
    if corner.is_empty() && !is_counted && !is_in_tens && !is_figure(label_below) {
        doubt("has no name, and was read as the captions");
        return Some(index);
    }
    if corner.is_empty() || (is_number(corner) && row.len() + 1 == below.len()) {
        return (is_counted || is_in_tens || is_coded).then_some(index);
    }
    if Caption::parse(corner).is(&CORNERS) && corner != label_below {
        if !corner.eq_ignore_ascii_case("job") && progression(numbers(row)).is_none() && !is_counted
        {
            doubt("was read as the captions");
        }
        return Some(index);
    }
    if corner.starts_with('\'') || starts_a_series(&rows[index..], is_counted) {
        return None;
    }
    let heads_figures =
        |at| !is_figure(row.cell(at)) && !row.cell(at).is_empty() && is_figure(below.cell(at));
    // Times that are made up count on in the next row.
    let is_made_up = count >= FEWEST_COUNTED && progression(numbers(below)).is_some()
        || counts_up(numbers(row).chain(numbers(below)));
    if is_counted && (0..row.len()).any(heads_figures) {
        return Some(index);
    } else if is_made_up {
        return None;
    } else if is_counted && (count >= FEWEST_COUNTED || numbers(row).next() == Some("0")) {
        doubt("counts up, and was read as the captions");
        return Some(index);
    } else if (is_counted && count > 1) || ((is_in_tens || is_coded) && count >= FEWEST_COUNTED) {
        doubt("counts up like captions, but was read as a job");
    }
    None
}

/// Whether the first row's name is one of the jobs': "J1" over "J2", "A" over "B", or 1 over 2.
fn starts_a_series(rows: &[Row], is_counted: bool) -> bool {
    let mut names = rows.iter().take(SAMPLE).map(|row| row.label());
    let first = rows[0].label();
    match is_number(first) {
        true => !is_counted && counts_up(names),
        false => first.contains(char::is_numeric) || names.all(|name| name.chars().count() == 1),
    }
}

/// Whether most of a row's cells are units.
fn is_units(row: Row) -> bool {
    let is_unit = |cell: &&str| {
        unit_in(cell) != (None, None) && !cell.trim_start_matches("in ").contains(' ')
    };
    let units = row.filled().filter(is_unit).count();
    let words = row.filled().filter(|cell| !is_blank(cell) && !is_other_unit(cell)).count();
    !row.has_figures() && 2 * units > words
        // "Job,Minutes" and "a,b,d,h" are captions.
        && (row.indent() > 0 || units >= 2)
        && !row.filled().any(|cell| cell.len() == 1 && Unit::spelled(cell).is_none() && cell != "-")
}
