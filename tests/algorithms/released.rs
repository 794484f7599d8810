//! Named heuristics and metaheuristics keep their result for a seed and an iteration count.

use flowblock::search::Options;
use flowblock::solver::catalogue;
use flowblock::{Objective, benchmark};

use crate::checked;

/// What each gave in its first release. A line has a spec, then `value/checksum` for each instance
/// and objective.
const RESULTS: &str = include_str!("released_results.txt");

/// Tells apart sequences of equal value.
fn checksum(sequence: &[usize]) -> usize {
    sequence.iter().zip(1..).map(|(job, place)| place * place * (job + 1)).sum::<usize>() % 997
}

#[test]
fn named_algorithms_give_their_released_results() {
    // Ordinary times; ties and zeros; and times too long for 16 bits.
    let instances = [
        benchmark::generate(50, 10, 1..=99, 1958948863, Some(3)).unwrap(),
        benchmark::generate(33, 4, 0..=4, 987654, Some(1)).unwrap(),
        benchmark::generate(70, 3, 1..=20000, 4242, Some(4)).unwrap(),
    ];
    let mut changed = Vec::new();
    for line in RESULTS.lines() {
        let (name, expected) = line.split_once(' ').unwrap();
        let mut results = Vec::new();
        for instance in &instances {
            for objective in [Objective::Flowtime, Objective::Tardiness, Objective::Makespan] {
                let options = Options::new().seed(1).iterations(8);
                let solution = checked(instance, &name.parse().unwrap(), objective, options);
                results.push(format!("{}/{}", solution.value(), checksum(solution.sequence())));
            }
        }
        if results.join(" ") != expected {
            changed.push(format!("{name} {}", results.join(" ")));
        }
    }
    assert!(changed.is_empty(), "these now give:\n{}", changed.join("\n"));
}

#[test]
fn every_name_has_pinned_results() {
    let is_pinned = |name| RESULTS.lines().any(|line| line.split(' ').next() == Some(name));
    let unpinned = catalogue().iter().map(|entry| entry.name()).filter(|&name| !is_pinned(name));
    assert_eq!(Vec::from_iter(unpinned), ["auto", "exact"]);
}
