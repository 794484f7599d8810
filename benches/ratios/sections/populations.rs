//! Many searches at once, against the rivals' one after another.

use anyhow::Result;
use flowblock::{Objective, benchmark};

use super::searches::{Case, MAIN_CASES, SIZES};
use crate::common::population::{MEMBERS, Walks};
use crate::common::shop::Size;
use crate::contestants::{OURS, Search, rivals_for};
use crate::race::{Contestant, Race};
use crate::run::Run;
use crate::table::{Table, ratio, size_name};

/// A run has this many steps, over the jobs.
const STEPS_TIMES_JOBS: usize = 10_000;

pub fn table(run: &mut Run) -> Result<()> {
    run.heading("A population");
    run.paragraph(&format!(
        "A `Population` of {MEMBERS} members, each on an instance of its own, reinserts a random job \
         in every member at each call. The rivals take one member after another."
    ));
    let mut rows = Vec::new();
    for case @ (.., objective) in MAIN_CASES {
        let sizes = &SIZES[..if objective == Objective::Makespan { 4 } else { 2 }];
        rows.push(sizes.iter().map(|&size| race(run, case, size)).collect::<Result<_>>()?);
    }
    let title = format!("Speed-up over {}", run.rivals());
    let mut table = Table::new(&[&title], SIZES[..4].iter().map(|&size| size_name(size)));
    for ((label, ..), finishes) in MAIN_CASES.into_iter().zip(run.race_rows(rows)?) {
        table.row(&[label], finishes.iter().map(|finish| ratio(finish.speed_up(OURS))));
    }
    run.print(table);
    Ok(())
}

fn race(
    run: &mut Run,
    (label, line, objective): Case,
    size @ (jobs, machines): Size,
) -> Result<Race> {
    let instance = |seed: u32| line.of(&benchmark::generate(jobs, machines, 1..=99, seed, None)?);
    let instances = (1..=MEMBERS as u32).map(instance).collect::<flowblock::Result<_>>()?;
    let steps = STEPS_TIMES_JOBS / jobs;
    let walks = Walks::new(instances, objective, steps);
    let searches = Vec::from_iter(walks.searches().map(|(shop, plan)| Search::new(shop, plan)));
    let mut contestants = rivals_for(&searches, run.cpp.as_mut())?;
    let expected = Vec::from_iter(searches.into_iter().map(|search| search.expected.sequence));
    let mut ours = walks.ours(run.backend);
    let checked = Box::new(move || assert_eq!(ours(), expected));
    contestants.push(Contestant::new(OURS, (steps * MEMBERS) as f64, checked));
    Ok(Race {
        name: format!("population: {label}, {}", size_name(size)),
        unit: "step",
        contestants,
    })
}
