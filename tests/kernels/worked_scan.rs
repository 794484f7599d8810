//! The numbers of the two scans in `docs/kernels.md`.

use flowblock::kernel::{Backend, Config, Evaluator, Method, Move, Scan, Width};
use flowblock::{Instance, Objective, reference};

const TIMES: [[i64; 3]; 5] = [[2, 2, 4], [2, 6, 3], [3, 1, 6], [6, 3, 1], [1, 2, 3]];
const BASE: [usize; 4] = [0, 2, 3, 4];

/// Fails unless the page has `label` followed by `values`, whatever the spacing.
fn shows<T: ToString>(label: &str, values: impl IntoIterator<Item = T>) {
    let page = Vec::from_iter(include_str!("../../docs/kernels.md").split_whitespace()).join(" ");
    let values = Vec::from_iter(values.into_iter().map(|value| value.to_string())).join(" ");
    assert!(page.contains(&format!("{label} {values} ")), "the page lacks '{label} {values}'");
}

#[test]
fn the_worked_scan_has_the_right_numbers() {
    let instance = Instance::from_jobs(&TIMES).unwrap();
    let rows_of = |sequence: &[usize]| reference::departures(&instance, sequence).unwrap();
    let flowtime = |rows: &[Vec<i64>]| rows.iter().map(|row| row[2]).sum::<i64>();
    let base = rows_of(&BASE);
    let origin = |slot: usize| base[slot.saturating_sub(1)][2];
    for machine in 0..3 {
        shows(&format!("machine {machine}"), TIMES.map(|times| times[machine]));
        shows(&format!("times, machine {machine} 0"), BASE.map(|job| TIMES[job][machine]));
        shows(
            &format!("rows, machine {machine}"),
            (0..5).map(|slot| base[slot][machine] - origin(slot)),
        );
    }
    shows("origin", (0..5).map(origin));
    shows("cost so far", (0..5).map(|slot| flowtime(&base[..=slot])));

    let config = Config::new().backend(Backend::Portable).min_width(Width::I32);
    let mut evaluator = Evaluator::with_config(&instance, Objective::Flowtime, config).unwrap();
    let cost = evaluator.set_sequence(&[0, 1, 2, 3, 4]).unwrap();
    shows("has the flowtime", [format!("{cost}.")]);
    let costs = evaluator.costs(Move::Reinsert(1)).unwrap().to_vec();
    shows("Target 4 costs", [format!("{},", costs[4])]);

    // One pass appends four jobs in each lane, which leaves a job of the base only in the first.
    let candidates = [0, 1, 2, 3].map(|to| rows_of(&[&BASE[..to], &[1], &BASE[to..]].concat()));
    for step in 0..4 {
        let end = |lane: usize| candidates[lane].get(lane + step + 1).map(|row| row[2].to_string());
        shows(
            &format!("completion {}", step + 1),
            (0..4).map(|lane| end(lane).unwrap_or("-".into())),
        );
    }
    let delays = [0, 1, 2].map(|machine| candidates[0][4][machine] - base[3][machine]);
    shows("delays", delays);
    let (so_far, rest, least) =
        (flowtime(&candidates[0][..5]), base[4][2], delays.iter().min().unwrap());
    shows("at least", [format!("{so_far} + {rest} + {least} = {}.", so_far + rest + least)]);
    let change = so_far + rest + least - flowtime(&base);
    shows("so it compares", [format!("{change} with {}.)", costs[4] + 1 - flowtime(&base))]);
    shows("cost after the pass", [so_far, costs[1], costs[2], costs[3]]);

    let best = evaluator.best(Move::Reinsert(1), Scan::below(cost)).unwrap().unwrap();
    shows("The answer is target", [format!("{}, at {}.", best.position, best.cost)]);
}

#[test]
fn the_worked_makespan_scan_has_the_right_numbers() {
    let fourth = [3, 1, 2, 5, 4];
    shows("machine 3", fourth);
    let times = [0, 1, 2, 3, 4].map(|job| [&TIMES[job][..], &[fourth[job]]].concat());
    let instance = Instance::from_jobs(&times).unwrap();
    let mirror =
        Instance::from_jobs(&times.map(|row| Vec::from_iter(row.into_iter().rev()))).unwrap();
    let heads = |jobs: &[usize]| reference::departures(&instance, jobs).unwrap().pop().unwrap();
    let tails = |jobs: &[usize]| {
        let reversed = Vec::from_iter(jobs.iter().rev().copied());
        Vec::from_iter(
            reference::departures(&mirror, &reversed).unwrap().pop().unwrap().into_iter().rev(),
        )
    };
    let cell = |job: usize, row: Vec<i64>, lane: usize| {
        format!("{job}: {} {}", row[2 * lane], row[2 * lane + 1])
    };
    let idle = || "-".to_owned();
    let mut longest = [0; 3];
    for (lane, name) in ["0-1", "2-3"].into_iter().enumerate() {
        let head = |step: usize| {
            step.checked_sub(lane).map_or_else(idle, |k| cell(BASE[k], heads(&BASE[..=k]), lane))
        };
        let tail = |step: usize| {
            (step + lane)
                .checked_sub(1)
                .map_or_else(idle, |k| cell(BASE[3 - k], tails(&BASE[3 - k..]), lane))
        };
        shows(&format!("heads, machines {name}"), (0..3).map(head));
        shows(&format!("tails, machines {name}"), (0..3).map(tail));

        let in_lane = |row: Vec<i64>| [row[2 * lane], row[2 * lane + 1]];
        let leaves = [2, 3, 4].map(|to| in_lane(heads(&[&BASE[..to], &[1]].concat())));
        let kept = [2, 3, 4].map(|to| in_lane(tails(&BASE[to..])));
        for (index, path) in longest.iter_mut().enumerate() {
            *path = (0..2).map(|it| leaves[index][it] + kept[index][it]).fold(*path, i64::max);
        }
        shows(&format!("machines {name}, target 2 3 4 job 1 leaves"), leaves.concat());
        shows("kept tails", kept.concat());
        shows("longest path", longest);
    }

    let mut evaluator = Evaluator::new(&instance, Objective::Makespan).unwrap();
    let cost = evaluator.set_sequence(&[0, 1, 2, 3, 4]).unwrap();
    assert_eq!(evaluator.method(), Method::Wavefront);
    shows("has the makespan", [format!("{cost}.")]);
    let costs = evaluator.costs(Move::Reinsert(1)).unwrap().to_vec();
    assert_eq!(costs[2..], longest);
    shows(
        "the targets 2, 1 and 0 the makespans",
        [format!("{}, {} and {}", costs[2], costs[1], costs[0])],
    );
    let best = evaluator.best(Move::Reinsert(1), Scan::below(cost)).unwrap().unwrap();
    shows("The answer is target", [format!("{}, at {}.", best.position, best.cost)]);
}
