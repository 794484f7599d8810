//! Cutting a file into its instances.

use super::fit::{Fit, is_more_than_results};
use super::outline::{Outline, is_title};
use super::sizes::{Form, MOST_HEADER_LINES, Sizes, names_a_size};
use super::{bare, detect, line::TextLine, sections, shape::Shape};
use crate::{Layout, Result, cells::is_number, clean, fault};

/// At least one instance.
pub fn outlines<'a>(lines: &[TextLine<'a>], layout: Option<Layout>) -> Result<Vec<Outline<'a>>> {
    let has_names =
        layout == Some(Layout::Orlib) || lines.iter().any(|it| it.first().starts_with("++"));
    let is_name = |line: TextLine| has_names && detect::is_orlib_caption(line);
    let is_caption = |&index: &usize| match lines[index..] {
        [line, next, ..] if detect::is_taillard_caption(line) => next.is_numeric && next.width > 1,
        _ => is_name(lines[index]),
    };
    let captions = Vec::from_iter((0..lines.len()).filter(is_caption));
    if layout == Some(Layout::Orlib) && captions.is_empty() {
        return Err(fault("no line of the form 'instance NAME' was found"));
    }
    let Some(&first_caption) = captions.first() else { return required(lines, layout) };
    let preface = &lines[..first_caption];
    let mut all = match Fit::first(preface, preface.len(), layout) {
        Some(first) => from_first(preface, first, layout),
        None => Vec::new(),
    };
    let has_only_prose = all.is_empty();
    for (&start, &end) in captions.iter().zip(captions[1..].iter().chain([&lines.len()])) {
        let (caption, part) =
            (lines[start], &lines[start + usize::from(is_name(lines[start]))..end]);
        if !part.iter().any(|line| line.is_numeric) {
            return Err(caption.blame("no sizes follow this instance's name"));
        }
        let mut found = required(part, layout)?;
        found[0].name = caption.cells().nth(1).filter(|_| is_name(caption)).map(clean);
        all.append(&mut found);
    }
    if has_only_prose {
        all[0].above.splice(..0, values(preface));
    }
    Ok(all)
}

/// The lines of `titles` that are more than words.
fn values<'a>(titles: &[TextLine<'a>]) -> impl Iterator<Item = TextLine<'a>> {
    titles.iter().copied().filter(|&line| line.is_value() && !names_a_size(line))
}

/// The first instance, if only titles and lone numbers come before it.
pub fn first_fit<'a>(lines: &[TextLine<'a>], layout: Option<Layout>) -> Option<(usize, Fit<'a>)> {
    let first_row = lines.iter().position(|line| line.is_numeric && line.width > 1);
    let first_number = lines.iter().position(|line| line.is_numeric).unwrap_or(lines.len());
    Fit::first(
        lines,
        1 + first_row.unwrap_or(lines.len()).min(first_number + MOST_HEADER_LINES),
        layout,
    )
}

/// The instances of `lines`, which must start with one.
fn required<'a>(lines: &[TextLine<'a>], layout: Option<Layout>) -> Result<Vec<Outline<'a>>> {
    if let Some(first) = first_fit(lines, layout) {
        return Ok(from_first(lines, first, layout));
    }
    if let Some((index, sizes)) = detect::assigned_sizes(lines) {
        return Ok(from_first(lines, (index, damaged(sizes, &lines[index..], layout)), layout));
    }
    let may_be_row = |line: &TextLine| {
        is_number(line.first()) && (line.is_numeric || line.width > 2 || line.number == 1)
    };
    let none =
        "no line starts with the numbers of jobs and machines; for a sheet, leave out --layout";
    let index = lines.iter().position(may_be_row).ok_or_else(|| fault(none))?;
    let (titles, rows) = lines.split_at(index);
    let has_caption = layout == Some(Layout::Taillard)
        || titles.last().is_some_and(|&it| detect::is_taillard_caption(it));
    let has_extras = rows[0].rows_alike <= 1 && promises_rows(rows).is_some();
    if rows[0].width > 2 && !has_caption && !has_extras {
        let mut all = bare::matrices(rows, layout)?;
        all[0].above.extend(values(titles));
        return Ok(all);
    }
    let sizes = Sizes::required(rows)?;
    let fit = Fit::under(sizes, rows, layout).unwrap_or_else(|| damaged(sizes, rows, layout));
    Ok(from_first(lines, (index, fit), layout))
}

