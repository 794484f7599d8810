//! The numbers that are neither sizes, times nor a section. Each shows the file to be for another
//! problem, is one of a list with a number for each job, or is named as not used.

use super::lists::{List, Lists};
use super::{line::TextLine, outline::Outline, shape::Shape, sizes::Form, sizes::Sizes};
use crate::cells::{Notation, counts_up};
use crate::{Draft, Result, listed, quote};

/// Taillard's files have a seed and two bounds beside the sizes.
pub const TAILLARD_FIELDS: usize = 3;
/// The usual benchmarks have no more factories than this, and no more machines at one stage.
const MOST_PARALLEL: u32 = 10;
/// A warning quotes from so many lines of each run.
const QUOTED_LINES: usize = 4;

/// Whether the row could give the number of machines at each stage.
pub fn counts_machines(row: TextLine) -> bool {
    row.cells().all(|cell| cell.parse().is_ok_and(|count| (1..=MOST_PARALLEL).contains(&count)))
}

pub fn counts_factories(row: TextLine) -> bool {
    row.width == 1 && counts_machines(row) && row.first() != "1"
}

/// Refuses numbers that show another problem, at the line that shows it.
pub fn refuse_other_problems(outline: &Outline) -> Result<()> {
    let (sizes @ Sizes { jobs, machines, .. }, after) = (outline.sizes, &outline.after);
    if let Some(&first) = outline.extras.first().filter(|&&first| !repeats_machines(sizes, first)) {
        let counts_stages = first.width == machines
            && counts_machines(first)
            && !counts_up(first.cells())
            && first.cells().any(|count| count != "1");
        let problem = match (counts_factories(first), counts_stages) {
            (true, _) => Some("factories, the file is for a distributed"),
            (_, true) => Some("machines per stage, the file is for a hybrid"),
            _ => None,
        };
        if let Some(problem) = problem {
            return Err(first.blame(format!(
                "this stands between the sizes and the times; if it counts {problem} flow shop, which is not modelled; otherwise take it out"
            )));
        }
    }
    let mut routes = after.iter().filter(|row| row.width == machines && row.is_order());
    if let Some(first) =
        routes.next().filter(|_| jobs > 1 && machines > 1 && 1 + routes.count() == jobs)
    {
        return Err(first.blame("from here each job has an order of the machines, so this is a job shop, not a flow shop"));
    }
    let Some(table) = after.get(..jobs).filter(|rows| jobs > 1 && rows[0].rows_alike >= jobs)
    else {
        return Ok(());
    };
    // One more table like the times could be anything, but other square ones are setups.
    let (count, width) = (table[0].rows_alike, table[0].width);
    let is_like_the_times = (count, width) == (outline.times.len(), outline.times[0].width);
    if width == jobs && !is_like_the_times && !table.iter().all(|row| row.is_order()) {
        return Err(table[0].blame(format!(
            "{count} more rows follow the {jobs} jobs; as setup times they would be {machines} tables of {jobs} by {jobs}"
        )));
    }
    Ok(())
}

fn repeats_machines(sizes: Sizes, line: TextLine) -> bool {
    sizes.form == Form::OneLine
        && line.number != sizes.line.number
        && line.text.trim().parse() == Ok(sizes.machines)
}

/// Takes the lists into `draft`, and gives warnings that name every other number.
pub fn account_for(outline: &Outline, draft: &mut Draft, notation: Notation) -> Vec<String> {
    let (sizes, mut warnings) = (outline.sizes, Vec::new());
    let mut lists = Lists { jobs: sizes.jobs, draft, notation };
    let mut unused = lists.take_captioned(&outline.above);
    unused.extend(outline.times.first().filter(|_| outline.shape == Shape::Records));
    unused.extend(lists.take_captioned(&outline.extras));
    unused.extend(lists.take_captioned(&outline.after));

    if let Some(index) = unused
        .iter()
        .position(|&line| repeats_machines(sizes, line) && line.number == sizes.line.number + 1)
    {
        warnings.push(format!(
            "line {} repeats the number of machines, and is ignored; if it counts factories, the file is for another problem",
            unused.remove(index).number
        ));
    }
    let could_be_dates = |&index: &usize| {
        let (line, above) = (unused[index], index.checked_sub(1).map(|above| unused[above]));
        let has_caption = above.is_some_and(|it| it.number + 1 == line.number && !it.has_number());
        line.is_numeric
            && line.width == sizes.jobs
            && line.number > sizes.line.number
            && !line.is_order()
            && !has_caption
    };
    if let [index] = Vec::from_iter((0..unused.len()).filter(could_be_dates))[..]
        && sizes.jobs > 1
        && lists.take(List::DueDates, unused[index].cells())
    {
        let number = unused.remove(index).number;
        warnings
            .push(format!("line {number} has a number for each job, and was read as due dates"));
    }
    unused.retain(|line| line.has_number());
    if !unused.is_empty() {
        let runs = unused.chunk_by(|above, next| above.number + 1 == next.number).map(describe);
        warnings.push(format!("these numbers are not used: {}", listed(runs)));
    }
    warnings
}

fn describe(run: &[TextLine]) -> String {
    let shown = run.iter().take(QUOTED_LINES).map(|line| Vec::from_iter(line.cells()).join(" "));
    // A semicolon would look like the start of advice.
    let text = quote(&Vec::from_iter(shown).join(" / ").replace(';', ","));
    match run {
        [first, .., last] if run.len() > QUOTED_LINES => {
            format!("all in lines {} to {}, which start with {text}", first.number, last.number)
        }
        [first, .., last] => format!("{text} in lines {} to {}", first.number, last.number),
        _ => format!("{text} in line {}", run[0].number),
    }
}
