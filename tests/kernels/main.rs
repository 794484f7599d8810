//! Seeded property tests: every kernel, backend and width against the reference.

mod branch;
mod compare;
mod grow;
mod long_buffers;
mod members;
mod methods;
mod own_setups;
mod refusals;
mod solving;
mod wavefront;
mod worked_scan;

use std::io::Write;

use compare::{Draw, KINDS, Twins};
use flowblock::kernel::{Backend, Evaluator, Move, Scan, Width, profile::single_scans};
use flowblock::{Buffers, Instance, Objective, benchmark, reference, search::Random};

/// Under emulation, `CASE_STRIDE=N` cuts the work to about an N-th.
fn stride() -> usize {
    std::env::var("CASE_STRIDE").map_or(1, |stride| stride.parse().unwrap())
}

/// Every edge case, on the bare line and on others, with each objective that is distinct there.
fn for_each_case(seed: u64, mut check: impl FnMut(&Instance, Objective, Draw)) {
    let mut random = Random::new(seed);
    let cases = benchmark::edge_cases(seed).chain(benchmark::line_edge_cases(seed));
    for (name, instance) in cases.skip(seed as usize % stride()).step_by(stride()) {
        println!("{name}");
        for &objective in Objective::ALL {
            if objective == objective.unweighted() || instance.weights().is_some() {
                check(&instance, objective, &mut |count| random.below(count));
            }
        }
    }
}

#[test]
fn every_available_backend_and_width_is_covered() {
    for &width in Width::ALL {
        let is_narrowest =
            |instance| Evaluator::new(&instance, Objective::Flowtime).unwrap().width() == width;
        assert!(benchmark::edge_cases(1).filter(|(_, it)| is_narrowest(it.clone())).count() >= 20);
    }
    let backends: Vec<_> = Backend::available().map(Backend::name).collect();
    assert_eq!(compare::configs(&benchmark::taillard(1).unwrap()).len(), 3 * backends.len() - 2);
    // Written past the test harness's capture, so that every run shows it.
    writeln!(std::io::stderr(), "backends covered: {}", backends.join(", ")).unwrap();
}

#[test]
fn scans_match_the_reference() {
    for_each_case(1, |instance, objective, draw| {
        for _ in 0..3 {
            let mut twins = Twins::new(instance, objective, draw);
            KINDS.repeat(2).into_iter().for_each(|kind| _ = twins.scan(kind, draw));
        }
    });
}

#[test]
fn neighbourhoods_match_single_scans() {
    for_each_case(7, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        twins.descend(2);
        twins.neighbourhood(draw);
        twins.step(draw);
        twins.neighbourhood(draw);
        twins.reinsert_all(draw);
    });
}

#[test]
fn histories_match_the_reference() {
    for_each_case(2, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        (0..40).for_each(|_| twins.step(draw));
    });
}

#[test]
fn long_histories_on_benchmark_instances_match_the_reference() {
    let mut random = Random::new(3);
    let draw = &mut |count| random.below(count);
    for (number, steps) in [(1, 3000), (31, 1500), (51, 500), (61, 600), (91, 150), (101, 60)] {
        for &objective in &Objective::ALL[..3] {
            let instance = benchmark::taillard_with_due_dates(number, 1 + number % 4).unwrap();
            let mut twins = Twins::new(&instance, objective, draw);
            (0..steps / stride()).for_each(|_| twins.step(draw));
        }
    }
}

/// Long enough for lanes to converge, and for 16-bit lanes to need their whole range.
#[test]
fn neighbourhoods_of_long_sequences_match_single_scans() {
    let mut random = Random::new(8);
    let draw = &mut |count| random.below(count);
    for (jobs, machines, times) in [(150, 5, 1..=99), (120, 12, 1..=99), (160, 3, 300..=404)] {
        let instance = benchmark::generate(jobs, machines, times, 11, Some(3)).unwrap();
        let weights = Vec::from_iter((0..jobs).map(|_| draw(5) as i64));
        for &objective in Objective::ALL {
            let mut twins = Twins::new(&instance.with_weights(&weights).unwrap(), objective, draw);
            twins.descend(6);
            (0..4usize.div_ceil(stride())).for_each(|_| twins.neighbourhood(draw));
            twins.reinsert_all(draw);
        }
    }
}

/// Long enough for the bound by critical paths, with weights on both sides of what 16 bits can sum.
#[test]
fn long_scans_with_unlimited_buffers_match_the_reference() {
    let mut random = Random::new(14);
    let draw = &mut |count| random.below(count);
    for (machines, weight) in [(1, 1), (2, 200), (3, 252), (3, 253), (7, 3)] {
        let instance = benchmark::generate(131, machines, 0..=9, 6, Some(3)).unwrap();
        let ready = Vec::from_iter((0..machines).map(|_| draw(3) as i64 * 40));
        let instance = instance.with_buffers(&Buffers::UNLIMITED).unwrap().with_ready_times(&ready);
        let instance = instance.unwrap().with_weights(&[weight; 131]).unwrap();
        for objective in [Objective::WeightedFlowtime, Objective::WeightedTardiness] {
            let mut twins = Twins::new(&instance, objective, draw);
            twins.set((0..131).collect());
            for passes in [0, 2].into_iter().take(2usize.div_ceil(stride())) {
                twins.descend(passes);
                KINDS.into_iter().for_each(|kind| _ = twins.scan(kind, draw));
            }
        }
    }
}

#[test]
fn batches_match_the_reference() {
    for_each_case(4, |instance, objective, draw| Twins::new(instance, objective, draw).batch(draw));
}

