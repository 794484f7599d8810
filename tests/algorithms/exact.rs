use flowblock::search::{Options, Stop};
use flowblock::{Instance, Objective, benchmark, reference};

use crate::checked;

/// The least flowtime, tardiness and makespan over all orders of `jobs[placed..]`.
fn enumerate(instance: &Instance, jobs: &mut [usize], placed: usize, least: &mut [i64; 3]) {
    if placed == jobs.len() {
        for (least, &objective) in least.iter_mut().zip(Objective::ALL) {
            *least = reference::cost(instance, objective, jobs).unwrap().min(*least);
        }
    }
    for next in placed..jobs.len() {
        jobs.swap(placed, next);
        enumerate(instance, jobs, placed + 1, least);
        jobs.swap(placed, next);
    }
}

fn small_instances() -> impl Iterator<Item = (Instance, [i64; 3])> {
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
    edges.chain(random).map(|instance| {
        let mut least = [i64::MAX; 3];
        enumerate(&instance, &mut Vec::from_iter(0..instance.jobs()), 0, &mut least);
        (instance, least)
    })
}

#[test]
fn proofs_and_bounds_agree_with_enumeration() {
    let [exact, bare, auto] =
        ["exact", "exact:heuristic=false", "auto"].map(|name| name.parse().unwrap());
    for (instance, least) in small_instances() {
        for (&objective, least) in Objective::ALL.iter().zip(least) {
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
                        && solution.is_cut_off() != solution.is_optimal()
                );
            }
        }
    }
}
