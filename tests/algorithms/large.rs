//! The default solver on instances that are too large for its beam.

use flowblock::search::Options;
use flowblock::{Instance, Objective, benchmark};

use crate::checked;

fn value(instance: &Instance, name: &str, objective: Objective) -> i64 {
    checked(instance, &name.parse().unwrap(), objective, Options::new()).value()
}

#[test]
fn one_iteration_beats_the_greedy_rules() {
    let instance = benchmark::generate(4000, 20, 1..=99, 4711, Some(3)).unwrap();
    let weights = Vec::from_iter((0..4000).map(|job| 1 + job * 7 % 10));
    let instance = instance.with_weights(&weights).unwrap();
    for &objective in Objective::ALL {
        let auto =
            checked(&instance, &"auto".parse().unwrap(), objective, Options::new().iterations(1));
        assert!(!auto.is_cut_off(), "{objective}");
        for name in ["pf", "hpf2", "fpd"] {
            assert!(auto.value() < value(&instance, name, objective), "{name} {objective}");
        }
    }
}

#[test]
fn with_too_little_work_it_places_every_job_sensibly_and_says_so() {
    let (instance, jobs) = (benchmark::generate(20_000, 10, 1..=99, 4711, None).unwrap(), 20_000);
    for objective in [Objective::Flowtime, Objective::Makespan] {
        let auto =
            checked(&instance, &"auto".parse().unwrap(), objective, Options::new().iterations(1));
        assert!(auto.is_cut_off() && auto.candidates() < jobs * jobs / 10, "{objective}");
        // Any order that ignores the fit is over 25% worse.
        assert!(auto.value() < value(&instance, "pf", objective) / 100 * 110, "{objective}");
    }
}
