//! Buffers that hold many jobs, or all but one.

use flowblock::exact::Exact;
use flowblock::kernel::{Evaluator, Move, Scan};
use flowblock::search::{Options, Random, Search};
use flowblock::solver::{Auto, solve};
use flowblock::{Buffer, Buffers, Instance, Objective, Schedule, benchmark, reference};

use super::{compare::Twins, grow};

fn with_places(instance: &Instance, places: usize) -> Instance {
    instance.with_buffers(&Buffers::All(Buffer::Places(places))).unwrap()
}

#[test]
fn room_for_all_other_jobs_fills_before_the_next_machine_is_ready() {
    let bare = Instance::from_jobs(&[[3, 4], [5, 6]]).unwrap();
    for (ready, departure) in [(100, 100), (9, 9), (8, 8), (0, 8)] {
        let buffers_first = with_places(&bare, 1).with_ready_times(&[0, ready]).unwrap();
        assert_eq!(buffers_first, with_places(&bare.with_ready_times(&[0, ready]).unwrap(), 1));
        let schedule = Schedule::new(&buffers_first, &[0, 1]).unwrap();
        assert_eq!(schedule.operations().nth(2).unwrap().departure, departure);

        let after_a_fixed_job = |search: &mut Search| {
            search.set_sequence(&[0])?;
            assert_eq!(search.evaluator().departures(0)?[0], departure);
            Ok(())
        };
        solve(&buffers_first, &after_a_fixed_job, &Options::new().start(&[0, 1]).fix(1)).unwrap();
    }
}

/// The middle machine is ready so late that the first is blocked, and then it is the slower one.
fn filling(jobs: usize, places: usize, seed: u32) -> Instance {
    let drawn = benchmark::generate(jobs, 3, 1..=30, seed, None).unwrap();
    let slow_start =
        |job| drawn.job_times(job).map(|it| [40 + it[0], it[1] / 8, it[2] / 8]).unwrap();
    let instance = Instance::from_jobs(&Vec::from_iter((0..jobs).map(slow_start))).unwrap();
    let instance = instance.with_due_dates(&vec![60 * places as i64; jobs]).unwrap();
    with_places(&instance, places).with_ready_times(&[0, 60 * (places as i64 + 2), 0]).unwrap()
}

#[test]
fn kernels_match_the_reference_where_a_long_buffer_delays_jobs() {
    let mut random = Random::new(1);
    let draw = &mut |count| random.below(count);
    for (seed, &objective) in (1000..1020).zip(Objective::ALL.iter().cycle()) {
        let instance = filling(13 + draw(8), 9 + draw(2), seed);
        let mut twins = Twins::new(&instance, objective, draw);
        (0..60).for_each(|_| twins.step(draw));
        twins.batch(draw);
        grow::appender(&instance, draw);
    }
}

#[test]
fn a_line_too_long_for_lanes_is_scanned_exactly() {
    let (instance, change) = (filling(1300, 900, 1), Move::Reinsert(3));
    let sequence = Vec::from_iter(0..1300);
    let mut evaluator = Evaluator::new(&instance, Objective::Makespan).unwrap();
    let unlimited = instance.with_buffers(&Buffers::UNLIMITED).unwrap();
    let relaxed = reference::cost(&unlimited, Objective::Makespan, &sequence).unwrap();
    assert!(evaluator.set_sequence(&sequence).unwrap() > relaxed);
    let costs = reference::costs(&instance, Objective::Makespan, &sequence, change).unwrap();
    assert_eq!(evaluator.best(change, Scan::all()), reference::best(&costs, change, Scan::all()));
}

#[test]
fn a_proof_holds_where_a_long_buffer_delays_the_optimum() {
    let (instance, start) = (filling(14, 9, 77), Vec::from_iter(0..14));
    let unlimited = instance.with_buffers(&Buffers::UNLIMITED).unwrap();
    for objective in [Objective::Makespan, Objective::Flowtime] {
        let least = reference::least_cost(&instance, objective, &start[..7]).unwrap();
        assert!(reference::least_cost(&unlimited, objective, &start[..7]).unwrap() < least);
        let options = Options::new().objective(objective).start(&start).fix(7);
        let proof = solve(&instance, &Exact::default(), &options).unwrap();
        assert_eq!((proof.value(), proof.lower_bound()), (least, least));
        let auto = solve(&instance, &Auto::default(), &options.iterations(50)).unwrap();
        assert!(auto.lower_bound() <= least && auto.value() == least);
    }
}

#[test]
fn buffers_that_stay_unfilled_are_the_unlimited_line_for_the_default_solver() {
    let instance = benchmark::taillard(71).unwrap();
    let run = |instance: Instance| {
        let solution = solve(&instance, &Auto::default(), &Options::new().iterations(20)).unwrap();
        (solution.sequence().to_vec(), solution.candidates())
    };
    let unlimited = run(instance.with_buffers(&Buffers::UNLIMITED).unwrap());
    for places in [60, 98, 99, 100] {
        assert_eq!(run(with_places(&instance, places)), unlimited, "{places}");
    }
}