/// The sizes that `lines` start with, if a row of theirs comes next.
fn promises_rows<'a>(lines: &[TextLine<'a>]) -> Option<Sizes<'a>> {
    let sizes = Sizes::at(lines)?;
    let under = lines[sizes.second_line + 1..].iter().take(MOST_HEADER_LINES);
    let mut rows = under.filter(|line| line.is_numeric);
    rows.next().is_some_and(|&row| sizes.suit(row)).then_some(sizes)
}

/// The rows under `sizes` that fit no shape, in the one that they come closest to.
fn damaged<'a>(sizes: Sizes<'a>, lines: &[TextLine<'a>], layout: Option<Layout>) -> Fit<'a> {
    let captions = lines[sizes.second_line + 1..].iter().take_while(|it| !is_number(it.first()));
    let start = sizes.second_line + 1 + captions.count();
    let is_past = |&index: &usize| {
        sections::is_caption(lines[index])
            || !lines[index].has_number()
            || next_fit(&lines[index..], layout).is_some()
    };
    let end = (start..lines.len()).skip(1).find(is_past).unwrap_or(lines.len());
    let (shape, skipped) = Shape::closest(sizes, &lines[start..end], layout);
    Fit { sizes, shape, first_row: None, start: start + skipped, end }
}

/// A further instance that `lines` start with, or have a few lines on.
fn next_fit<'a>(lines: &[TextLine<'a>], layout: Option<Layout>) -> Option<(usize, Fit<'a>)> {
    Fit::first(lines, 1, layout).filter(|(_, fit)| is_more_than_results(fit.sizes))
}

/// The `first` instance of `lines`, which is at the index given, and all that follow it.
fn from_first<'a>(
    lines: &[TextLine<'a>],
    (index, first): (usize, Fit<'a>),
    layout: Option<Layout>,
) -> Vec<Outline<'a>> {
    let (titles, mut rest) = lines.split_at(index);
    let has_titles = titles.last().is_some_and(|&line| is_title(line));
    let mut all = vec![Outline::new(first, rest, titles.last().copied())];
    all[0].above.extend(values(titles));
    rest = &rest[first.end..];
    while let (Some(&line), Some(current)) = (rest.first(), all.last_mut()) {
        if let Some(length) = current.sections.take(current.sizes, rest) {
            rest = &rest[length..];
        } else if let Some((index, fit)) = next_instance(rest, layout) {
            current.after.extend(&rest[..index]);
            let title = current.after.pop_if(|&mut line| has_titles && is_title(line));
            all.push(Outline::new(fit, &rest[index..], title));
            rest = &rest[index + fit.end..];
        } else {
            current.after.push(line);
            rest = &rest[1..];
        }
    }
    let count = all.len();
    all[0].above.retain(|line| line.text.trim().parse() != Ok(count));
    all
}

/// A damaged instance counts too, or those after it would get other numbers.
fn next_instance<'a>(lines: &[TextLine<'a>], layout: Option<Layout>) -> Option<(usize, Fit<'a>)> {
    let damaged = |sizes: Sizes<'a>| {
        let is_plain =
            sizes.form == Form::Words || (sizes.line.is_numeric && sizes.beside.width == 0);
        let row = lines[sizes.second_line + 1..].iter().find(|line| line.is_numeric)?;
        let is_meant = is_plain && is_more_than_results(sizes) && row.width > 2 && !row.is_order();
        is_meant.then(|| (0, damaged(sizes, lines, layout)))
    };
    next_fit(lines, layout).or_else(|| damaged(promises_rows(lines)?))
}
