//! Bad input gets a typed error and changes nothing.

use flowblock::kernel::{
    Appender, Backend, Beam, Brancher, Config, Evaluator, Guide, Move, Population, Scan, Weights,
};
use flowblock::{Error, Instance, Objective, benchmark, reference};

fn beyond(what: &'static str, index: usize, limit: usize) -> Error {
    Error::OutOfRange { what, index, limit }
}

#[test]
fn bad_instances_are_refused() {
    assert_eq!(Instance::from_jobs::<[i64; 2]>(&[]), Err(Error::EmptyInstance));
    assert_eq!(Instance::from_machines(&[[0; 0]]), Err(Error::EmptyInstance));
    assert_eq!(
        Instance::from_machines(&[[1, -1], [1, 1]]),
        Err(Error::NegativeTime { job: 1, machine: 0 })
    );
    assert!(matches!(
        Instance::from_jobs(&[vec![1, 2], vec![3]]),
        Err(Error::WrongLength { found: 1, .. })
    ));
    assert_eq!(Instance::from_jobs(&[[i64::MAX / 3], [i64::MAX / 3]]), Err(Error::Overflow));
    let instance = Instance::from_jobs(&[[1], [1]]).unwrap();
    assert_eq!(instance.with_due_dates(&[0, i64::MIN]), Err(Error::Overflow));
    assert!(matches!(instance.with_due_dates(&[1]), Err(Error::WrongLength { expected: 2, .. })));
    assert_eq!(
        Evaluator::new(&instance, Objective::Tardiness).unwrap_err(),
        Error::MissingDueDates
    );
    assert_eq!(Beam::new(&instance, Objective::Tardiness).unwrap_err(), Error::MissingDueDates);
}

