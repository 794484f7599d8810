//! Every algorithm of the catalogue, and the rules that they all run under.

mod depth_first;
mod exact;
mod large;
mod lines;
mod parts;
mod released;
mod replanning;
mod running;
mod short_runs;
mod textbook;
mod threads;

use flowblock::kernel::{Backend, Config};
use flowblock::search::{Options, Random};
use flowblock::solver::{Solution, Spec, catalogue, solve};
use flowblock::{Error, Instance, Objective, benchmark, reference};

/// Every name, and the settings that take other paths.
fn specs() -> Vec<Spec> {
    let variants = [
        "grasp:construction=nhpf1",
        "grasp-fpd:list=cardinality",
        "grasp-fpd-pr:list=value2,elite=3",
        "dabc-rct:star=true",
        "ig-mk:insertion=false",
        "bs:x=n",
        "neh-mk:k=n",
        "frb4:k=18446744073709551615",
        "ff-fpe:y=0",
        "pf-neh:lambda=0",
        "ff-neh:share=0,a=0.5,b=0.5",
        "vbih:block=n,tau=0,moves=1",
        "ig:d=n,ls=false",
        "hmghs:size=1",
        "dabc:size=1,ds=n",
    ];
    catalogue()
        .iter()
        .map(|entry| entry.name())
        .chain(variants)
        .map(|name| name.parse().unwrap())
        .collect()
}

/// Solves, and checks the solution against the reference.
fn checked(instance: &Instance, spec: &Spec, objective: Objective, options: Options) -> Solution {
    let solution = solve(instance, spec, &options.objective(objective))
        .unwrap_or_else(|error| panic!("{spec}: {error}"));
    instance.check_complete(solution.sequence()).unwrap();
    assert_eq!(
        reference::cost(instance, objective, solution.sequence()),
        Ok(solution.value()),
        "{spec}"
    );
    assert!(solution.lower_bound() <= solution.value(), "{spec}");
    solution
}

#[test]
fn every_algorithm_copes_with_every_edge_case() {
    let specs = specs();
    for (turn, (name, instance)) in
        benchmark::edge_cases(1).filter(|(_, it)| it.jobs() <= 17).enumerate()
    {
        println!("{name}");
        for (offset, spec) in specs.iter().enumerate() {
            checked(
                &instance,
                spec,
                Objective::ALL[(turn + offset) % Objective::ALL.len()],
                Options::new().iterations(3),
            );
        }
    }
}

#[test]
fn a_seed_replays_on_every_backend() {
    let bare = benchmark::generate(37, 6, 1..=99, 1234, Some(3)).unwrap();
    let mut random = Random::new(3);
    // Every name with one objective, and the default solver with each.
    let mut specs = specs();
    // The thousands of kicks that start `exact` are the default solver's, and slow without lanes.
    specs.retain(|spec| spec.to_string() != "exact");
    specs.push("exact:heuristic=false".parse().unwrap());
    let specs = specs.into_iter().chain(Objective::ALL.iter().map(|_| "auto".parse().unwrap()));
    for (spec, &objective) in specs.zip(Objective::ALL.iter().cycle()) {
        for instance in [&bare, &lines::random_line(&mut random, 37, 6, 99)] {
            let run = |backend| {
                let config = Config::new().backend(backend);
                let options = Options::new().seed(7).iterations(8).config(config);
                checked(instance, &spec, objective, options).sequence().to_vec()
            };
            let results = Vec::from_iter(Backend::available().map(run));
            assert!(results.iter().all(|it| *it == results[0]), "{spec} {objective}: {results:?}");
        }
    }
}

#[test]
fn exponential_variates_follow_the_logarithm() {
    let (mut ours, mut twin) = (Random::new(1), Random::new(1));
    for _ in 0..10_000 {
        assert!((ours.exponential() + (1.0 - twin.unit()).ln()).abs() < 1e-6);
    }
}

#[test]
fn mistakes_in_a_spec_are_named() {
    for (text, message) in [
        ("neh_wpt", "unknown algorithm 'neh_wpt'; the nearest is 'neh-wpt'"),
        ("vbih:tua=1", "unknown parameter 'tua'; the nearest is 'tau'"),
        ("raj:x=1", "unknown parameter 'x'; none is accepted here"),
        ("grasp:construction=hpf22", "unknown value 'hpf22'; the nearest is 'hpf2'"),
        ("bs:x=0", "invalid x: expected at least 1, found 0"),
        ("bs:x=n/0", "invalid x: expected a whole number, n, n/10 or n/m, found 'n/0'"),
        ("hpf1:mu=nan", "invalid mu: expected a number from 0 to 1, found NaN"),
        ("bs:x=1,x=2", "invalid x: it is given twice"),
        ("bs:5", "invalid parameter: expected key=value, found '5'"),
    ] {
        assert_eq!(text.parse::<Spec>().unwrap_err().to_string(), message);
    }
    let error = solve(
        &benchmark::taillard(1).unwrap(),
        &"fpdneh".parse::<Spec>().unwrap(),
        &Options::new(),
    );
    assert_eq!(error.unwrap_err(), Error::MissingDueDates);
}

#[test]
fn the_listed_defaults_are_the_ones_in_use() {
    for entry in catalogue() {
        let settings = Vec::from_iter(
            entry.parameters().iter().map(|it| format!("{}={}", it.name, it.default)),
        );
        assert_eq!(
            format!("{}:{}", entry.name(), settings.join(",")).parse::<Spec>(),
            entry.name().parse()
        );
    }
    assert_ne!("bs:x=6".parse::<Spec>(), "bs".parse());
}

#[test]
fn the_default_solver_beats_the_published_flowtime_of_ta111() {
    let solution = checked(
        &benchmark::taillard(111).unwrap(),
        &"auto".parse().unwrap(),
        Objective::Flowtime,
        Options::new().iterations(100),
    );
    assert!(solution.value() < 8_733_885 * 98 / 100);
}
