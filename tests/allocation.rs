//! The kernels allocate nothing once warm, and their memory grows with the jobs alone.

use allocation_counter::measure;
use flowblock::kernel::{Appender, Beam, Evaluator, Guide, Move, Population, Scan, Weights};
use flowblock::search::Options;
use flowblock::solver::{Auto, Spec, solve};
use flowblock::{Buffers, Objective, benchmark};

#[test]
fn warm_kernels_do_not_allocate() {
    let bare = benchmark::taillard_with_due_dates(71, 3).unwrap();
    let buffered = |spec: &str| bare.with_buffers(&spec.parse().unwrap()).unwrap();
    let (numbers, families) = (Vec::from_iter(0..100), Vec::from_iter((0..100).map(|job| job % 2)));
    let with_everything = buffered("0,1,unlimited,0,0,2,0,0,0")
        .with_family_setups(&families, &[[[0, 9], [7, 1]]; 10])
        .and_then(|it| it.with_weights(&numbers))
        .and_then(|it| it.with_release_dates(&numbers));
    let lines = [
        buffered("0"),
        buffered("unlimited"),
        buffered("no-wait"),
        buffered("40"),
        with_everything.unwrap(),
    ];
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
                evaluator.cost_below(change, 41, evaluator.cost()).unwrap();
                evaluator.first(change, Scan::below(evaluator.cost())).unwrap();
                let best = evaluator.best(change, Scan::all()).unwrap().unwrap();
                evaluator.apply(change, best.position).unwrap();
            }
            evaluator.best_each(&changes, Scan::below(evaluator.cost()), &mut found).unwrap();
            evaluator.reinsert_each(&sequence, true).unwrap();
            evaluator.evaluate(&sequence).unwrap();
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

#[test]
fn memory_does_not_grow_with_the_places_in_a_buffer() {
    let instance = benchmark::generate(1000, 10, 1..=99, 1, None).unwrap();
    for name in ["auto", "exact:heuristic=false", "pf", "neh"] {
        let [few, many] = ["100", "900"].map(|places| {
            let instance = instance.with_buffers(&places.parse().unwrap()).unwrap();
            let (spec, options) = (name.parse::<Spec>().unwrap(), Options::new().iterations(1));
            measure(|| drop(solve(&instance, &spec, &options).unwrap())).bytes_max
        });
        assert!(many < few * 3 / 2, "{name}: {few} and {many} bytes");
    }
}

#[test]
fn threads_share_one_table_of_gaps() {
    let instance = benchmark::generate(1000, 5, 1..=99, 1, None).unwrap();
    let instance = instance.with_buffers(&Buffers::NoWait).unwrap();
    // Only this thread's allocations are counted, and `auto` makes its helpers' evaluators here.
    let [one, four] = [1, 4].map(|threads| {
        let options = Options::new().iterations(1).threads(threads).memory_limit(1 << 20);
        measure(|| drop(solve(&instance, &Auto::default(), &options).unwrap())).bytes_max
    });
    assert!(four < one * 3 / 2, "{one} and {four} bytes");
}

#[test]
fn a_warm_population_does_not_allocate() {
    for (buffers, objective) in [
        ("0", Objective::Makespan),
        ("unlimited", Objective::Flowtime),
        ("no-wait", Objective::Makespan),
    ] {
        let instance = benchmark::taillard(1).unwrap().with_buffers(&buffers.parse().unwrap());
        let mut population = Population::new(&vec![instance.unwrap(); 40], objective).unwrap();
        let sequence = Vec::from_iter(0..19);
        let mut work = || {
            population.set_sequence(0, &sequence).unwrap();
            (1..40).for_each(|member| population.copy_sequence(0, member).unwrap());
            let before = population.costs()[7];
            population.insert(&[19; 40]).unwrap();
            population.reinsert(&[3; 40]).unwrap();
            assert!(population.costs()[7] > before / 2);
            population.remove(&[5; 40]).unwrap();
            population.set_sequences(&[&sequence; 40]).unwrap();
            population.remove_into(&[5; 40], &mut [0; 40]).unwrap();
        };
        work();
        assert_eq!(measure(work).count_total, 0, "{buffers}");
    }
}

#[test]
fn the_memory_of_a_population_is_linear() {
    for (members, jobs, machines) in
        [(64, 50, 10), (640, 50, 10), (64, 500, 10), (64, 50, 100), (64, 1000, 5), (64, 4000, 10)]
    {
        for buffers in [Buffers::BLOCKING, Buffers::NoWait] {
            let bare = |seed| benchmark::generate(jobs, machines, 1..=99, seed, None).unwrap();
            let instances = Vec::from_iter(
                (1..=members).map(|seed| bare(seed).with_buffers(&buffers).unwrap()),
            );
            let build = || drop(Population::new(&instances, Objective::Makespan).unwrap());
            let (bytes, cells) = (measure(build).bytes_max, members as usize * jobs * machines);
            assert!(
                bytes < 64 * cells as u64 + (1 << 20),
                "{members} of {jobs}×{machines}, {buffers}: {bytes}"
            );
        }
    }
}
