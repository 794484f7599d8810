use std::sync::{Mutex, mpsc};
use std::time::Duration;

use flowblock::search::{Cancel, Options, Stop};
use flowblock::solver::solve;
use flowblock::{Objective, benchmark, reference};

use crate::{checked, specs};

const OPEN_ENDED: [&str; 9] =
    ["auto", "vbih", "ig-ris", "ig-mk", "grasp", "dabc-rct", "dabc", "hmghs", "grasp-fpd-pr"];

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
        assert_eq!(solution.stop(), Stop::Time, "{spec}");
        assert!(solution.is_cut_off(), "{spec}");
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
        let aimed = checked(
            &instance,
            &spec,
            Objective::Flowtime,
            Options::new().iterations(5).target(counted.value()),
        );
        assert_eq!((aimed.stop(), aimed.value()), (Stop::Target, counted.value()), "{spec}");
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
fn threads_add_work_and_replay() {
    let (instance, spec) = (benchmark::taillard(41).unwrap(), "vbih".parse().unwrap());
    let [one, two, again] = [1, 2, 2].map(|threads| {
        checked(
            &instance,
            &spec,
            Objective::Flowtime,
            Options::new().iterations(30).threads(threads),
        )
    });
    assert_eq!((two.iterations(), two.sequence()), (60, again.sequence()));
    assert!(two.value() <= one.value());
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
    let too_wide = solve(
        &benchmark::taillard(1).unwrap(),
        &"bs:x=1000000000000".parse::<flowblock::solver::Spec>().unwrap(),
        &Options::new(),
    );
    assert!(too_wide.unwrap_err().to_string().contains("memory limit"));
}
