//! Whole runs of heuristics, against the same on the Rust rival.

use anyhow::Result;
use flowblock::kernel::Config;
use flowblock::solver::{Spec, solve};
use flowblock::{Objective, benchmark, search::Options};

use crate::common::{Shop, rivals, search::Sequence};
use crate::contestants::{OURS, RUST_RIVAL};
use crate::race::{Contestant, Race};
use crate::run::Run;
use crate::table::{Table, number, ratio};

/// Takes the jobs by their total time, and gives the cost.
type Heuristic = fn(&mut dyn Sequence, &[usize]) -> i64;

const HEURISTICS: [(&str, Option<Heuristic>); 3] =
    [("neh-wpt", Some(neh_wpt)), ("rz-lw", Some(rz_lw)), ("bs:x=n", None)];

fn neh_wpt(current: &mut dyn Sequence, jobs: &[usize]) -> i64 {
    current.set(&[]);
    jobs.iter().fold(0, |_, &job| current.insert(job))
}

fn rz_lw(current: &mut dyn Sequence, jobs: &[usize]) -> i64 {
    current.set(jobs);
    let (mut before, mut cost) = (i64::MAX, i64::MAX - 1);
    while cost < before {
        let pass = current.jobs().to_vec();
        (before, cost) = (cost, current.reinsert_each(&pass));
    }
    cost
}

pub fn table(run: &mut Run) -> Result<()> {
    run.heading("Whole heuristics");
    let shop = Shop::in_given_order(benchmark::taillard(111)?, Objective::Flowtime);
    let mut jobs = shop.sequence.clone();
    jobs.sort_by_key(|&job| shop.instance.total_times()[job]);
    let mut races = Vec::new();
    for (name, heuristic) in HEURISTICS {
        let (instance, spec) = (shop.instance.clone(), name.parse::<Spec>()?);
        let options = Options::new().config(Config::new().backend(run.backend));
        let ours = move || solve(&instance, &spec, &options).expect("a solution").value();
        let value = ours();
        let mut contestants =
            vec![Contestant::new(OURS, 1.0, Box::new(move || assert_eq!(ours(), value)))];
        if let Some(heuristic) = heuristic {
            let (mut rival, jobs) = (rivals::for_search(&shop), jobs.clone());
            let checked = Box::new(move || assert_eq!(heuristic(rival.as_mut(), &jobs), value));
            contestants.push(Contestant::new(RUST_RIVAL, 1.0, checked).into_rival());
        }
        races.push(Race { name: format!("algorithms: {name}"), unit: "run", contestants });
    }
    let mut table =
        Table::new(&["Blocking flowtime of ta111"], ["ms", "Rust rival, ms", "Speed-up"]);
    for ((name, _), finish) in HEURISTICS.into_iter().zip(run.race(races)?) {
        let times = [OURS, RUST_RIVAL].map(|name| number(finish.time(name).map(|time| time / 1e6)));
        table.row(&[name], times.into_iter().chain([ratio(finish.speed_up(OURS))]));
    }
    run.print(table);
    Ok(())
}
