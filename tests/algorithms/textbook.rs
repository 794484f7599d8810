//! The textbook's rules, on worked examples and against proofs.

use flowblock::search::Options;
use flowblock::solver::{Solution, Spec, solve};
use flowblock::{Buffers, Error, Instance, Objective, benchmark};

use crate::checked;

fn unlimited(instance: Instance) -> Instance {
    instance.with_buffers(&Buffers::UNLIMITED).unwrap()
}

fn run(name: &str, instance: &Instance, objective: Objective) -> Solution {
    checked(instance, &name.parse().unwrap(), objective, Options::new())
}

#[test]
fn each_rule_gives_the_order_of_a_worked_example() {
    let times = [[5, 12, 3], [8, 2, 9], [4, 7, 6], [11, 3, 8], [2, 9, 3]];
    let shop = Instance::from_jobs(&times).unwrap().with_due_dates(&[30, 20, 25, 40, 20]).unwrap();
    let shop = unlimited(shop);
    let order = |name, objective| run(name, &shop, objective).sequence().to_vec();
    // The totals are 20, 19, 17, 22 and 14.
    assert_eq!(order("spt", Objective::Flowtime), [4, 2, 1, 0, 3]);
    assert_eq!(order("edd", Objective::Tardiness), [1, 4, 2, 0, 3]);
    // The slopes are -4, 2, 4, -6 and 2.
    assert_eq!(order("palmer", Objective::Makespan), [2, 1, 4, 0, 3]);
    // The pairs of sums are 17 and 15, 10 and 11, 11 and 13, 14 and 11, 11 and 12.
    assert_eq!(order("johnson", Objective::Makespan), [1, 2, 4, 0, 3]);
    // That order ends at 51, and the one from the outer machines alone at 45.
    assert_eq!(order("cds", Objective::Makespan), [4, 2, 1, 3, 0]);
    assert_eq!(run("cds", &shop, Objective::Makespan).value(), 45);
}

#[test]
fn palmer_orders_the_steepest_slopes_that_an_instance_can_have() {
    let job = |machine: usize, time: i64| {
        Vec::from_iter((0..1000).map(|other| if other == machine { time } else { 0 }))
    };
    let shop = |longest| Instance::from_jobs(&[job(0, 1), job(999, longest), job(999, 1)]);
    assert!(shop(1 << 54).is_err());
    assert_eq!(run("palmer", &shop(1 << 53).unwrap(), Objective::Makespan).sequence(), [1, 2, 0]);
}

#[test]
fn johnson_s_rule_is_optimal_on_two_machines_with_unlimited_buffers() {
    // Short times give ties and zeros.
    for (seed, longest) in (1..=60).zip([3, 20, 99].into_iter().cycle()) {
        let jobs = 1 + seed as usize % 11;
        let shop = unlimited(benchmark::generate(jobs, 2, 0..=longest, seed * 7919, None).unwrap());
        let proof = run("exact:heuristic=false", &shop, Objective::Makespan);
        assert!(proof.is_optimal());
        for name in ["johnson", "cds"] {
            assert_eq!(run(name, &shop, Objective::Makespan).value(), proof.value(), "{seed}");
        }
    }
}

#[test]
fn cds_takes_the_order_that_is_best_for_the_objective() {
    // The outer machines alone give 1, 0, and the sums over two give 0, 1.
    let shop = unlimited(Instance::from_jobs(&[[2, 1, 3], [1, 9, 2]]).unwrap());
    let sequence = |objective, due_dates: [i64; 2]| {
        run("cds", &shop.with_due_dates(&due_dates).unwrap(), objective).sequence().to_vec()
    };
    assert_eq!(sequence(Objective::Tardiness, [6, 99]), [0, 1]);
    assert_eq!(sequence(Objective::Tardiness, [99, 12]), [1, 0]);
}

#[test]
fn the_makespans_of_ta001_are_those_of_a_separate_program() {
    let shop = unlimited(benchmark::taillard(1).unwrap());
    let makespan = |name| run(name, &shop, Objective::Makespan).value();
    // With a job's two equal times counted as falling, these would be 1422 and 1425.
    assert_eq!([makespan("cds"), makespan("johnson")], [1390, 1409]);
    assert_eq!([makespan("palmer"), makespan("spt")], [1384, 1472]);
}

#[test]
fn edd_needs_due_dates() {
    let (shop, edd) = (benchmark::taillard(1).unwrap(), "edd".parse::<Spec>().unwrap());
    assert_eq!(solve(&shop, &edd, &Options::new()).unwrap_err(), Error::MissingDueDates);
}
