//! The numbers of the scan that `docs/kernels.md` opens with.

use flowblock::kernel::{Backend, Config, Evaluator, Move, Scan, Width};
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
