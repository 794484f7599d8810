use flowblock::kernel::{Backend, Config};
use flowblock::search::{Options, Progress, Random, Stop};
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

#[test]
fn a_proof_takes_the_same_course_on_any_threads_and_backend() {
    let spec = "exact:heuristic=false".parse().unwrap();
    let mut random = Random::new(2);
    for turn in 0..10 {
        let (instance, objective) = (random_line(&mut random, 11, 4, 99), Objective::ALL[turn % 5]);
        let run = |(threads, backend)| {
            let options = Options::new().threads(threads).config(Config::new().backend(backend));
            let solution = checked(&instance, &spec, objective, options.memory_limit(300_000));
            assert!(solution.is_optimal());
            (solution.sequence().to_vec(), solution.iterations(), solution.candidates())
        };
        let courses = Vec::from_iter([1, 2, 5, 3].into_iter().zip(Backend::available()).map(run));
        assert!(courses.iter().all(|course| *course == courses[0]), "{courses:?}");
    }
}

#[test]
fn a_stopped_proof_has_a_valid_bound_that_rises() {
    let (instance, spec) =
        (benchmark::generate(14, 8, 1..=99, 77, None).unwrap(), "exact".parse().unwrap());
    for bytes in [200_000, 1 << 30] {
        let progress = Progress::new();
        let run = |sets| {
            let options = Options::new().iterations(sets).memory_limit(bytes).progress(&progress);
            let solution = checked(&instance, &spec, Objective::Flowtime, options);
            assert_eq!(progress.lower_bound(), solution.lower_bound());
            (solution.lower_bound(), progress.share_done())
        };
        let stages = [0, 150, 1500, u64::MAX].map(run);
        assert!(
            stages.is_sorted_by(|early, late| early.0 <= late.0 && early.1 < late.1),
            "{stages:?}"
        );
        assert!(stages[0].0 < stages[2].0 && stages[3].1 == 1.0, "{stages:?}");
    }
}

#[test]
fn sets_of_more_than_32_jobs_are_told_apart() {
    // On one machine the shortest job goes first, and the bounds leave nothing else.
    let times = Vec::from_iter((0..70).map(|job| [1 + job * 37 % 71]));
    let instance = Instance::from_jobs(&times).unwrap();
    let mut shortest_first = Vec::from_iter(0..70);
    shortest_first.sort_by_key(|&job| times[job]);
    let mut start = shortest_first.clone();
    [3, 40, 66].into_iter().for_each(|position| start.swap(position, position + 2));
    let spec = "exact:heuristic=false".parse().unwrap();
    let solution = checked(&instance, &spec, Objective::Flowtime, Options::new().start(&start));
    assert!(solution.is_optimal() && solution.iterations() > 70);
    assert_eq!(solution.sequence(), shortest_first);
}

#[test]
fn the_first_bound_of_a_large_instance_is_within_a_quarter() {
    let (instance, spec) =
        (benchmark::taillard(41).unwrap(), "exact:heuristic=false".parse().unwrap());
    for objective in [Objective::Flowtime, Objective::Makespan] {
        let bound =
            checked(&instance, &spec, objective, Options::new().iterations(0)).lower_bound();
        let best = benchmark::published(&instance, objective, benchmark::Table::Best).unwrap();
        assert!((best * 3 / 4..best).contains(&bound), "{objective}: {bound}");
    }
}

#[test]
fn twenty_jobs_are_proved_by_both_solvers() {
    let instance = benchmark::taillard(17).unwrap();
    for name in ["exact", "auto"] {
        let options = Options::new().iterations(1 << 20);
        let solution = checked(&instance, &name.parse().unwrap(), Objective::Flowtime, options);
        assert_eq!((solution.value(), solution.stop()), (19471, Stop::Finished), "{name}");
    }
}

fn check_against_enumeration(instances: impl Iterator<Item = Instance>) {
    let [exact, bare, auto] =
        ["exact", "exact:heuristic=false", "auto"].map(|name| name.parse().unwrap());
    let backends = Vec::from_iter(Backend::available().map(|it| Config::new().backend(it)));
    for (instance, &config) in instances.zip(backends.iter().cycle()) {
        for (&objective, least) in Objective::ALL.iter().zip(least_costs(&instance, 0)) {
            // Without a heuristic start the tree itself must find the optimum, whatever its memory
            // and whichever table of bounds that has room for.
            let tight = [0, 1000, 3000, 1 << 30]
                .map(|bytes| (&bare, Options::new().memory_limit(bytes).config(config)));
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

#[test]
fn a_stop_interrupts_the_sorting_for_the_first_bound() {
    let (instance, cancel) = (benchmark::taillard(111).unwrap(), flowblock::search::Cancel::new());
    let options = Options::new().cancel(&cancel).on_improvement(|_| cancel.cancel());
    let solution = checked(&instance, &"exact".parse().unwrap(), Objective::Flowtime, options);
    assert_eq!((solution.lower_bound(), solution.stop().name()), (0, "cancelled"));
}
