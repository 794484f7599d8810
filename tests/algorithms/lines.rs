//! Every algorithm on lines with buffers, setups, weights, release dates and ready times.

use flowblock::kernel::{Backend, Config, Width};
use flowblock::search::{Options, Random};
use flowblock::{Buffer, Buffers, Instance, Objective, benchmark};

use crate::{checked, specs};

pub fn draws(random: &mut Random, len: usize, most: usize) -> Vec<i64> {
    (0..len).map(|_| random.below(most + 1) as i64).collect()
}

pub fn setups(random: &mut Random, machines: usize, len: usize, most: usize) -> Vec<Vec<Vec<i64>>> {
    (0..machines).map(|_| (0..len).map(|_| draws(random, len, most)).collect()).collect()
}

/// An instance with times from 0 to `longest`, due dates, and each other feature by chance.
pub fn random_line(random: &mut Random, jobs: usize, machines: usize, longest: usize) -> Instance {
    let times = Vec::from_iter((0..jobs).map(|_| draws(random, machines, longest)));
    let span = (jobs + machines) * longest / 2;
    let mut instance = Instance::from_jobs(&times).unwrap();
    instance = instance.with_due_dates(&draws(random, jobs, span)).unwrap();
    let buffer = [Buffer::Places(0), Buffer::Places(1), Buffer::Places(2), Buffer::Unlimited];
    let buffers = match random.below(4) {
        0 => Buffers::BLOCKING,
        1 => Buffers::UNLIMITED,
        2 => Buffers::NoWait,
        _ => Buffers::Each((1..machines).map(|_| buffer[random.below(4)]).collect()),
    };
    instance = instance.with_buffers(&buffers).unwrap();
    let families = Vec::from_iter((0..jobs).map(|_| random.below(3)));
    instance = match random.below(4) {
        0 => instance.with_setups(&setups(random, machines, jobs, longest)).unwrap(),
        1 => instance.with_family_setups(&families, &setups(random, machines, 3, longest)).unwrap(),
        _ => instance,
    };
    if random.below(4) > 0 {
        instance = instance.with_weights(&draws(random, jobs, 5)).unwrap();
    }
    if random.below(3) == 0 {
        instance = instance.with_release_dates(&draws(random, jobs, span)).unwrap();
    }
    if random.below(3) == 0 {
        instance = instance.with_ready_times(&draws(random, machines, 3 * longest)).unwrap();
    }
    instance
}

#[test]
fn every_algorithm_copes_with_every_line() {
    let specs = specs();
    let cases = benchmark::line_edge_cases(1).filter(|(_, it)| it.jobs() <= 17);
    for (turn, (name, instance)) in cases.enumerate() {
        println!("{name}");
        for (spec, &objective) in specs.iter().zip(Objective::ALL.iter().cycle().skip(turn)) {
            checked(&instance, spec, objective, Options::new().iterations(3));
        }
    }
}

#[test]
fn the_default_solver_copes_with_every_line_and_objective_after_fixed_jobs() {
    let (auto, cases) = ("auto".parse().unwrap(), benchmark::line_edge_cases(3));
    for (turn, (name, instance)) in cases.enumerate() {
        println!("{name}");
        let start = Vec::from_iter((0..instance.jobs()).rev());
        for &objective in Objective::ALL {
            let options = Options::new().start(&start).fix(instance.jobs().min(turn % 3));
            checked(&instance, &auto, objective, options.iterations(2));
        }
    }
}

#[test]
fn equal_weights_only_scale_the_result() {
    let instance = benchmark::generate(30, 5, 1..=99, 77, Some(3)).unwrap();
    let heavy = instance.with_weights(&[8; 30]).unwrap();
    for spec in ["neh", "ff-ich2", "ig", "vbih", "grasp-fpd"].map(|name| name.parse().unwrap()) {
        for weighted in [Objective::WeightedFlowtime, Objective::WeightedTardiness] {
            let value = |instance, objective| {
                checked(instance, &spec, objective, Options::new().iterations(20)).value()
            };
            assert_eq!(
                value(&heavy, weighted),
                8 * value(&instance, weighted.unweighted()),
                "{spec}"
            );
        }
    }
}

