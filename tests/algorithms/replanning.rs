//! Hints, and jobs that have already started.

use std::sync::Mutex;
use std::time::Duration;

use flowblock::kernel::Move;
use flowblock::search::{Options, Random, Search, Stop};
use flowblock::solver::{Auto, solve};
use flowblock::{Error, Objective, benchmark, reference};

use crate::{checked, exact::least_costs, lines::random_line, specs};

/// Leaves the start as it is.
fn nothing(_: &mut Search) -> flowblock::Result<()> {
    Ok(())
}

#[test]
fn a_hint_is_repaired_and_says_how() {
    let instance = benchmark::taillard(1).unwrap();
    let kept = Vec::from_iter((0..20).rev().filter(|&job| job != 7));
    let hint = [&[20, 19][..], &kept, &[usize::MAX]].concat();
    let solution = solve(&instance, &nothing, &Options::new().hint(&hint)).unwrap();
    let repair = solution.hint_repair().unwrap();
    assert_eq!((repair.dropped(), repair.inserted()), (&[20, 19, usize::MAX][..], &[7][..]));

    let costs = reference::costs(&instance, Objective::Flowtime, &kept, Move::Insert(7)).unwrap();
    assert_eq!(Some(solution.value()), costs.into_iter().min());
    assert!(solution.sequence().iter().filter(|&&job| job != 7).eq(&kept));
}

#[test]
fn a_complete_hint_acts_as_a_start() {
    let (instance, start) = (benchmark::taillard(31).unwrap(), Vec::from_iter((0..50).rev()));
    let [hinted, started] =
        [Options::new().hint(&start), Options::new().start(&start)].map(|options| {
            checked(&instance, &"vbih".parse().unwrap(), Objective::Flowtime, options.iterations(5))
        });
    assert_eq!(hinted.sequence(), started.sequence());
    assert_eq!((hinted.hint_repair(), started.hint_repair()), (Some(&Default::default()), None));
}

#[test]
fn an_empty_hint_gives_a_complete_sequence_even_with_no_time() {
    let instance = benchmark::taillard(31).unwrap();
    for options in [Options::new(), Options::new().time_limit(Duration::ZERO)] {
        let solution = solve(&instance, &nothing, &options.hint(&[])).unwrap();
        assert_eq!(solution.hint_repair().unwrap().inserted(), Vec::from_iter(0..50));
        instance.check_complete(solution.sequence()).unwrap();
    }
}

#[test]
fn every_algorithm_keeps_the_fixed_jobs() {
    let mut random = Random::new(1);
    for (spec, &objective) in specs().iter().zip(Objective::ALL.iter().cycle()) {
        let instance = random_line(&mut random, 14, 4, 30);
        for count in [1, 5, 13, 14] {
            let start = Vec::from_iter((0..14).map(|place| place * 5 % 14));
            let options = Options::new().start(&start).fix(count).iterations(3);
            let solution = checked(&instance, spec, objective, options);
            assert_eq!(solution.sequence()[..count], start[..count], "{spec}");
            assert!(solution.value() <= reference::cost(&instance, objective, &start).unwrap());
            assert!(count < 13 || (solution.is_optimal() && solution.stop() == Stop::Finished));
        }
    }
}

#[test]
fn a_proof_holds_among_the_sequences_with_the_fixed_jobs() {
    let (mut random, bare) = (Random::new(2), "exact:heuristic=false".parse().unwrap());
    for turn in 0..100 {
        let (instance, count) = (random_line(&mut random, 8, 1 + turn % 4, 9), 2 + turn % 3);
        for (&objective, least) in Objective::ALL.iter().zip(least_costs(&instance, count)) {
            let options = Options::new().hint(&[0, 1, 2, 3]).fix(count);
            let solution = checked(&instance, &bare, objective, options);
            assert_eq!((solution.value(), solution.lower_bound()), (least, least), "{instance:?}");
        }
    }
}

#[test]
fn callbacks_and_targets_see_the_whole_instance() {
    let (instance, seen) = (benchmark::taillard(31).unwrap(), Mutex::new(Vec::new()));
    let options = Options::new().hint(&[9, 50, 8, 7]).fix(2).iterations(20);
    let watched = options.clone().on_improvement(|best| {
        assert_eq!(reference::cost(&instance, Objective::Flowtime, best.sequence), Ok(best.value));
        assert_eq!((best.sequence.len(), &best.sequence[..2]), (50, &[9, 8][..]));
        seen.lock().unwrap().push(best.value);
    });
    let best = solve(&instance, &Auto::default(), &watched).unwrap();
    let seen = seen.lock().unwrap();
    assert_eq!(seen.last(), Some(&best.value()));
    let aimed = solve(&instance, &Auto::default(), &options.target(seen[1])).unwrap();
    assert_eq!((aimed.stop(), aimed.value()), (Stop::Target, seen[1]));
}

#[test]
fn fixing_needs_enough_jobs() {
    let instance = benchmark::taillard(1).unwrap();
    let error = |options: Options| solve(&instance, &Auto::default(), &options).unwrap_err();
    assert_eq!(
        error(Options::new().fix(1)).to_string(),
        "invalid number of jobs to fix: it needs a start or a hint"
    );
    assert_eq!(
        error(Options::new().hint(&[3, 3, 20, 4]).fix(3)).to_string(),
        "invalid number of jobs to fix: 3 is more than the 2 that the start or hint gives"
    );
    assert_eq!(error(Options::new().start(&[0]).fix(1)), Error::MissingJob { job: 1 });
    let all_fixed = Options::new().start(&Vec::from_iter(0..20)).fix(20);
    assert_eq!(error(all_fixed.objective(Objective::Tardiness)), Error::MissingDueDates);
}
