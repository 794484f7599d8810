//! A population that does not fit is refused, and one that does never runs out of memory later.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use std::process::Command;

use allocation_counter::measure;
use flowblock::kernel::{Backend, Config, Population};
use flowblock::{Error, Instance, Objective, benchmark};

const CAP_IN_KIB: usize = 100_000;
const REFUSAL: Error = Error::OutOfMemory { what: "the population" };

/// An instance on each kind of line.
fn lines(jobs: usize, machines: usize, longest: i64, seed: u32) -> Vec<Instance> {
    let bare = benchmark::generate(jobs, machines, 1..=longest, seed, Some(3)).unwrap();
    let buffered = |spec: &str| bare.with_buffers(&spec.parse().unwrap()).unwrap();
    let mut lines = Vec::from(["0", "2", "9", "unlimited", "no-wait"].map(buffered));
    lines.push(bare.with_setups(&vec![vec![vec![3; jobs]; jobs]; machines]).unwrap());
    lines.push(bare.with_release_dates(&vec![3; jobs]).unwrap());
    lines
}

/// Gives every member a sequence, and lets the last one take a step.
fn exercise(population: &mut Population, jobs: usize) {
    let (members, sequence) = (population.members(), Vec::from_iter(0..jobs));
    for member in 0..members {
        population.set_sequence(member, &sequence).unwrap();
        population.set_active(member, member + 1 == members).unwrap();
    }
    let before = population.costs()[members - 1];
    population.reinsert(&vec![0; members]).unwrap();
    assert!(population.costs()[members - 1] <= before);
}

#[test]
fn a_population_that_does_not_fit_is_refused() {
    let mut test = Command::new("sh");
    test.args(["-c", &format!("ulimit -v {CAP_IN_KIB} && exec \"$@\""), "sh"]);
    test.arg(std::env::current_exe().unwrap()).args(["--ignored", "--exact", "under_a_cap"]);
    // An arena for the test's thread would take most of the cap.
    let output = test.env("MALLOC_ARENA_MAX", "1").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}

#[test]
#[ignore = "the test above runs it with a cap on its memory"]
fn under_a_cap() {
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap();
    assert!(limits.contains(&(1024 * CAP_IN_KIB).to_string()), "there is no cap");
    for (one, other) in lines(100, 10, 99, 1).into_iter().zip(lines(100, 10, 99, 2)) {
        for objective in [Objective::Makespan, Objective::Tardiness] {
            let member = |index: usize| [&one, &one, &other][index % 3].clone();
            let build = |count| Population::new(&Vec::from_iter((0..count).map(member)), objective);
            let mut members = 200_000;
            assert_eq!(build(members).unwrap_err(), REFUSAL);
            let mut population = loop {
                members = members * 2 / 3;
                match build(members) {
                    Ok(population) => break population,
                    Err(error) => assert_eq!(error, REFUSAL),
                }
            };
            // A copy shares some tables, so the first few may still fit.
            let copies: Result<Vec<_>, _> = (0..20).map(|_| population.try_clone()).collect();
            assert_eq!(copies.err(), Some(REFUSAL));
            exercise(&mut population, 100);
        }
    }
}

fn for_each_population(members: usize, check: impl Fn(&[Instance], Objective, Config)) {
    for (jobs, machines) in [(2, 1), (20, 5), (300, 1), (150, 16), (12, 100)] {
        for instance in [99, 700, 1 << 33].map(|longest| lines(jobs, machines, longest, 1)).concat()
        {
            for objective in [Objective::Makespan, Objective::Tardiness] {
                for config in [Config::new(), Config::new().backend(Backend::Scalar)] {
                    println!("{jobs}×{machines}, {}, {objective}, {config:?}", instance.buffers());
                    check(&vec![instance.clone(); members], objective, config);
                }
            }
        }
    }
}

/// The counter sees each trial allocation too, so its peak is what a population asks for.
#[test]
fn a_population_asks_for_little_more_than_it_takes() {
    for_each_population(400, |instances, objective, config| {
        let mut kept = None;
        let bytes = measure(|| kept = Population::with_config(instances, objective, config).ok());
        assert!(kept.is_some());
        assert!(bytes.bytes_max < bytes.bytes_current as u64 * 3 / 2 + (1 << 20), "{bytes:?}");
    });
}

#[test]
fn a_population_and_its_copy_take_all_their_memory_at_once() {
    for_each_population(2, |instances, objective, config| {
        let mut population = Population::with_config(instances, objective, config).unwrap();
        // Long buffers get lanes of their own later, if there is room for them then.
        if instances[0].buffers().to_string() != "9" {
            for population in [&mut population.clone(), &mut population] {
                assert_eq!(measure(|| exercise(population, instances[0].jobs())).bytes_current, 0);
            }
        }
    });
}
