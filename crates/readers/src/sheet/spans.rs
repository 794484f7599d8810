//! Columns that say when an operation starts and when it ends. Neither is a machine.

use std::collections::HashSet;

use super::caption::{Caption, pieces, without_unit};
use super::vocabulary::{Topic, fold, topic_of};
use super::{calendar, context::Sheet, table::SheetColumn, table::SheetTable};
use crate::cells::{Decimal, estimate, is_blank};
use crate::{Role, grid::SAMPLE, limits::MAX_MACHINES};

/// Words for the two ends of a span that are too common to say so by themselves.
const START: (Topic, &str) = (Topic::Start, "in from von entry");
const END: (Topic, &str) = (Topic::Finish, "out to bis exit stop");
/// In fewer rows, times could rise from left to right by chance.
const FEWEST_RISING: usize = 3;

struct Span {
    name: String,
    start: usize,
    end: usize,
}

/// Where the sheet gives no other times, the time from each start to its end is one.
pub fn take(table: &mut SheetTable, has_operations: bool) {
    let (sheet, columns) = (table.sheet, &mut table.columns);
    if columns.len() > MAX_MACHINES {
        return;
    }
    let mut spans = by_caption(columns);
    if spans.is_empty() {
        spans = by_order(sheet, columns).unwrap_or_default();
    }
    let timed = HashSet::<String>::from_iter(columns.iter().map(|it| subject(it, |_| false)));
    let measured = |span: Span| {
        let lengths = lengths(sheet, &columns[span.start], &columns[span.end])?;
        Some((span, lengths))
    };
    let sizes = |texts: &mut dyn Iterator<Item = &str>| {
        Vec::from_iter(texts.take(SAMPLE).map(|it| estimate(it, sheet.mark()).map(f64::to_bits)))
    };
    let in_spans = HashSet::<usize>::from_iter(spans.iter().flat_map(|it| [it.start, it.end]));
    let others = (0..columns.len()).filter(|index| !spans.is_empty() && !in_spans.contains(index));
    let known: HashSet<_> = others.map(|index| sizes(&mut columns[index].texts())).collect();
    let spans = Vec::from_iter(spans.into_iter().filter_map(measured));
    let are_several = spans.len() > 1;
    for (Span { name, start, end }, lengths) in spans {
        let is_the_time = |column: &SheetColumn| {
            column.given.map_or(column.caption.topic == Topic::Time, |role| role == Role::Time)
        };
        // The time may be there under another name, as "Saw" is for "S1" and "C1".
        let is_timed = timed.contains(&name)
            || known.contains(&sizes(&mut lengths.iter().map(String::as_str)));
        let is_needed = match has_operations {
            true => !columns.iter().any(is_the_time),
            false => are_several && !name.is_empty() && !is_timed,
        };
        if is_needed {
            let [from, to] = [start, end].map(|index| columns[index].quoted());
            sheet.warn(format!(
                "the time from {from} to {to} was read as a processing time, with any waiting that it holds"
            ));
            columns[end].given = Some(Role::Ignore);
            let column = &mut columns[start];
            (column.heading, column.given) = (sheet.texts.alloc_str(&name), Some(Role::Time));
            for (cell, length) in column.cells.iter_mut().zip(lengths) {
                cell.text = sheet.texts.alloc_str(&length);
            }
        } else if !name.is_empty() {
            [start, end].into_iter().for_each(|index| ignore(&mut columns[index], sheet));
        } else if columns[end].caption.topic == Topic::Finish {
            columns[end].caption = Caption::about(Topic::Date);
        }
    }
    // A start may also stand beside its machine's time, with no end.
    let has_its_time = |&index: &usize| {
        stem(&columns[index], START).is_some_and(|name| !name.is_empty() && timed.contains(&name))
    };
    let starts = Vec::from_iter((0..columns.len()).filter(has_its_time));
    if starts.len() > 1 {
        starts.into_iter().for_each(|index| ignore(&mut columns[index], sheet));
    }
}

fn ignore(column: &mut SheetColumn, sheet: &Sheet) {
    if ![Topic::Due, Topic::Release, Topic::Delivery].contains(&column.caption.topic) {
        sheet.warn(column.doubt("says when something happens, and is ignored", Role::Time));
        column.given = Some(Role::Ignore);
    }
}

