//! The kernels allocate nothing once warm, and their memory grows with the jobs alone.

use allocation_counter::measure;
use flowblock::kernel::{Appender, Beam, Evaluator, Guide, Move, Scan, Weights};
use flowblock::{Objective, benchmark};

#[test]
fn warm_kernels_do_not_allocate() {
    let bare = benchmark::taillard_with_due_dates(71, 3).unwrap();
    let buffered = |spec: &str| bare.with_buffers(&spec.parse().unwrap()).unwrap();
    let (numbers, families) = (Vec::from_iter(0..100), Vec::from_iter((0..100).map(|job| job % 2)));
    let with_everything = buffered("0,1,unlimited,0,0,2,0,0,0")
        .with_family_setups(&families, &[[[0, 9], [7, 1]]; 10])
        .and_then(|it| it.with_weights(&numbers))
        .and_then(|it| it.with_release_dates(&numbers));
    let lines =
        [buffered("0"), buffered("unlimited"), buffered("no-wait"), with_everything.unwrap()];
    let sequence = Vec::from_iter(0..99);
    let (changes, mut found) = (Vec::from_iter((0..99).rev().map(Move::Reinsert)), [None; 99]);
    for (instance, &objective) in
        lines.iter().flat_map(|it| std::iter::repeat(it).zip(Objective::ALL))
    {
        let mut evaluator = Evaluator::new(instance, objective).unwrap();
        let mut appender = Appender::new(instance).unwrap();
        let mut beam = Beam::new(instance, objective).unwrap();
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
            evaluator.best_each(&changes, Scan::below(evaluator.cost()), &mut found).unwrap();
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
