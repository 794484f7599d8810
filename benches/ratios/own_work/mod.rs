//! A whole search and the main calls on the user's instance, with the user's program if there is one.

// The command line's own code, so that its flags read a file here as they do there.
#[allow(dead_code, reason = "the command line uses the rest")]
#[path = "../../../src/bin/flowblock/input.rs"]
mod input;
#[allow(dead_code, reason = "the command line uses the rest")]
#[path = "../../../src/bin/flowblock/line.rs"]
mod line;
mod problem;

use std::{ffi::OsString, path::Path, process::Command, slice};

use anyhow::{Context, Result};
use flowblock::kernel::{Config, Evaluator, Method, Width, profile};

use crate::common::Shop;
use crate::common::kernel::{BLOCK, Kernel};
use crate::contestants::{
    self, Against, BY_MOVE, BY_PASS, OURS, PROGRAM, RUST_RIVAL, Search, call_race,
};
use crate::race::{Finish, show_progress};
use crate::run::Run;
use crate::sections::peak::{every_cell, search_cells};
use crate::table::{Table, number, percent, ratio};
pub use problem::Flags;
use problem::Problem;

/// The start is improved for at most so many cells of scalar code, which takes ours some seconds.
const MOST_CELLS_FOR_START: u64 = 200_000_000_000;
/// The calls are made for as many positions as so many cells allow, up to `MOST_POSITIONS`.
const MOST_CELLS_FOR_CALLS: u64 = 100_000_000;
const MOST_POSITIONS: u64 = 200;
/// A call for every job at once is left out where it would come to more cells than this.
const MOST_CELLS_FOR_ALL_JOBS: u64 = 20_000_000_000;