fn topic(word: &str) -> Option<Topic> {
    topic_of(&fold(word), Topic::Filler)
}

/// What a caption is about, less the words that are `dropped` or speak of time in general.
fn subject(column: &SheetColumn, dropped: impl Fn(&str) -> bool) -> String {
    let mut words = pieces(without_unit(column.name()));
    words.retain(|word| !dropped(word) && !matches!(topic(word), Some(Topic::Time | Topic::Date)));
    let unspaced = words.concat();
    if column.name().contains(&unspaced) { unspaced } else { words.join(" ") }
}

/// What a caption says besides that it is this end of a span: the "Saw" of "Saw start time".
fn stem(column: &SheetColumn, (end, plain_words): (Topic, &str)) -> Option<String> {
    let is_end = |word: &str| {
        topic(word) == Some(end) || plain_words.split(' ').any(|it| it.eq_ignore_ascii_case(word))
    };
    let has_end = pieces(without_unit(column.name())).into_iter().any(is_end);
    (column.given.is_none() && has_end).then(|| subject(column, is_end))
}

fn by_caption(columns: &[SheetColumn]) -> Vec<Span> {
    let ends = Vec::from_iter(columns.iter().map(|column| stem(column, END)));
    let span = |start: usize| {
        let name = stem(&columns[start], START)?;
        let mut others = (start + 1..columns.len()).chain(0..start);
        let end = others.find(|&it| ends[it].as_ref() == Some(&name))?;
        Some(Span { name, start, end })
    };
    (0..columns.len()).filter_map(span).collect()
}

/// In any language, neighbours whose captions differ in the same way each time, as "S1", "C1", "S2",
/// "C2" do, and through which every row runs on in time.
fn by_order(sheet: &Sheet, columns: &[SheetColumn]) -> Option<Vec<Span>> {
    let (mut spans, mut difference) = (Vec::<Span>::new(), None);
    for end in 1..columns.len() {
        let (mut shared, mut own) = (pieces(columns[end - 1].name()), pieces(columns[end].name()));
        let before = Vec::from_iter(shared.extract_if(.., |word| !own.contains(word)));
        own.retain(|word| !shared.contains(word));
        let is_free = spans.last().is_none_or(|last| last.end + 1 < end)
            && columns[end - 1..=end].iter().all(|column| column.given.is_none());
        let is_a_word = |words: &[&str]| matches!(words, [one] if !one.contains(char::is_numeric));
        if is_free && !shared.is_empty() && is_a_word(&before) && is_a_word(&own) {
            let pair = [before[0], own[0]];
            if *difference.get_or_insert(pair) == pair {
                spans.push(Span {
                    name: subject(&columns[end], |it| it == own[0]),
                    start: end - 1,
                    end,
                });
            }
        }
    }
    let rises = |row: usize| {
        let cells = spans.iter().flat_map(|span| [span.start, span.end]);
        let values = cells.map(|index| estimate(columns[index].cells[row].text, sheet.mark()));
        values.collect::<Option<Vec<f64>>>().is_some_and(|values| values.is_sorted())
    };
    let rows = columns.first()?.cells.len();
    (spans.len() > 1 && rows >= FEWEST_RISING && (0..rows).all(rises)).then_some(spans)
}

/// The time from `start` to `end` in each row that has both, unless one ends before it starts.
fn lengths(sheet: &Sheet, start: &SheetColumn, end: &SheetColumn) -> Option<Vec<String>> {
    let mark = sheet.mark();
    let between = |(from, to): (&str, &str)| {
        if let [Some(from), Some(to)] = [from, to].map(|it| Decimal::parse(it, mark)) {
            let span = to.plus(from.times((-1).into())).filter(|span| !span.is_negative())?;
            return Some(span.to_string().replace('.', &mark.symbol().to_string()));
        }
        match calendar::seconds_between(from, to, sheet.options.date_order) {
            None => (is_blank(from) || is_blank(to)).then(String::new),
            Some(seconds) if seconds % 60 == 0 => Some(format!("{} min", seconds / 60)),
            Some(seconds) => Some(format!("{seconds} s")),
        }
    };
    let lengths: Vec<String> =
        start.texts().zip(end.texts()).map(between).collect::<Option<_>>()?;
    lengths.iter().any(|length| !length.is_empty()).then_some(lengths)
}