/// What the processor itself reports. CI also runs this on emulated processors that lack them.
fn has_avx2_and_avx512() -> [bool; 2] {
    #[cfg(target_arch = "x86_64")]
    return [
        is_x86_feature_detected!("avx2"),
        is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl"),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    [false; 2]
}

#[test]
fn a_backend_builds_only_where_it_is_available() {
    let instance = benchmark::taillard(1).unwrap();
    let [avx2, avx512] = has_avx2_and_avx512();
    for (&backend, is_available) in Backend::ALL.iter().zip([true, true, avx2, avx512]) {
        let config = Config::new().backend(backend);
        let built = Evaluator::with_config(&instance, Objective::Flowtime, config);
        let missing = Error::UnsupportedBackend { backend: backend.name() };
        assert_eq!(built.map(|it| it.backend()), is_available.then_some(backend).ok_or(missing));
        assert_eq!(Backend::available().any(|it| it == backend), is_available);
    }
}

#[test]
fn a_refused_call_leaves_the_evaluator_as_it_was() {
    let instance = benchmark::taillard(1).unwrap();
    let mut evaluator = Evaluator::new(&instance, Objective::Flowtime).unwrap();
    let sequence = [4, 2, 7];
    let cost = evaluator.set_sequence(&sequence).unwrap();
    let huge = usize::MAX;
    for (change, error) in [
        (Move::Insert(2), Error::RepeatedJob { job: 2 }),
        (Move::Insert(20), Error::UnknownJob { job: 20, jobs: 20 }),
        (Move::Reinsert(3), beyond("position", 3, 3)),
        (Move::Swap(huge), beyond("position", huge, 3)),
        (Move::Block { start: 2, size: 2 }, beyond("position", 3, 3)),
        (Move::Block { start: huge, size: huge }, beyond("position", huge, 3)),
    ] {
        assert_eq!(evaluator.apply(change, 0), Err(error.clone()));
        assert_eq!(evaluator.cost_of(change, 0), Err(error.clone()));
        assert_eq!(evaluator.costs(change), Err(error.clone()));
        assert_eq!(evaluator.best(change, Scan::all()), Err(error.clone()));
        let mut found = [None; 2];
        assert_eq!(
            evaluator.best_each(&[Move::Swap(0), change], Scan::all(), &mut found),
            Err(error)
        );
        assert_eq!(found, [None; 2]);
    }
    assert!(matches!(
        evaluator.costs(Move::Block { start: 0, size: 0 }),
        Err(Error::InvalidValue { .. })
    ));
    assert_eq!(evaluator.apply(Move::Insert(0), 4), Err(beyond("position", 4, 4)));
    assert_eq!(evaluator.costs_within(Move::Swap(0), 1..4), Err(beyond("position", 3, 3)));
    assert!(evaluator.costs_within(Move::Swap(0), std::ops::Range { start: 2, end: 1 }).is_err());
    let both = [Move::Insert(0), Move::Swap(0)];
    assert!(matches!(
        evaluator.best_each(&both, Scan::all(), &mut [None]),
        Err(Error::WrongLength { .. })
    ));
    let past_swaps = Scan::all().within(0..4);
    assert_eq!(
        evaluator.best_each(&both, past_swaps, &mut [None; 2]),
        Err(beyond("position", 3, 3))
    );
    assert_eq!(evaluator.remove(3), Err(beyond("position", 3, 3)));
    assert_eq!(evaluator.set_sequence(&[1, 0, 1]), Err(Error::RepeatedJob { job: 1 }));
    assert_eq!(evaluator.evaluate(&[20]), Err(Error::UnknownJob { job: 20, jobs: 20 }));
    let mut costs = [-1, -1];
    assert_eq!(
        evaluator.evaluate_batch(&[[0, 1], [3, 3]], &mut costs),
        Err(Error::RepeatedJob { job: 3 })
    );
    assert!(evaluator.evaluate_batch(&[[0]], &mut costs).is_err());
    assert_eq!(costs, [-1, -1]);
    assert_eq!((evaluator.sequence(), evaluator.cost()), (&sequence[..], cost));
    let expected =
        reference::costs(&instance, Objective::Flowtime, &sequence, Move::Insert(0)).unwrap();
    assert_eq!(evaluator.costs(Move::Insert(0)).unwrap(), expected);
}

#[test]
fn a_move_on_an_empty_sequence_says_that_it_is_empty() {
    let instance = benchmark::taillard(1).unwrap();
    let mut evaluator = Evaluator::new(&instance, Objective::Flowtime).unwrap();
    let mut errors = vec![evaluator.remove(0).unwrap_err(), evaluator.departures(0).unwrap_err()];
    for change in [Move::Reinsert(0), Move::Swap(0), Move::Block { start: 0, size: 1 }] {
        errors.push(evaluator.best(change, Scan::all()).unwrap_err());
        errors.push(evaluator.apply(change, 0).unwrap_err());
        errors.push(reference::apply(&[], change, 0).unwrap_err());
    }
    for error in errors {
        assert_eq!(error, beyond("position", 0, 0));
        assert_eq!(error.to_string(), "position 0 is out of range: the sequence is empty");
    }
    let error =
        Population::new(&[instance], Objective::Flowtime).unwrap().reinsert(&[0]).unwrap_err();
    assert_eq!(error.to_string(), "member 0: position 0 is out of range: the sequence is empty");
    let error = Population::new(&[], Objective::Flowtime).unwrap().sequence(0).unwrap_err();
    assert_eq!(error.to_string(), "member 0 is out of range: there are none");
}

#[test]
fn a_refused_call_leaves_an_appender_or_a_beam_as_it_was() {
    let instance = benchmark::taillard(1).unwrap();
    let mut appender = Appender::new(&instance).unwrap();
    appender.push(3).unwrap();
    assert_eq!(appender.push(3), Err(Error::RepeatedJob { job: 3 }));
    assert!(appender.scores(&Weights::new().idle(&[1.0])).is_err());
    assert!(appender.scores(&Weights::new().waste(f64::NAN)).is_err());
    assert_eq!(appender.evaluate().departures(5), Err(beyond("machine", 5, 5)));
    assert_eq!(appender.sequence(), [3]);

    let mut beam = Beam::new(&instance, Objective::Flowtime).unwrap();
    beam.advance([(0, 3), (0, 5)]).unwrap();
    assert_eq!(beam.advance([(0, 5), (1, 5)]), Err(Error::RepeatedJob { job: 5 }));
    assert_eq!(beam.advance([(2, 0)]), Err(beyond("node", 2, 2)));
    assert_eq!(beam.scores(&Guide::new().tardiness(1.0)), Err(Error::MissingDueDates));
    assert!(beam.scores(&Guide::new().nodes(&[0.0, f64::NEG_INFINITY])).is_err());
    assert!(beam.retain(&[true]).is_err());
    assert_eq!((beam.sequence(0), beam.sequence(1)), (Ok(vec![3]), Ok(vec![5])));
}

#[test]
fn a_brancher_refuses_parents_that_do_not_fit() {
    let instance = flowblock::benchmark::generate(12, 3, 1..=99, 1, None).unwrap();
    let mut brancher = Brancher::new(&instance, Objective::Flowtime).unwrap();
    let (root, foreign) =
        (brancher.root(), Brancher::new(&instance, Objective::Flowtime).unwrap().root());
    let (first, none) = (
        brancher.branch(&[(&root, 0)], i64::MAX).unwrap(),
        brancher.branch(&[(&root, 0)], i64::MIN).unwrap(),
    );
    for (parents, cause) in [
        (vec![], "expected from 1"),
        (vec![(&root, 12)], "there is no job 12"),
        (vec![(&first, 0)], "job 0 is repeated"),
        (vec![(&none, 1)], "a group is empty"),
        (vec![(&foreign, 0)], "another brancher"),
        (vec![(&root, 0), (&root, 1)], "the same set"),
        (vec![(&first, 1), (&root, 1)], "the same set"),
    ] {
        let message = brancher.branch(&parents, i64::MAX).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(first.sequence(1).is_err() && none.bounds().is_empty());
    assert_eq!(
        brancher.clone().branch(&[(&first, 1)], i64::MAX).unwrap().sequence(0),
        Ok(vec![0, 1])
    );
    assert!(Brancher::new(&instance, Objective::Tardiness).is_err());
    assert!(flowblock::reference::least_cost(&instance, Objective::Flowtime, &[0]).is_err());
}

#[test]
fn a_refused_pass_or_sample_changes_nothing() {
    let mut evaluator =
        Evaluator::new(&benchmark::taillard(1).unwrap(), Objective::Makespan).unwrap();
    let sequence = Vec::from_iter(0..19);
    evaluator.set_sequence(&sequence).unwrap();
    let ending_with = |job: usize| [&sequence[..], &[job]].concat();
    assert_eq!(evaluator.reinsert_each(&ending_with(19), true), Err(Error::MissingJob { job: 19 }));
    assert_eq!(
        evaluator.reinsert_each(&ending_with(20), true),
        Err(Error::UnknownJob { job: 20, jobs: 20 })
    );
    assert_eq!(evaluator.cost_below(Move::Swap(0), 19, 0), Err(beyond("position", 19, 19)));
    assert_eq!(
        evaluator.first(Move::Swap(0), Scan::all().within(0..20)),
        Err(beyond("position", 19, 19))
    );
    assert_eq!(evaluator.sequence(), sequence);
}

#[test]
fn a_population_names_the_member_at_fault_and_changes_nothing() {
    let of = |member: usize, cause: Error| Err(Error::Member { member, cause: Box::new(cause) });
    let first = benchmark::taillard_with_due_dates(1, 3).unwrap();
    let unlimited = first.with_buffers(&"unlimited".parse().unwrap()).unwrap();
    for (other, message) in [
        (benchmark::taillard(31).unwrap(), "jobs"),
        (benchmark::taillard(11).unwrap(), "machines"),
        (benchmark::taillard(2).unwrap(), "due dates"),
        (unlimited, "buffers"),
    ] {
        let error = Population::new(&[first.clone(), first.clone(), other], Objective::Tardiness);
        let error = error.unwrap_err().to_string();
        assert!(error.starts_with("member 2: ") && error.contains(message), "{error}");
    }

    let mut population = Population::new(&vec![first; 32], Objective::Makespan).unwrap();
    (0..32).for_each(|member| population.set_sequence(member, &[4, 2, 9, 0]).unwrap());
    let costs = population.costs().to_vec();
    let last = |entry: usize| [&[1; 31][..], &[entry]].concat();
    assert_eq!(population.reinsert(&last(4)), of(31, beyond("position", 4, 4)));
    assert_eq!(population.remove(&last(usize::MAX)), of(31, beyond("position", usize::MAX, 4)));
    assert_eq!(population.insert(&last(9)), of(31, Error::RepeatedJob { job: 9 }));
    assert_eq!(population.insert(&last(20)), of(31, Error::UnknownJob { job: 20, jobs: 20 }));
    assert_eq!(population.set_sequence(3, &[1, 1]), of(3, Error::RepeatedJob { job: 1 }));
    let rows = [&[[5, 6]; 31][..], &[[1, 1]]].concat();
    assert_eq!(population.set_sequences(&rows), of(31, Error::RepeatedJob { job: 1 }));
    let mut jobs = [77; 32];
    assert_eq!(population.remove_into(&last(4), &mut jobs), of(31, beyond("position", 4, 4)));
    for refused in
        [population.set_sequences(&rows[..31]), population.remove_into(&last(0), &mut jobs[..31])]
    {
        assert!(matches!(refused, Err(Error::WrongLength { expected: 32, found: 31, .. })));
    }
    assert_eq!(jobs, [77; 32]);
    assert!(matches!(population.reinsert(&[0]), Err(Error::WrongLength { expected: 32, .. })));
    for refused in [
        population.copy_sequence(32, 0),
        population.copy_sequence(0, 32),
        population.set_active(32, false),
        population.set_sequence(32, &[]),
        population.sequence(32).map(drop),
    ] {
        assert_eq!(refused, Err(beyond("member", 32, 32)));
    }
    let copy = population.clone();
    for population in [population, copy] {
        assert_eq!(population.costs(), costs);
        assert!((0..32).all(|member| population.sequence(member) == Ok(&[4, 2, 9, 0])));
    }
}