#[test]
fn populations_match_the_reference() {
    for_each_case(13, |instance, objective, draw| {
        if instance.jobs() <= 33 {
            members::population(instance, objective, 6, draw);
        }
    });
}

#[test]
fn appending_matches_the_reference() {
    for_each_case(5, |instance, _, draw| grow::appender(instance, draw));
}

#[test]
fn beams_match_the_reference() {
    for_each_case(6, |instance, objective, draw| grow::beam(instance, objective, draw));
}

#[test]
fn branching_matches_enumeration() {
    for_each_case(10, |instance, objective, draw| {
        if instance.jobs() <= 17 {
            branch::brancher(instance, objective, draw);
        }
    });
}

#[test]
fn solutions_match_the_reference() {
    for_each_case(11, |instance, objective, draw| {
        if instance.jobs() <= 33 {
            solving::solve_any(instance, objective, draw);
        }
    });
}

#[test]
fn no_wait_lines_match_the_reference_with_and_without_a_table_of_gaps() {
    let mut random = Random::new(12);
    let draw = &mut |count| random.below(count);
    for (jobs, &objective) in [1024, 1025].into_iter().cycle().zip(&Objective::ALL.repeat(2)) {
        let instance = benchmark::generate(jobs, 4, 1..=99, 3, Some(3)).unwrap();
        let mut twins =
            Twins::new(&instance.with_buffers(&Buffers::NoWait).unwrap(), objective, draw);
        (0..40 / stride()).for_each(|_| twins.step(draw));
    }
}

#[test]
fn arrays_of_times_match_the_reference() {
    let mut checked = 0;
    for_each_case(1, |instance, objective, draw| {
        checked += usize::from(members::time_array(instance, objective, draw));
    });
    assert!(checked > 100 / stride(), "{checked}");
}

#[test]
fn a_whole_neighbourhood_at_a_local_optimum_needs_few_single_scans() {
    let changes = Vec::from_iter((0..200).map(Move::Reinsert));
    for (buffers, objective) in
        [("0", Objective::Flowtime), ("0", Objective::Makespan), ("unlimited", Objective::Makespan)]
    {
        let instance = benchmark::taillard(91).unwrap().with_buffers(&buffers.parse().unwrap());
        let mut evaluator = Evaluator::new(&instance.unwrap(), objective).unwrap();
        evaluator.set_sequence(&Vec::from_iter(0..200)).unwrap();
        for &change in changes.iter().cycle().take(1000) {
            if let Some(best) = evaluator.best(change, Scan::below(evaluator.cost())).unwrap() {
                evaluator.apply(change, best.position).unwrap();
            }
        }
        assert_eq!(single_scans(&evaluator), 1000);
        evaluator.best_each(&changes, Scan::below(evaluator.cost()), &mut [None; 200]).unwrap();
        let more = single_scans(&evaluator) - 1000;
        assert!(more < 20, "{buffers} {objective}: {more} single scans");
    }
}

/// With times this alike, every schedule ends close to the longest that the instance could have.
#[test]
fn absolute_times_stay_exact_on_both_sides_of_65535() {
    let mut random = Random::new(9);
    let draw = &mut |count| random.below(count);
    for (times, width) in [(398..=404, Width::I16), (403..=409, Width::I32)] {
        let bare = benchmark::generate(160, 3, times, 5, Some(3)).unwrap();
        for buffers in ["unlimited", "0,unlimited", "0"] {
            let instance = bare.with_buffers(&buffers.parse().unwrap()).unwrap();
            for &objective in &Objective::ALL[..3] {
                let chosen = Evaluator::new(&instance, objective).unwrap().width();
                let starts_narrow = buffers == "0" || objective == Objective::Makespan;
                assert_eq!(chosen, if starts_narrow { Width::I16 } else { width });
                let mut twins = Twins::new(&instance, objective, draw);
                twins.set((0..160).collect());
                twins.descend(2);
                twins.neighbourhood(draw);
                (0..14 / stride()).for_each(|_| twins.step(draw));
            }
        }
    }
}

#[test]
fn sixteen_bit_lanes_stay_exact_when_costs_pass_32_bits() {
    let instance = benchmark::generate(4000, 4, 1000..=2300, 7, Some(3)).unwrap();
    let instance = instance.with_weights(&[1, 2].repeat(2000)).unwrap();
    let mut sequence: Vec<usize> = (0..4000).collect();
    sequence.sort_by_key(|&job| -instance.total_times()[job]);
    for &objective in Objective::ALL {
        let mut evaluator = Evaluator::new(&instance, objective).unwrap();
        assert_eq!(evaluator.width(), Width::I16);
        evaluator.set_sequence(&sequence).unwrap();
        let blocks = [8, 100, 2000].map(|size| Move::Block { start: 5, size });
        for change in [Move::Reinsert(3000), Move::Swap(10)].into_iter().chain(blocks) {
            let costs = evaluator.costs(change).unwrap().to_vec();
            for to in (0..costs.len()).step_by(333) {
                let moved = reference::apply(&sequence, change, to).unwrap();
                assert_eq!(Ok(costs[to]), reference::cost(&instance, objective, &moved));
            }
            assert_eq!(
                evaluator.best(change, Scan::all()),
                reference::best(&costs, change, Scan::all())
            );
        }
        let mut cost = [0];
        evaluator.evaluate_batch(&[&sequence], &mut cost).unwrap();
        assert_eq!(Ok(cost[0]), reference::cost(&instance, objective, &sequence));
        assert!(objective == Objective::Makespan || cost[0] > i64::from(u32::MAX));
    }
}
