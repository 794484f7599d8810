//! `flowblock::check` on closures. `tests/cli/checking.rs` has it on programs.

mod kernels;

use std::collections::HashSet;

use flowblock::check::{Check, CheckError, Failure, Summary, Ties};
use flowblock::kernel::Move;
use flowblock::{Buffers, Instance, Objective, reference};
use kernels::{KINDS_OF_QUESTION, check_kernels};

fn flowtime(instance: &Instance, sequence: &[usize]) -> i64 {
    reference::cost(instance, Objective::Flowtime, sequence).unwrap()
}

fn times(instance: &Instance) -> Vec<Vec<i64>> {
    (0..instance.jobs()).map(|job| instance.job_times(job).unwrap().to_vec()).collect()
}

fn size(instance: &Instance) -> (usize, usize) {
    (instance.jobs(), instance.machines())
}

#[track_caller]
fn failure(outcome: Result<Summary, CheckError>) -> Failure {
    match outcome {
        Err(CheckError::Failed(failure)) => *failure,
        other => panic!("expected a failure, and got {other:?}"),
    }
}

/// Every instance and sequence that `check` asks for the cost of.
fn questions(check: &Check, objective: Objective) -> Vec<(Instance, Vec<usize>)> {
    let mut asked = Vec::new();
    let record = &mut |instance: &Instance, sequence: &[usize]| {
        asked.push((instance.clone(), sequence.to_vec()));
        0
    };
    let summary = check_kernels(check, objective, 0, record).unwrap();
    assert_eq!(summary.questions(), asked.len());
    asked
}

#[test]
fn our_kernels_pass_on_every_line() {
    let mut seed = 0;
    for buffers in ["0", "unlimited", "2", "no-wait", "1,unlimited,0"] {
        for &objective in Objective::ALL {
            for kind in 0..KINDS_OF_QUESTION {
                seed += 1;
                let check = Check::new()
                    .buffers(buffers.parse().unwrap())
                    .setups(seed % 2 == 0)
                    .release_dates(seed % 3 == 0)
                    .ready_times(seed % 4 == 1)
                    .max_time([99, 5000, i64::MAX][seed as usize / 7 % 3])
                    .jobs(1..=40)
                    .seed(seed)
                    .cases(80);
                check_kernels(&check, objective, kind, &mut |_, _| 0).unwrap();
            }
        }
    }
}

#[test]
fn the_default_questions_have_every_promised_kind_of_case() {
    let asked = questions(&Check::new(), Objective::Flowtime);
    assert_eq!(asked.len(), 1000);
    let sizes: HashSet<_> = asked.iter().map(|(instance, _)| size(instance)).collect();
    assert!(sizes.contains(&(1, 1)) && sizes.contains(&(500, 60)));
    assert!(sizes.iter().all(|&(jobs, machines)| jobs <= 500 && machines <= 60));
    for count in [4, 8, 16, 32, 64, 128, 256].into_iter().flat_map(|it| [it - 1, it, it + 1]) {
        assert!(asked.iter().any(|(_, sequence)| sequence.len() == count), "{count} jobs");
        assert!(count > 60 || sizes.iter().any(|size| size.1 == count), "{count} machines");
    }
    let with_distinct_times = |wanted: &dyn Fn(&HashSet<i64>) -> bool| {
        let larger = asked.iter().filter(|(it, _)| it.jobs() > 2 && it.machines() > 2);
        larger.filter(|(it, _)| wanted(&HashSet::from_iter(times(it).concat()))).count()
    };
    assert!(with_distinct_times(&|times| *times == HashSet::from([0])) > 10);
    assert!(with_distinct_times(&|times| times.len() == 1 && !times.contains(&0)) > 10);
    assert!(with_distinct_times(&|times| times.iter().any(|&time| time > 65_535)) > 10);
    assert!(asked.iter().filter(|(it, sequence)| sequence.len() < it.jobs()).count() > 100);
}

