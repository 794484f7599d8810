//! Whole searches on each line, against their scalar rivals.

use anyhow::Result;
use flowblock::Objective::{self, Flowtime, Makespan, Tardiness, WeightedFlowtime};
use flowblock::kernel::Backend;

use super::peak::search_cells;
use crate::common::{Shop, lines::Line, search::Calls, shop::Size};
use crate::contestants::{BY_MOVE, BY_PASS, CPP_RIVAL, RUST_RIVAL, Search, rivals_for};
use crate::race::{Race, show_progress};
use crate::run::Run;
use crate::table::{Table, number, percent, ratio, size_name};

pub const SIZES: [Size; 6] = [(20, 5), (50, 10), (100, 20), (500, 20), (400, 60), (800, 60)];
/// The first so many sizes. Past them, a rival takes seconds for flowtime.
const QUICK_SIZES: usize = 3;

/// A name, a line and an objective.
pub type Case = (&'static str, Line, Objective);

pub const MAIN_CASES: [Case; 4] = [
    ("blocking flowtime", Line::Blocking, Flowtime),
    ("blocking makespan", Line::Blocking, Makespan),
    ("unlimited flowtime", Line::Unlimited, Flowtime),
    ("unlimited makespan", Line::Unlimited, Makespan),
];

const OTHER_CASES: [Case; 16] = [
    ("tardiness, blocking", Line::Blocking, Tardiness),
    ("tardiness, unlimited buffers", Line::Unlimited, Tardiness),
    ("weighted flowtime, blocking", Line::Weights, WeightedFlowtime),
    ("flowtime, no-wait", Line::NoWait, Flowtime),
    ("makespan, no-wait", Line::NoWait, Makespan),
    ("makespan, unlimited, setups by job", Line::UnlimitedSetups, Makespan),
    ("flowtime, blocking, setups by family", Line::FamilySetups, Flowtime),
    ("makespan, blocking, setups by family", Line::FamilySetups, Makespan),
    ("flowtime, blocking, release dates", Line::ReleaseDates, Flowtime),
    ("makespan, blocking, release dates", Line::ReleaseDates, Makespan),
    ("flowtime, buffers of one place", Line::Finite, Flowtime),
    ("makespan, buffers of one place", Line::Finite, Makespan),
    ("flowtime, blocking and unlimited by turns", Line::Mixed, Flowtime),
    ("makespan, blocking and unlimited by turns", Line::Mixed, Makespan),
    ("flowtime, blocking, 32-bit lanes", Line::LongTimes, Flowtime),
    ("makespan, blocking, 32-bit lanes", Line::LongTimes, Makespan),
];

/// With the name of its race.
fn search(section: &str, (name, line, objective): Case, size: Size) -> (String, Search) {
    let name = format!("{section}: {name}, {}", size_name(size));
    show_progress(&format!("preparing {name}"));
    (name, Search::iterated_greedy(Shop::on_line(line, size, objective)))
}

pub fn headline(run: &mut Run) -> Result<()> {
    run.heading("A whole search");
    run.paragraph(&format!(
        "This is the speed of a complete iterated greedy search, in nanoseconds for a step. A step \
         prices one job at every target, and makes the move. Ours runs once with `best` and `apply` \
         for each job, and once with `reinsert_each` for each pass. Each speed-up is over {}.",
        run.rivals()
    ));
    let (mut races, mut rows) = (Vec::new(), Vec::new());
    for case @ (label, _, objective) in MAIN_CASES {
        for &size in &SIZES[..if objective == Makespan { SIZES.len() } else { 4 }] {
            let (name, search) = search("search", case, size);
            races.push(search.race(name, run.backend, run.cpp.as_mut())?);
            rows.push((label, size_name(size), search_cells(&search.shop, run.backend)));
        }
    }
    let cpp_rival = if run.cpp.is_some() { CPP_RIVAL } else { "No C++ compiler" };
    let headings = [RUST_RIVAL, cpp_rival, "`best`", "Speed-up", "Of peak", BY_PASS, "Speed-up"];
    let mut table = Table::new(&["Search", "Size"], headings);
    for ((label, size, cells), finish) in rows.into_iter().zip(run.race(races)?) {
        let figures = [
            number(finish.time(RUST_RIVAL)),
            number(finish.time(CPP_RIVAL)),
            number(finish.time(BY_MOVE)),
            ratio(finish.speed_up(BY_MOVE)),
            percent(cells.and_then(|cells| finish.share(BY_MOVE, cells))),
            number(finish.time(BY_PASS)),
            ratio(finish.speed_up(BY_PASS)),
        ];
        table.row(&[label, &size], figures);
    }
    run.print(table);
    Ok(())
}

pub fn backends(run: &mut Run) -> Result<()> {
    run.heading("The narrower backends");
    run.paragraph(
        "The same search by `best` and `apply`. The scalar backend has our methods but no lanes, so \
         it shows what the methods alone gain.",
    );
    let backends = Vec::from_iter(Backend::available().filter(|&it| it != Backend::best()));
    let mut rows = Vec::new();
    for case in MAIN_CASES {
        let race = |&size: &Size| {
            let (name, search) = search("backends", case, size);
            let mut contestants = rivals_for(std::slice::from_ref(&search), run.cpp.as_mut())?;
            contestants
                .extend(backends.iter().map(|&it| search.ours(it.name(), it, Calls::ByMove)));
            Ok(Race { name, unit: "step", contestants })
        };
        rows.push(SIZES[..QUICK_SIZES].iter().map(race).collect::<Result<_>>()?);
    }
    let title = format!("Speed-up over {}", run.rivals());
    let mut table =
        Table::new(&[&title, "Backend"], SIZES[..QUICK_SIZES].iter().map(|&it| size_name(it)));
    for ((label, ..), finishes) in MAIN_CASES.into_iter().zip(run.race_rows(rows)?) {
        for backend in backends.iter().rev().map(|backend| backend.name()) {
            table.row(&[label, backend], finishes.iter().map(|it| ratio(it.speed_up(backend))));
        }
    }
    run.print(table);
    Ok(())
}

pub fn lines(run: &mut Run) -> Result<()> {
    run.heading("Other lines and objectives");
    run.paragraph(
        "Each cell has the speed-up of a whole search by `best` and `apply`, and then that by \
         `reinsert_each`. Setups are 1 to 49, by job or in 20 families, and weights are 1 to 10. Due \
         dates are those of scenario 3, and release dates are spread over the first machine's load.",
    );
    let mut rows = Vec::new();
    for case in OTHER_CASES {
        let race = |&size: &Size| {
            let (name, search) = search("lines", case, size);
            search.race(name, run.backend, run.cpp.as_mut())
        };
        rows.push(SIZES[..QUICK_SIZES].iter().map(race).collect::<Result<_>>()?);
    }
    let title = format!("Speed-up over {}", run.rivals());
    let mut table = Table::new(&[&title], SIZES[..QUICK_SIZES].iter().map(|&it| size_name(it)));
    for ((label, ..), finishes) in OTHER_CASES.into_iter().zip(run.race_rows(rows)?) {
        let cells =
            finishes.iter().map(|it| [BY_MOVE, BY_PASS].map(|name| ratio(it.speed_up(name))));
        table.row(&[label], cells.map(|both| both.join(", ")));
    }
    run.print(table);
    Ok(())
}
