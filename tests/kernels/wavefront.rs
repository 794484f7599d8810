//! The wavefront at the limits of its lanes, in each shape of tile, and with many jobs at once.

use flowblock::Objective::Makespan;
use flowblock::kernel::{Backend, Config, Evaluator, Method, Move, Scan, Width, profile};
use flowblock::{Buffers, Instance, Objective, benchmark, reference, search::Random};

use crate::compare::{Draw, Kind, Twins};
use crate::stride;

const CEILING: i64 = 65_535;

fn on_line(instance: &Instance, buffers: &str) -> Instance {
    instance.with_buffers(&buffers.parse().unwrap()).unwrap()
}

fn exercise(twins: &mut Twins, draw: Draw) {
    for kind in [Kind::Reinsert, Kind::Block, Kind::Insert] {
        twins.scan(kind, draw);
        twins.step(draw);
    }
    twins.neighbourhood(draw);
    twins.reinsert_all(draw);
}

/// One machine has all the work, so that a makespan is the longest that the instance could have.
#[test]
fn it_stays_exact_on_both_sides_of_each_limit() {
    let mut random = Random::new(15);
    let draw = &mut |count| random.below(count);
    for limit in [i64::from(u16::MAX), i64::from(i32::MAX) - 1] {
        for (longest, buffers) in [limit - 1, limit, limit + 1]
            .into_iter()
            .flat_map(|it| [(it, "0"), (it, "unlimited"), (it, "0,unlimited,0,1,0,0,0,0")])
        {
            let mut rows = vec![[0; 9]; 12];
            rows.iter_mut().for_each(|row| row[4] = 1);
            rows[11][4] = longest - 11;
            let instance =
                Instance::from_jobs(&rows).unwrap().with_buffers(&buffers.parse().unwrap());
            // Or all jobs are short, and released so late that the line's horizon is the same.
            let late = Instance::from_jobs(&[rows[0]; 12])
                .unwrap()
                .with_buffers(&buffers.parse().unwrap());
            let dates = Vec::from_iter((0..12).map(|job| longest - 12 - job % 3 * 2));
            for instance in [instance, late.unwrap().with_release_dates(&dates)] {
                let mut twins = Twins::new(&instance.unwrap(), Objective::Makespan, draw);
                twins.set((0..12).collect());
                (0..12).for_each(|_| _ = twins.scan(Kind::Reinsert, draw));
                twins.batch(draw);
            }
        }
    }
    // A 16-bit lane also counts positions.
    for jobs in [32_735, 32_736, 40_000] {
        let instance = benchmark::generate(jobs, 2, 0..=1, 4, None).unwrap();
        let instance = instance.with_buffers(&Buffers::UNLIMITED).unwrap();
        let (mut evaluator, sequence) =
            (Evaluator::new(&instance, Objective::Makespan).unwrap(), Vec::from_iter(0..jobs));
        evaluator.set_sequence(&sequence).unwrap();
        for (from, to) in [(0, jobs - 1), (jobs - 1, 0), (1, jobs / 2), (jobs - 2, 7)] {
            let moved = reference::apply(&sequence, Move::Reinsert(from), to).unwrap();
            let expected = reference::cost(&instance, Objective::Makespan, &moved);
            assert_eq!(evaluator.cost_of(Move::Reinsert(from), to), expected);
        }
    }
}

/// The same line with all times scaled, so that `sequence` takes about `makespan`.
fn scaled(instance: &Instance, sequence: &[usize], makespan: i64) -> Instance {
    let cost = reference::cost(instance, Makespan, sequence).unwrap();
    let scale = |times: &[i64]| Vec::from_iter(times.iter().map(|time| time * makespan / cost));
    let rows = (0..instance.jobs()).map(|job| scale(instance.job_times(job).unwrap()));
    Instance::from_jobs(&Vec::from_iter(rows)).unwrap().with_buffers(instance.buffers()).unwrap()
}