#[test]
fn by_default_no_cost_reaches_a_billion() {
    for buffers in [Buffers::BLOCKING, Buffers::NoWait] {
        for (index, &objective) in Objective::ALL.iter().enumerate() {
            let has_extras = index % 2 == 1;
            let check = Check::new().buffers(buffers.clone()).cases(400);
            let check = check.setups(has_extras).release_dates(has_extras).ready_times(has_extras);
            let cost = |(instance, sequence): (Instance, Vec<usize>)| {
                reference::cost(&instance, objective, &sequence).unwrap()
            };
            let greatest = questions(&check, objective).into_iter().map(cost).max().unwrap();
            assert!((1 << 24..1_000_000_000).contains(&greatest), "{objective}: {greatest}");
        }
    }
}

#[test]
fn the_settings_bound_every_question_also_while_shrinking() {
    let check = Check::new().min_time(5).max_time(7).jobs(3..=9).machines(4..=4).complete(true);
    let check = check.setups(true).release_dates(true).ready_times(true);
    let mut strays = 0;
    let error = &mut |instance: &Instance, sequence: &[usize]| {
        let lists = [instance.weights(), instance.release_dates(), instance.ready_times()];
        let is_within = times(instance).concat().iter().all(|time| (5..=7).contains(time))
            && (3..=9).contains(&instance.jobs())
            && (instance.machines(), sequence.len()) == (4, instance.jobs())
            && lists.iter().all(Option::is_some)
            && instance.setups().is_some();
        strays += usize::from(!is_within);
        i64::from(instance.job_times(0).unwrap()[3] == 7 && instance.job_times(2).unwrap()[0] == 6)
    };
    let failure = failure(check_kernels(&check, Objective::WeightedTardiness, 3, error));
    assert_eq!(strays, 0);
    assert_eq!(times(failure.instance()), [[5, 5, 5, 7], [5; 4], [6, 5, 5, 5]]);
}

#[test]
fn a_seed_repeats_its_questions() {
    let asked = |seed| questions(&Check::new().seed(seed).cases(50), Objective::Tardiness);
    assert!(asked(1) == asked(1) && asked(1) != asked(2));
}

#[test]
fn a_short_check_still_reaches_the_largest_size() {
    for cases in [1, 2, 3, 7, 50] {
        let asked = questions(&Check::new().cases(cases), Objective::Flowtime);
        assert!(asked.len() == cases && asked.iter().any(|(it, _)| size(it) == (500, 60)));
    }
}

#[test]
fn a_fault_that_needs_a_large_size_is_shrunk_to_just_that() {
    for kind in 0..KINDS_OF_QUESTION {
        let error =
            &mut |it: &Instance, jobs: &[usize]| i64::from(jobs.len() > 64 && it.machines() > 2);
        let failure = failure(check_kernels(&Check::new(), Objective::Makespan, kind, error));
        let inserted = usize::from(matches!(failure.change(), Some(Move::Insert(_))));
        assert_eq!(times(failure.instance()), vec![[0; 3]; 65 + inserted]);
        assert_eq!(failure.sequence(), Vec::from_iter(0..65));
    }
}

/// Taking jobs out of the first failure cannot get there: its times are too short.
#[test]
fn an_overflow_is_shrunk_to_the_fewest_jobs_that_can_have_it() {
    for seed in 0..5 {
        let check = Check::new().max_time(99).machines(1..=1).seed(seed);
        let failure = failure(check.cost(|it, jobs| (flowtime(it, jobs) as i16).into()));
        // 99 * 25 * 26 / 2 still fits.
        assert_eq!(failure.instance().jobs(), 26);
        // No time can be 1 less, and that takes at most 26 off the cost.
        assert!((32_768..32_768 + 26).contains(&failure.expected()[0]));
    }
}

#[test]
fn numbers_that_must_stay_equal_are_lowered_together() {
    let is_faulty = |it: &Instance| matches!(times(it)[0][..], [a, b, ..] if a == b && a > 1000);
    let failure =
        failure(Check::new().cost(|it, jobs| flowtime(it, jobs) + i64::from(is_faulty(it))));
    assert!(size(failure.instance()) == (1, 2) && times(failure.instance())[0][0] <= 2001);
}

#[test]
fn an_evaluator_that_ignores_a_feature_of_the_line_fails_on_the_least_case() {
    let bare =
        |it: &Instance, jobs: &[usize]| flowtime(&Instance::from_jobs(&times(it)).unwrap(), jobs);
    let setups = failure(Check::new().setups(true).cost(bare));
    assert_eq!(setups.instance().setups().unwrap(), [[[0, 1], [0, 0]]]);
    let ready = failure(Check::new().ready_times(true).cost(bare));
    assert_eq!((ready.instance().ready_times(), ready.expected()), (Some(&[1][..]), &[1][..]));
    let released = failure(Check::new().release_dates(true).cost(bare));
    assert_eq!(size(released.instance()), (2, 1));
    assert!(released.to_string().contains("release dates"));
}