#[test]
fn a_greedy_rule_does_not_open_with_a_job_that_is_released_last() {
    let instance = Instance::from_jobs(&[[1, 1], [5, 5], [6, 6]]).unwrap();
    let instance = instance.with_release_dates(&[100, 0, 0]).unwrap();
    for name in ["pf", "hpf2", "wpf", "pw", "lr", "ff", "bs", "tpf-neh:x=1,delta=0"] {
        let solution =
            checked(&instance, &name.parse().unwrap(), Objective::Makespan, Options::new());
        assert_ne!(solution.sequence()[0], 0, "{name}");
    }
}

#[test]
fn iterated_greedy_reaches_the_optimal_makespans_of_ta001() {
    // From Taillard (1993), and Naderi, Ruiz and Roshanaei (2023).
    for (buffers, optimum) in [(Buffers::UNLIMITED, 1278), (Buffers::NoWait, 1486)] {
        let instance = benchmark::taillard(1).unwrap().with_buffers(&buffers).unwrap();
        let options = Options::new().iterations(100_000).target(optimum);
        let solution = checked(&instance, &"ig".parse().unwrap(), Objective::Makespan, options);
        assert_eq!(solution.value(), optimum, "{buffers}");
    }
}

#[test]
fn the_default_solver_beats_the_heuristics_on_every_line() {
    let mut random = Random::new(5);
    for &objective in Objective::ALL.iter().cycle().take(15) {
        let instance = random_line(&mut random, 60, 6, 99);
        let value = |name: &str| {
            checked(&instance, &name.parse().unwrap(), objective, Options::new().iterations(40))
                .value()
        };
        let auto = value("auto");
        for name in ["frb5", "pf-neh-ls:x=5", "ff-ich2", "bs:x=n", "fpdneh"] {
            assert!(auto <= value(name), "{name} {objective} {instance:?}");
        }
    }
}

#[test]
fn the_default_solver_finds_the_same_makespan_at_every_width() {
    let auto = "auto".parse().unwrap();
    let configs = Backend::available().flat_map(|backend| {
        Width::ALL.iter().map(move |&width| Config::new().backend(backend).min_width(width))
    });
    let configs = Vec::from_iter(configs);
    // The longest time puts two horizons on each side of the 16-bit limit.
    for (machines, longest, buffers) in
        [(2, 99, "0"), (7, 409, "0"), (7, 410, "0"), (5, 99, "no-wait"), (9, 98, "unlimited")]
    {
        let instance = benchmark::generate(34, machines, longest / 2..=longest, 5, None).unwrap();
        let instance = instance.with_buffers(&buffers.parse().unwrap()).unwrap();
        let mut ready_times = vec![0; machines];
        ready_times[1] = if longest == 99 { 300 } else { 0 };
        let instance = instance.with_ready_times(&ready_times).unwrap();
        let run = |&config| {
            let options = Options::new().iterations(12).config(config);
            checked(&instance, &auto, Objective::Makespan, options).sequence().to_vec()
        };
        let results = Vec::from_iter(configs.iter().map(run));
        assert!(results.iter().all(|it| *it == results[0]), "{machines} {buffers}");
    }
}

#[test]
fn beams_with_two_ends_bring_the_default_solver_near_the_classic_record() {
    let instance = benchmark::taillard(81).unwrap().with_buffers(&Buffers::UNLIMITED).unwrap();
    let best =
        benchmark::published(&instance, Objective::Makespan, benchmark::Table::Best).unwrap();
    let mut values = [0, 1, 2].map(|seed| {
        let options = Options::new().iterations(500).seed(seed);
        checked(&instance, &"auto".parse().unwrap(), Objective::Makespan, options).value()
    });
    values.sort_unstable();
    // The other methods stay over 2% above it in more work than this. Seeds differ by 1%, so this
    // takes the median.
    assert!(values[1] < best + best * 18 / 1000, "{values:?}");
}
