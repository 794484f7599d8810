use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Barrier, Mutex, mpsc};
use std::time::Duration;

use flowblock::construct::Neh;
use flowblock::kernel::{Backend, Config};
use flowblock::search::{Algorithm, Cancel, Options, Random, Search, Stop};
use flowblock::solver::{Spec, solve};
use flowblock::{Objective, benchmark, reference};

use crate::{checked, specs};

const OPEN_ENDED: [&str; 10] =
    ["auto", "vbih", "ig", "ig-ris", "ig-mk", "grasp", "dabc-rct", "dabc", "hmghs", "grasp-fpd-pr"];

/// These only sort the jobs, so nothing cuts them off.
const SORTS: [&str; 4] = ["spt", "edd", "johnson", "palmer"];

/// How `spec` ends under a `limit` that is reached before it begins.
fn ending(spec: &Spec, limit: Stop) -> Stop {
    if SORTS.contains(&spec.to_string().as_str()) { Stop::Finished } else { limit }
}

fn endless<'a>() -> Options<'a> {
    Options::new().iterations(u64::MAX)
}

#[test]
fn no_time_at_all_still_gives_a_complete_sequence() {
    let instance = benchmark::taillard_with_due_dates(101, 3).unwrap();
    for spec in specs() {
        let solution = checked(
            &instance,
            &spec,
            Objective::Tardiness,
            Options::new().time_limit(Duration::ZERO),
        );
        assert_eq!(solution.stop(), ending(&spec, Stop::Time), "{spec}");
        assert_eq!(solution.is_cut_off(), solution.stop() == Stop::Time, "{spec}");
    }
}

#[test]
fn the_result_is_never_worse_than_the_start() {
    let instance = benchmark::taillard_with_due_dates(31, 3).unwrap();
    let good = checked(
        &instance,
        &"auto".parse().unwrap(),
        Objective::Flowtime,
        Options::new().iterations(30),
    );
    for spec in specs() {
        let solution = checked(
            &instance,
            &spec,
            Objective::Flowtime,
            Options::new().iterations(2).start(good.sequence()),
        );
        assert!(solution.value() <= good.value(), "{spec}");
    }
    assert!(solve(&instance, &specs()[0], &Options::new().start(&[0, 1])).is_err());
}

#[test]
fn iterations_and_targets_stop_a_search() {
    let instance = benchmark::taillard_with_due_dates(41, 3).unwrap();
    for spec in OPEN_ENDED.map(|name| name.parse().unwrap()) {
        let counted = checked(&instance, &spec, Objective::Flowtime, Options::new().iterations(5));
        assert_eq!((counted.stop(), counted.iterations()), (Stop::Iterations, 5), "{spec}");
        assert!(!counted.is_cut_off(), "{spec}");
        let aimed = checked(
            &instance,
            &spec,
            Objective::Flowtime,
            Options::new().iterations(5).target(counted.value()),
        );
        assert_eq!((aimed.stop(), aimed.value()), (Stop::Target, counted.value()), "{spec}");
        let options = Options::new().iterations(5).target(counted.value() - 1);
        let missed = checked(&instance, &spec, Objective::Flowtime, options);
        assert_eq!((missed.stop(), missed.value()), (Stop::Iterations, counted.value()), "{spec}");
    }
}

#[test]
fn another_thread_can_cancel_and_sees_every_improvement() {
    let instance = benchmark::taillard_with_due_dates(71, 3).unwrap();
    for spec in OPEN_ENDED.iter().chain(&["exact"]).map(|name| name.parse().unwrap()) {
        let (cancel, seen, (sender, receiver)) =
            (Cancel::new(), Mutex::new(Vec::new()), mpsc::channel());
        let options = endless().threads(2).cancel(&cancel).on_improvement(|best| {
            assert_eq!(
                reference::cost(&instance, Objective::Flowtime, best.sequence),
                Ok(best.value)
            );
            seen.lock().unwrap().push(best.value);
            sender.send(()).unwrap();
        });
        let solution = std::thread::scope(|scope| {
            let search = scope.spawn(|| checked(&instance, &spec, Objective::Flowtime, options));
            receiver.recv().unwrap();
            cancel.cancel();
            search.join().unwrap()
        });
        let seen = seen.lock().unwrap();
        assert!(seen.is_sorted_by(|a, b| a > b));
        assert_eq!(
            (solution.stop(), seen.last()),
            (Stop::Cancelled, Some(&solution.value())),
            "{spec}"
        );
    }
}

#[test]
fn a_time_limit_that_expires_is_the_reason_given() {
    // Nothing else can end these searches, and none can prove this instance.
    let instance = benchmark::taillard_with_due_dates(51, 3).unwrap();
    let limit = Duration::from_millis(30);
    for spec in OPEN_ENDED.iter().chain(&["exact"]).map(|name| name.parse().unwrap()) {
        let options = Options::new().time_limit(limit).threads(2);
        let solution = checked(&instance, &spec, Objective::Flowtime, options);
        assert_eq!(solution.stop(), Stop::Time, "{spec}");
        // `exact` may leave out a level of its first beam that would end too late.
        assert!(solution.elapsed() >= limit || solution.is_cut_off(), "{spec}");
    }
}

#[test]
fn a_cancelled_flag_stops_a_search_at_once() {
    let (instance, cancel) = (benchmark::taillard_with_due_dates(1, 3).unwrap(), Cancel::new());
    cancel.cancel();
    for spec in specs() {
        let solution =
            checked(&instance, &spec, Objective::Flowtime, Options::new().cancel(&cancel));
        assert_eq!(
            (solution.stop(), solution.iterations()),
            (ending(&spec, Stop::Cancelled), 0),
            "{spec}"
        );
    }
}