#[test]
fn the_tie_rule_is_the_user_s_choice() {
    let insert = |choose: fn(&[usize]) -> usize| {
        move |instance: &Instance, sequence: &[usize], job| {
            let costs =
                reference::costs(instance, Objective::Flowtime, sequence, Move::Insert(job));
            let costs = costs.unwrap();
            let least = *costs.iter().min().unwrap();
            (choose(&Vec::from_iter((0..costs.len()).filter(|&it| costs[it] == least))), least)
        }
    };
    let choices: [fn(&[usize]) -> usize; 5] =
        [|it| it[0], |it| it[it.len() - 1], |it| it[it.len() / 2], |_| 0, |_| usize::MAX];
    let passes = |ties| {
        let check = Check::new().ties(ties).jobs(1..=12).cases(200);
        choices.map(|choose| check.best_insertion(insert(choose)).is_ok())
    };
    assert_eq!(passes(Ties::Earliest), [true, false, false, false, false]);
    assert_eq!(passes(Ties::Latest), [false, true, false, false, false]);
    assert_eq!(passes(Ties::Any), [true, true, true, false, false]);
}

#[test]
fn a_last_target_that_is_missed_only_after_whole_vectors_is_found() {
    for buffers in ["0", "unlimited", "no-wait"] {
        for &objective in &Objective::ALL[..3] {
            let check = Check::new().objective(objective).buffers(buffers.parse().unwrap());
            let failure = failure(check.jobs(1..=70).best_insertion(|instance, sequence, job| {
                let costs =
                    reference::costs(instance, objective, sequence, Move::Insert(job)).unwrap();
                let targets = costs.len() - usize::from(costs.len() % 32 == 1 && costs.len() > 1);
                (0..targets).map(|to| (to, costs[to])).min_by_key(|it| it.1).unwrap()
            }));
            assert_eq!(failure.sequence().len() % 32, 0, "{objective}, {buffers}");
        }
    }
}

#[test]
fn a_panic_is_a_failure_with_its_message() {
    let error = Check::new().cost(|instance, sequence| {
        assert!(instance.machines() < 4, "no room for {} machines", instance.machines());
        flowtime(instance, sequence)
    });
    assert!(format!("{error:?}").contains("a panic: no room for 4 machines\n"));
    let failure = failure(error);
    assert_eq!((size(failure.instance()), failure.found()), ((1, 4), None));
}

#[test]
fn a_fault_that_does_not_repeat_is_said_to_be_such() {
    let mut calls = 0;
    let failure = failure(Check::new().cost(|instance, sequence| {
        calls += 1;
        flowtime(instance, sequence) + i64::from(calls == 20)
    }));
    let report = failure.to_string();
    assert!(report.contains("question 20 ") && report.contains("it answered rightly"), "{report}");
}

#[test]
fn settings_that_allow_no_check_are_refused() {
    #[allow(clippy::reversed_empty_ranges, reason = "that is the bad input")]
    for (check, cause) in [
        (Check::new().cases(0), "invalid cases"),
        (Check::new().jobs(0..=3), "invalid jobs"),
        (Check::new().jobs(4..=3), "invalid jobs"),
        (Check::new().machines(1..=usize::MAX), "invalid machines"),
        (Check::new().min_time(-1), "negative"),
        (Check::new().min_time(3).max_time(2), "under the least time"),
        (Check::new().min_time(i64::MAX), "could overflow"),
        (Check::new().setups(true).jobs(1..=5000), "too many setups"),
        (Check::new().buffers("0,1".parse().unwrap()).machines(5..=9), "is for 3"),
        (Check::new().buffers("9000".parse().unwrap()).jobs(9999..=9999), "invalid buffers"),
    ] {
        match check.cost(|_, _| 0) {
            Err(CheckError::Settings(error)) => {
                assert!(error.to_string().contains(cause), "{error}")
            }
            other => panic!("{cause}: {other:?}"),
        }
    }
}
