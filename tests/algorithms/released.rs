//! Named heuristics and metaheuristics keep their result for a seed and an iteration count.

use flowblock::search::Options;
use flowblock::solver::catalogue;
use flowblock::{Instance, Objective, benchmark};

use crate::checked;

/// What each gave in its first release. A line has a spec, then `value/checksum` for each instance
/// and objective.
const RESULTS: &str = include_str!("released_results.txt");
const RESULTS_ON_LINES: &str = include_str!("released_results_on_lines.txt");

/// Tells apart sequences of equal value.
fn checksum(sequence: &[usize]) -> usize {
    sequence.iter().zip(1..).map(|(job, place)| place * place * (job + 1)).sum::<usize>() % 997
}

/// Compares each line of `pinned` with what its spec gives for `problems` now.
fn assert_unchanged(pinned: &str, problems: &[(Instance, Objective)]) {
    let mut changed = Vec::new();
    for line in pinned.lines() {
        let (name, expected) = line.split_once(' ').unwrap();
        let result = |(instance, objective): &(Instance, Objective)| {
            let options = Options::new().seed(1).iterations(8);
            let solution = checked(instance, &name.parse().unwrap(), *objective, options);
            format!("{}/{}", solution.value(), checksum(solution.sequence()))
        };
        let results = Vec::from_iter(problems.iter().map(result)).join(" ");
        if results != expected {
            changed.push(format!("{name} {results}"));
        }
    }
    assert!(changed.is_empty(), "these now give:\n{}", changed.join("\n"));
}

#[test]
fn named_algorithms_give_their_released_results() {
    // Ordinary times; ties and zeros; and times too long for 16 bits.
    let instances = [
        benchmark::generate(50, 10, 1..=99, 1958948863, Some(3)).unwrap(),
        benchmark::generate(33, 4, 0..=4, 987654, Some(1)).unwrap(),
        benchmark::generate(70, 3, 1..=20000, 4242, Some(4)).unwrap(),
    ];
    let objectives = [Objective::Flowtime, Objective::Tardiness, Objective::Makespan];
    let problems = instances.iter().flat_map(|it| objectives.map(|to| (it.clone(), to)));
    assert_unchanged(RESULTS, &Vec::from_iter(problems));
}

#[test]
fn named_algorithms_give_their_released_results_on_other_lines() {
    let (jobs, machines) = (26, 5);
    let numbers = |len, most, seed| {
        let drawn = benchmark::generate(len, 1, 0..=most, seed, None).unwrap();
        drawn.machine_times(0).unwrap().to_vec()
    };
    let setups = |len| {
        let table =
            |machine| (0..len).map(move |row| numbers(len, 40, (7919 * machine + row) as u32));
        Vec::from_iter((1..=machines).map(|machine| Vec::from_iter(table(machine))))
    };
    let families = Vec::from_iter((0..jobs).map(|job| job % 3));
    let bare = benchmark::generate(jobs, machines, 1..=99, 20260101, Some(3)).unwrap();
    let weighted = bare.with_weights(&numbers(jobs, 5, 1234567)).unwrap();
    let released = weighted.with_release_dates(&numbers(jobs, 900, 7654321)).unwrap();
    let dated = released.with_ready_times(&numbers(machines, 300, 2468135)).unwrap();
    let instances = [
        weighted.with_setups(&setups(jobs)).unwrap(),
        dated.with_family_setups(&families, &setups(3)).unwrap(),
        weighted,
        dated,
    ];
    let sums = [Objective::Flowtime, Objective::WeightedTardiness, Objective::WeightedFlowtime];
    let (mut problems, mut sums) = (Vec::new(), sums.into_iter().cycle());
    for buffers in ["0", "unlimited", "no-wait", "2", "0,unlimited,1,20"] {
        for instance in &instances {
            let instance = instance.with_buffers(&buffers.parse().unwrap()).unwrap();
            problems.push((instance.clone(), Objective::Makespan));
            problems.push((instance, sums.next().unwrap()));
        }
    }
    assert_unchanged(RESULTS_ON_LINES, &problems);
}

#[test]
fn every_name_has_pinned_results() {
    let is_pinned = |name| RESULTS.lines().any(|line| line.split(' ').next() == Some(name));
    let unpinned = catalogue().iter().map(|entry| entry.name()).filter(|&name| !is_pinned(name));
    assert_eq!(Vec::from_iter(unpinned), ["auto", "exact"]);
}