#[test]
fn threads_find_what_one_does_not_and_replay() {
    let (instance, spec) = (benchmark::taillard(41).unwrap(), "ig".parse().unwrap());
    let mut gains = 0;
    for seed in 0..8 {
        let [one, four, again] = [1, 4, 4].map(|threads| {
            let options = Options::new().seed(seed).iterations(10).threads(threads);
            checked(&instance, &spec, Objective::Flowtime, options)
        });
        assert_eq!((four.iterations(), four.sequence()), (40, again.sequence()));
        assert!(four.value() <= one.value());
        gains += usize::from(four.value() < one.value());
    }
    assert!(gains > 0);
}

#[test]
fn each_thread_of_each_seed_has_a_stream_of_its_own() {
    let first_draws = Mutex::new(HashSet::new());
    let draw = |search: &mut Search| {
        first_draws.lock().unwrap().insert(search.random().unit().to_bits());
        Neh::default().run(search)
    };
    for seed in 0..8 {
        solve(&benchmark::taillard(1).unwrap(), &draw, &Options::new().seed(seed).threads(8))
            .unwrap();
    }
    let first_draws = first_draws.into_inner().unwrap();
    assert_eq!(first_draws.len(), 64);
    let is_used = |seed: u64| first_draws.contains(&Random::new(seed).unit().to_bits());
    assert!((0..8).all(is_used));
    // Seeds that are `rand`'s own increment apart share three of their four state words.
    assert!(!is_used(0x9E37_79B9_7F4A_7C15));
}

#[test]
fn a_panic_in_a_callback_stops_the_other_threads() {
    let (instance, caller) = (benchmark::taillard(1).unwrap(), std::thread::current().id());
    for is_on_caller in [true, false] {
        let (both_running, was_stopped) = (Barrier::new(2), Mutex::new(false));
        let algorithm = |search: &mut Search| {
            both_running.wait();
            if (std::thread::current().id() == caller) == is_on_caller {
                Neh::default().run(search)?;
            }
            // Only the panic can end this, short of the test's own patience.
            let began = std::time::Instant::now();
            while !search.stopped() && began.elapsed() < Duration::from_secs(60) {
                std::thread::yield_now();
            }
            *was_stopped.lock().unwrap() = search.stopped();
            search.set_sequence(&[])
        };
        let options = Options::new().threads(2).on_improvement(|_| panic!("from the callback"));
        let outcome = catch_unwind(AssertUnwindSafe(|| solve(&instance, &algorithm, &options)));
        assert!(outcome.is_err() && *was_stopped.lock().unwrap());
    }
}

#[test]
fn zero_tardiness_ends_a_search() {
    let instance = benchmark::taillard(61).unwrap().with_due_dates(&[6500; 100]).unwrap();
    for spec in ["auto", "vbih", "exact"].map(|name| name.parse().unwrap()) {
        let solution = checked(&instance, &spec, Objective::Tardiness, endless());
        assert_eq!(
            (solution.value(), solution.is_optimal(), solution.stop()),
            (0, true, Stop::Finished)
        );
    }
}

#[test]
fn memory_stays_under_its_cap() {
    const CAP: usize = 2 << 20;
    for (number, name, iterations) in [(61, "auto", 500), (11, "auto", 500), (11, "exact", 30_000)]
    {
        let (instance, spec) = (benchmark::taillard(number).unwrap(), name.parse().unwrap());
        for objective in [Objective::Flowtime, Objective::Makespan] {
            let peak = |bytes| {
                let options = Options::new().iterations(iterations).memory_limit(bytes);
                allocation_counter::measure(|| drop(checked(&instance, &spec, objective, options)))
                    .bytes_max as usize
            };
            assert!(peak(CAP) < CAP, "{name} {objective}: {}", peak(CAP));
            assert!(
                objective == Objective::Makespan || peak(100 * CAP) > CAP,
                "{name} never needed the cap"
            );
        }
    }
}

#[test]
fn a_beam_or_population_past_the_memory_limit_is_refused() {
    let instance = benchmark::taillard(1).unwrap();
    for spec in ["bs:x=100", "dabc:size=100", "dabc-rct:size=100", "hmghs:size=100"] {
        let run = |bytes| {
            let options = Options::new().iterations(1).memory_limit(bytes);
            solve(&instance, &spec.parse::<Spec>().unwrap(), &options)
        };
        assert!(run(10_000).unwrap_err().to_string().contains("memory limit"), "{spec}");
        assert!(run(1 << 20).is_ok(), "{spec}");
    }
}

#[test]
fn a_metaheuristic_of_ones_own_sees_the_best_so_far_and_its_limits() {
    let (instance, config) =
        (benchmark::taillard(1).unwrap(), Config::new().backend(Backend::Scalar));
    let (limit, forwards) = (Duration::from_secs(3600), Vec::from_iter(0..20));
    let algorithm = |search: &mut Search| {
        assert_eq!((search.best_cost(), search.best_sequence()), (i64::MAX, None));
        search.set_sequence(&forwards)?;
        while search.next_iteration() {
            search.record();
        }
        search.set_sequence(&[])?;
        assert_eq!((search.best_cost(), search.best_sequence()), (20209, Some(&forwards[..])));
        assert_eq!((search.iterations(), search.config(), search.memory()), (3, config, 500));
        let (before, left, after) =
            (search.elapsed(), search.time_left().unwrap(), search.elapsed());
        assert!((limit - after..=limit - before).contains(&left));
        Ok(())
    };
    let options = Options::new().iterations(3).time_limit(limit).config(config);
    solve(&instance, &algorithm, &options.threads(2).memory_limit(1000)).unwrap();
}