/// A name, its work, and the fewest jobs that it needs.
type Call = (&'static str, Kernel, usize);

const CALLS: [Call; 9] = [
    ("`best` reinsertion of a job", Kernel::BestReinsertion, 1),
    ("`best_each` reinsertion of all jobs", Kernel::WholeReinsertions, 2),
    ("`best` swap of a job", Kernel::BestSwap, 1),
    ("`best` move of a block of four", Kernel::BestBlockMove, BLOCK),
    ("`costs` of a job at every target", Kernel::AllInsertions, 1),
    ("`cost_below` of one reinsertion", Kernel::OneMoveBelow, 1),
    ("`apply` of one reinsertion", Kernel::ApplyMove, 1),
    ("`evaluate`", Kernel::Evaluate, 1),
    ("`evaluate_batch` of 64 sequences", Kernel::Batch, 1),
];

pub fn measure(
    run: &mut Run,
    Problem { name, line, shop }: Problem,
    program: &[OsString],
) -> Result<()> {
    let (jobs, machines) = (shop.instance.jobs(), shop.instance.machines());
    let title = format!("{name}, {line}, {}", shop.objective);
    run.heading(&format!("{title}: {jobs} jobs on {machines} machines"));
    describe_kernels(run, &shop)?;

    show_progress("finding a good sequence");
    let positions = (MOST_CELLS_FOR_CALLS / shop.all_suffix_cells()).clamp(1, MOST_POSITIONS);
    let shop = shop.improved(MOST_CELLS_FOR_START).with_positions(positions as usize);
    let search = Search::iterated_greedy(shop.clone());
    let mut whole = search.race(format!("{title}: search"), run.backend, run.cpp.as_mut())?;
    if !program.is_empty() {
        let command = command(run, program, &shop).context(PROGRAM)?;
        whole.contestants.push(contestants::outside(PROGRAM, slice::from_ref(&search), command)?);
    }

    let all_jobs_fit =
        shop.insertion_cells().saturating_mul(jobs as u64) <= MOST_CELLS_FOR_ALL_JOBS;
    let mut calls = CALLS.to_vec();
    calls.retain(|&(_, kernel, least_jobs)| {
        jobs >= least_jobs && (all_jobs_fit || kernel != Kernel::WholeReinsertions)
    });
    let mut races = vec![whole];
    for &(_, kernel, _) in &calls {
        let name = format!("{title}: {kernel:?}");
        races.push(call_race(name, kernel, &shop, run.backend, Against::RustRival));
    }
    let finishes = run.race(races)?;
    print_calls(run, &shop, &calls, &finishes[1..]);
    print_search(run, &search, &finishes[0]);
    Ok(())
}

fn describe_kernels(run: &mut Run, shop: &Shop) -> Result<()> {
    let config = Config::new().backend(run.backend);
    let mut evaluator = Evaluator::with_config(&shop.instance, shop.objective, config)?;
    evaluator.set_sequence(&shop.sequence)?;
    let describe = |name: &str, (lanes, width): (usize, Width)| match lanes {
        1 => format!("`{name}`, without lanes, at a width of {} bits", width.bits()),
        _ => format!("`{name}`, in {lanes} lanes, at a width of {} bits", width.bits()),
    };
    let single =
        describe(evaluator.method().name(), (profile::lanes(&evaluator), evaluator.width()));
    let many = match profile::for_many_jobs(&evaluator) {
        Some((name, lanes, width)) => describe(name, (lanes, width)) + ", where that pays",
        None => "the same, one job after another".to_owned(),
    };
    run.print(format!(
        "- Backend: {}\n- Kernel for one job: {single}\n- Kernel for many jobs at once: {many}\n",
        evaluator.backend(),
    ));
    if evaluator.method() == Method::LongBuffers {
        run.paragraph(
            "The rivals take each place in a buffer for a machine. Scalar code made for long \
             buffers would be faster, so these speed-ups are too kind.",
        );
    }
    Ok(())
}

fn command(run: &mut Run, program: &[OsString], shop: &Shop) -> Result<Command> {
    let extension = Path::new(&program[0]).extension().unwrap_or_default();
    if ["cpp", "cc", "cxx"].iter().any(|cpp| extension == *cpp) {
        return run
            .cpp
            .as_mut()
            .context("there is no C++ compiler to build it")?
            .program(program, shop);
    }
    let mut command = Command::new(&program[0]);
    command.args(&program[1..]);
    Ok(command)
}

fn print_calls(run: &mut Run, shop: &Shop, calls: &[Call], finishes: &[Finish]) {
    let start = match shop.is_local_optimum {
        true => "a local optimum",
        false => "a sequence that may still be improved",
    };
    run.paragraph(&format!("The calls are made, and the search starts, at {start}."));
    let mut table = Table::new(&["Call"], ["ns", "Rust rival, ns", "Speed-up", "Share of peak"]);
    for (&(name, kernel, _), finish) in calls.iter().zip(finishes) {
        let share = every_cell(kernel, shop, run.backend).and_then(|it| finish.share(OURS, it));
        let times = [OURS, RUST_RIVAL].map(|name| number(finish.time(name)));
        table.row(&[name], times.into_iter().chain([ratio(finish.speed_up(OURS)), percent(share)]));
    }
    run.print(table);
}

fn print_search(run: &mut Run, search: &Search, finish: &Finish) {
    let (steps, has_program) = (search.plan.steps(), finish.time(PROGRAM).is_some());
    let cut = if steps == Search::most_steps(&search.shop) {
        ", cut short for the rivals' sake"
    } else {
        ""
    };
    run.paragraph(&format!(
        "A whole iterated greedy search{cut}. A step prices one job at every target, and makes the \
         move. All contestants made the same {steps} steps, and ended with the same sequence."
    ));
    let mut headings = vec!["ns a step".to_owned(), format!("Over {}", run.rivals())];
    headings.extend(has_program.then(|| format!("Over {PROGRAM}")));
    headings.push("Share of peak".to_owned());
    let mut table = Table::new(&["Whole search"], headings);
    for timing in &finish.timings {
        let name = timing.name.as_str();
        let cells = search_cells(&search.shop, run.backend).filter(|_| name == BY_MOVE);
        let mut figures = vec![number(timing.median), ratio(finish.speed_up(name))];
        figures.extend(finish.time(PROGRAM).map(|time| ratio(time / timing.median)));
        figures.push(percent(cells.and_then(|cells| finish.share(name, cells))));
        let is_ours = [BY_MOVE, BY_PASS].contains(&name);
        table.row(&[&if is_ours { format!("{OURS} by {name}") } else { name.to_owned() }], figures);
    }
    run.print(table);
}
