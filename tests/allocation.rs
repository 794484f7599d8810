//! The kernels allocate nothing once warm, and their memory grows with the jobs alone.

use allocation_counter::measure;
use flowblock::kernel::{Appender, Beam, Evaluator, Guide, Move, Scan, Weights};
use flowblock::{Objective, benchmark};

#[test]
fn warm_kernels_do_not_allocate() {
    let instance = benchmark::taillard_with_due_dates(71, 3).unwrap();
    let sequence = Vec::from_iter(0..99);
    for &objective in Objective::ALL {
        let mut evaluator = Evaluator::new(&instance, objective).unwrap();
        let mut appender = Appender::new(&instance).unwrap();
        let mut beam = Beam::new(&instance, objective).unwrap();
        let mut children = Vec::new();
        let mut work = || {
            evaluator.set_sequence(&sequence).unwrap();
            for change in [
                Move::Insert(99),
                Move::Reinsert(5),
                Move::Swap(70),
                Move::Block { start: 9, size: 4 },
            ] {
                evaluator.costs(change).unwrap();
                evaluator.cost_of(change, 40).unwrap();
                let best = evaluator.best(change, Scan::all()).unwrap().unwrap();
                evaluator.apply(change, best.position).unwrap();
            }
            evaluator.remove(0).unwrap();
            evaluator.evaluate_batch(&[&sequence; 40], &mut [0; 40]).unwrap();
            appender.clear();
            appender.push(3).unwrap();
            appender.scores(&Weights::new().waste(1.0)).unwrap();
            appender.evaluate();
            beam.reset();
            for _ in 0..10 {
                beam.scores(&Guide::new()).unwrap();
                beam.best_children(&Guide::new().waste(1.0), 50, &mut children).unwrap();
                beam.advance(children.iter().map(|child| (child.node, child.job))).unwrap();
            }
        };
        assert!(measure(&mut work).count_total > 0);
        assert_eq!(measure(&mut work).count_total, 0);
    }
}

#[test]
fn the_cache_grows_linearly() {
    let [small, large] = [500, 5000].map(|jobs| {
        let instance = benchmark::generate(jobs, 20, 1..=99, 1, None).unwrap();
        measure(|| drop(Evaluator::new(&instance, Objective::Flowtime))).bytes_max
    });
    println!("{small} bytes at 500 jobs, {large} at 5000");
    assert!(large <= 12 * small);
}
