//! Holds what `solve` gives to the reference, for the property tests and the fuzz targets.
//!
//! `auto` has two kernels of its own. Its debug assertions compare their values with an evaluator's,
//! and here they must also lead to one sequence on every backend.

use flowblock::search::Options;
use flowblock::solver::{Spec, catalogue, solve};
use flowblock::{Instance, Objective, reference};

use super::compare::{Draw, configs, sequence};

/// With more free jobs than this, enumerating their orders takes too long.
const MOST_JOBS_TO_ENUMERATE: usize = 5;

/// Runs any algorithm, with or without a hint and fixed jobs, in two configurations.
pub fn solve_any(instance: &Instance, objective: Objective, draw: Draw) {
    let jobs = instance.jobs();
    let name = match draw(8) {
        0 | 1 => "auto",
        2 => "exact:heuristic=false",
        _ => catalogue()[draw(catalogue().len())].name(),
    };
    let given = if draw(3) == 0 { Vec::new() } else { sequence(jobs, draw) };
    let fixed = &given[..draw(given.len() + 1) * draw(2)];
    let is_enumerable = jobs - fixed.len() <= MOST_JOBS_TO_ENUMERATE;
    let must_prove = is_enumerable && name.starts_with("exact");
    // It would spend seconds on its start.
    let name = if name == "exact" && !must_prove { "exact:heuristic=false" } else { name };

    let mut options = Options::new().objective(objective).seed(draw(256) as u64);
    options = options.memory_limit(1 << 18);
    if !must_prove {
        options = options.iterations(1 + draw(2) as u64);
    }
    if !given.is_empty() {
        // An unknown job and a repeated one, which are dropped.
        options = options.hint(&[&[jobs][..], &given, &given[..1]].concat()).fix(fixed.len());
    }
    let (spec, configs) = (name.parse::<Spec>().unwrap(), configs(instance));
    let [solution, twin] = [configs.len() - 1, draw(configs.len())]
        .map(|index| solve(instance, &spec, &options.clone().config(configs[index])).unwrap());

    let cost = |sequence| reference::cost(instance, objective, sequence).unwrap();
    assert_eq!(instance.check_complete(solution.sequence()), Ok(()), "{name}");
    assert!(solution.sequence().starts_with(fixed), "{name}");
    assert_eq!(solution.value(), cost(solution.sequence()), "{name}");
    assert!(given.len() < jobs || solution.value() <= cost(&given), "{name}");
    // Proofs keep more or fewer prefixes in the same memory at another width.
    if solution.lower_bound().max(twin.lower_bound()) == 0 || jobs > 30 {
        assert_eq!(solution.sequence(), twin.sequence(), "{name}");
    }
    let least = match is_enumerable {
        true => reference::least_cost(instance, objective, fixed).unwrap(),
        false => solution.value().min(twin.value()),
    };
    assert!(solution.lower_bound().max(twin.lower_bound()) <= least, "{name}");
    assert!(!must_prove || solution.is_optimal() && solution.value() == least, "{name}");
}
