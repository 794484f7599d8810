use flowblock::search::{Options, Random, Stop};
use flowblock::{Instance, Objective, Schedule, benchmark};

use crate::{checked, lines::random_line};

/// The least cost for each of `Objective::ALL`, with the jobs below `fixed` first and in order.
pub fn least_costs(instance: &Instance, fixed: usize) -> Vec<i64> {
    let mut least = vec![i64::MAX; Objective::ALL.len()];
    enumerate(instance, &mut Vec::from_iter(0..instance.jobs()), fixed, &mut least);
    least
}

fn enumerate(instance: &Instance, jobs: &mut [usize], placed: usize, least: &mut [i64]) {
    if placed == jobs.len() {
        let schedule = Schedule::new(instance, jobs).unwrap();
        for (least, &objective) in least.iter_mut().zip(Objective::ALL) {
            *least = schedule.cost(objective).unwrap().min(*least);
        }
    }
    for next in placed..jobs.len() {
        jobs.swap(placed, next);
        enumerate(instance, jobs, placed + 1, least);
        jobs.swap(placed, next);
    }
}

#[test]
fn proofs_and_bounds_agree_with_enumeration_on_the_bare_line() {
    let edges = benchmark::edge_cases(2).map(|(_, instance)| instance).filter(|it| it.jobs() <= 7);
    let sizes = [(6, 1), (6, 2), (6, 3), (7, 4), (7, 9)].repeat(8).into_iter().chain([
        (8, 2),
        (8, 6),
        (9, 3),
        (9, 5),
    ]);
    let random = sizes.zip(1..).map(|((jobs, machines), turn)| {
        benchmark::generate(
            jobs,
            machines,
            0..=[9, 99][turn % 2],
            1_000_003 * turn as u32,
            Some(1 + turn % 4),
        )
        .unwrap()
    });
    check_against_enumeration(edges.chain(random));
}

#[test]
fn proofs_and_bounds_agree_with_enumeration_on_other_lines() {
    let edges = benchmark::line_edge_cases(2).map(|(_, it)| it).filter(|it| it.jobs() <= 7);
    let mut random = Random::new(1);
    // Short times make ties and zeros the rule.
    let random = (0..420)
        .map(|turn| random_line(&mut random, 4 + turn % 4, 1 + turn % 5, [2, 9, 99][turn % 3]));
    check_against_enumeration(edges.chain(random));
}

#[test]
fn a_bound_holds_with_more_weights_than_it_tells_apart() {
    // Smith's rule is optimal on one machine, so these jobs are in their best order.
    let instance = Instance::from_jobs(&[[3]; 40]).unwrap();
    let instance = instance.with_weights(&Vec::from_iter((1..=40).rev())).unwrap();
    let least = (1..=40).map(|place| 3 * place * (41 - place)).sum();
    let options = Options::new().iterations(0);
    let solution =
        checked(&instance, &"exact".parse().unwrap(), Objective::WeightedFlowtime, options);
    assert_eq!((solution.value(), solution.lower_bound()), (least, least));
}

fn check_against_enumeration(instances: impl Iterator<Item = Instance>) {
    let [exact, bare, auto] =
        ["exact", "exact:heuristic=false", "auto"].map(|name| name.parse().unwrap());
    for instance in instances {
        for (&objective, least) in Objective::ALL.iter().zip(least_costs(&instance, 0)) {
            // Without a heuristic start the tree itself must find the optimum, whatever its memory.
            let tight = [0, 3000, 1 << 30].map(|bytes| (&bare, Options::new().memory_limit(bytes)));
            for (spec, options) in tight
                .into_iter()
                .chain([(&exact, Options::new()), (&auto, Options::new().iterations(1 << 20))])
            {
                let solution = checked(&instance, spec, objective, options);
                assert_eq!(
                    (solution.value(), solution.is_optimal(), solution.stop()),
                    (least, true, Stop::Finished),
                    "{spec} {objective} {instance:?}"
                );
            }
            for (sets, bytes) in [(0, 1 << 30), (9, 1 << 30), (40, 1 << 30), (40, 3000)] {
                let solution = checked(
                    &instance,
                    &bare,
                    objective,
                    Options::new().iterations(sets).memory_limit(bytes),
                );
                assert!(
                    solution.lower_bound() <= least
                        && solution.is_cut_off() != solution.is_optimal(),
                    "{objective} {instance:?}"
                );
            }
        }
    }
}
