//! The benchmark layouts: numbers separated by blanks, under their sizes.
//!
//! A file is a list of instances. Each has its sizes, any extras beside or under them, its times,
//! and any sections after. A number that is not used is named in a warning.
//!
//! | Step | Files |
//! |---|---|
//! | text or sheet | `detect` and `separators` decide, and `line` cuts the text into cells; `as_sheet` hands a sheet on |
//! | outline | `fit` finds `sizes` with times of some `shape` under them; `instances` makes an `outline` of each, or `bare` does where there are no sizes |
//! | instance | `times`, `sections` and `lists` are read, and `extras` accounts for the rest |

mod as_sheet;
mod bare;
mod detect;
mod extras;
mod fit;
mod instances;
mod line;
mod lists;
mod outline;
mod sections;
mod separators;
mod shape;
mod sizes;
mod times;

pub use as_sheet::read as read_as_sheet;
use instances::outlines;
use line::{TextLine, all_lines};
use outline::Outline;
use sizes::Form;
use times::Times;

use crate::{Accept, Choices, Draft, Layout, Result, cells::Notation, fault};

/// The file's instances, or `None` if it is a sheet.
pub fn read(content: &str, options: &Choices, accept: Accept) -> Option<Result<Vec<Draft>>> {
    let layout = options.layout;
    let is_matrix = matches!(layout, Some(Layout::JobRows | Layout::MachineRows));
    let is_free = is_matrix || layout.is_none();
    if is_free && let Some(text) = separators::spaced_under_sizes(content, layout) {
        let lines = all_lines(&text);
        return Some(drafts(outlines(&lines, layout), &lines, options, accept));
    }
    if is_free && !detect::is_text_layout(content, layout) {
        let text =
            (is_matrix && options.columns.is_empty()).then(|| separators::spaced(content))??;
        let lines = all_lines(&text);
        return Some(drafts(bare::matrices(&lines, layout), &lines, options, accept));
    }
    let lines = all_lines(content);
    Some(drafts(outlines(&lines, layout), &lines, options, accept))
        .filter(|drafts| drafts.is_ok() || !(is_free && detect::is_captioned_pair(&lines)))
}

fn drafts(
    outlines: Result<Vec<Outline>>,
    lines: &[TextLine],
    options: &Choices,
    accept: Accept,
) -> Result<Vec<Draft>> {
    let outlines = outlines?;
    let times = outlines.iter().flat_map(|outline| &outline.times);
    let notation =
        Notation::PLAIN.settled(options.decimal, cells(times)).settled(None, cells(lines.iter()));
    let has_several = outlines.len() > 1;
    let read_one = |mut outline: Outline| {
        // A title is a name only where there are instances to tell apart.
        outline.name = outline.name.or(outline.title.take().filter(|_| has_several));
        instance(outline, options.layout, notation, accept)
    };
    outlines.into_iter().map(read_one).collect()
}

fn cells<'a>(lines: impl Iterator<Item = &'a TextLine<'a>>) -> impl Iterator<Item = &'a str> {
    lines.flat_map(|line| line.cells()).filter(|cell| !cell.ends_with(char::is_alphabetic))
}

fn instance(
    mut outline: Outline,
    layout: Option<Layout>,
    notation: Notation,
    accept: Accept,
) -> Result<Draft> {
    if layout == Some(Layout::Reldue) && outline.sections.reldue.is_none() {
        return Err(fault("the file has no Reldue section"));
    }
    let doubt = if layout.is_none() { times::orient(&mut outline)? } else { None };
    let Times { mut draft, route, .. } = Times::read(&outline, notation)?;
    extras::refuse_other_problems(&outline)?;
    let (sizes, sections) = (outline.sizes, &outline.sections);
    let weight_fault = sections.read_reldue(&mut draft, sizes, notation)?;
    sections.read_setups(&mut draft, sizes, &route, notation)?;

    let gap =
        outline.times[1..].iter().find(|row| row.starts_block && sizes.form == Form::Unstated);
    let mut warnings = Vec::from_iter(gap.map(|row| bare::joined_warning(row.number)));
    warnings.extend(sections.unused(&draft));
    warnings.extend(extras::account_for(&outline, &mut draft, notation));
    let names = route.iter().map(|number| format!("M{}", number + 1)).collect();
    draft.name(None, Some(names));
    draft.facts.name = outline.name;
    accept(&mut draft)?;
    Ok(draft.warned(doubt).warned(warnings).lacking(None, weight_fault))
}