/// Some targets of a move are under 65,535 and some over, and moves take the sequence across.
#[test]
fn a_search_stays_exact_as_its_makespan_crosses_16_bits() {
    let mut random = Random::new(16);
    let draw = &mut |count| random.below(count);
    let cases = [(14, 4, "0"), (30, 9, "unlimited"), (26, 7, "0,1,unlimited,0,0,0"), (56, 26, "0")];
    for (jobs, machines, buffers) in cases {
        let sequence = Vec::from_iter(0..jobs);
        let bare = on_line(&benchmark::generate(jobs, machines, 1..=99, 2, None).unwrap(), buffers);
        let instance = scaled(&bare, &sequence, CEILING + 500);
        let mut evaluator = Evaluator::new(&instance, Makespan).unwrap();
        assert!(evaluator.set_sequence(&sequence).unwrap() > CEILING);
        assert_eq!((evaluator.method(), evaluator.width()), (Method::Wavefront, Width::I32));

        let expected = reference::reinsert_each(&instance, Makespan, &sequence, &sequence, true);
        assert!(evaluator.reinsert_each(&sequence, true).unwrap() < CEILING);
        assert_eq!((evaluator.sequence(), evaluator.width()), (&expected.unwrap()[..], Width::I16));

        let mut twins = Twins::new(&instance, Makespan, draw);
        for _ in 0..20usize.div_ceil(stride()) {
            // One move under the ceiling, so that a further one may go either way.
            evaluator.set_sequence(&sequence).unwrap();
            while evaluator.cost() >= CEILING {
                evaluator.reinsert_each(&[draw(jobs)], false).unwrap();
            }
            twins.set(evaluator.sequence().to_vec());
            exercise(&mut twins, draw);
        }
    }
}

/// Each job has only targets over the ceiling, but for its own place.
#[test]
fn a_best_target_over_the_ceiling_is_found_from_under_it() {
    let instance = Instance::from_jobs(&[[1, 40_000], [40_000, 1]]).unwrap();
    let mut evaluator = Evaluator::new(&instance, Makespan).unwrap();
    assert_eq!((evaluator.set_sequence(&[0, 1]), evaluator.width()), (Ok(40_002), Width::I16));
    let mut found = [None; 2];
    evaluator.best_each(&[0, 1].map(Move::Reinsert), Scan::all(), &mut found).unwrap();
    assert_eq!(found.map(|best| best.unwrap().cost), [80_001; 2]);
    assert_eq!(evaluator.apply(Move::Reinsert(0), 1), Ok(80_001));
    assert_eq!(evaluator.remove(0), Ok(1));
    assert_eq!((evaluator.cost(), evaluator.width()), (40_001, Width::I16));
}

/// Depths on both sides of those that stay in registers, in tiles of one part and of two.
/// Under emulation only the first runs.
#[test]
fn every_shape_of_tile_matches_the_reference() {
    let mut random = Random::new(17);
    let draw = &mut |count| random.below(count);
    for machines in
        [33, 8, 12, 13, 16, 17, 24, 25, 32, 48, 49, 64, 65].into_iter().step_by(stride())
    {
        let bare = benchmark::generate(2 * machines + 1, machines, 0..=99, 3, None).unwrap();
        for buffers in ["0", "unlimited"] {
            let mut twins = Twins::new(&on_line(&bare, buffers), Makespan, draw);
            twins.set((0..bare.jobs()).collect());
            exercise(&mut twins, draw);
        }
    }
}

/// Near a local optimum most answers come from lists, and a few jobs still move.
#[test]
fn a_long_pass_prices_jobs_together_and_makes_the_moves_of_single_scans() {
    let jobs = Vec::from_iter(0..400);
    let bare = benchmark::generate(400, 8, 1..=99, 4, None).unwrap();
    for (buffers, backend) in ["0", "unlimited"]
        .into_iter()
        .flat_map(|it| Backend::available().skip(1).map(move |backend| (it, backend)))
    {
        let config = Config::new().backend(backend);
        let mut whole = Evaluator::with_config(&on_line(&bare, buffers), Makespan, config).unwrap();
        let mut before = whole.set_sequence(&jobs).unwrap() + 1;
        while whole.cost() < before {
            before = whole.cost();
            let mut single = whole.clone();
            jobs.iter().for_each(|&job| _ = single.reinsert_each(&[job], false).unwrap());
            assert_eq!(whole.reinsert_each(&jobs, false), Ok(single.cost()));
            assert_eq!(whole.sequence(), single.sequence());
        }
        let scans = profile::single_scans(&whole);
        whole.reinsert_each(&jobs, false).unwrap();
        assert!(profile::single_scans(&whole) - scans < 4, "{buffers} {backend}");
    }
}
