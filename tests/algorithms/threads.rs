//! The default solver on several threads, which share a beam and their best sequences.

use flowblock::kernel::{Backend, Config};
use flowblock::search::{Cancel, Options, Random, Search, Stop};
use flowblock::solver::solve;
use flowblock::{Buffers, Objective, benchmark};

use crate::{checked, lines::random_line};

/// Enough for the last cycle's beam to be shared.
const ITERATIONS: u64 = 60;

#[test]
fn a_seed_and_a_thread_count_replay() {
    let (auto, mut random) = ("auto".parse().unwrap(), Random::new(5));
    let bare = benchmark::generate(40, 6, 1..=99, 4321, Some(3)).unwrap();
    for (turn, &objective) in Objective::ALL.iter().enumerate() {
        for instance in [&bare, &random_line(&mut random, 33, 4, 99)].into_iter().skip(turn % 2) {
            let run = |backend| {
                let options = Options::new().iterations(ITERATIONS).threads(2 + turn % 3).seed(3);
                let solution = checked(
                    instance,
                    &auto,
                    objective,
                    options.config(Config::new().backend(backend)),
                );
                (solution.sequence().to_vec(), solution.candidates())
            };
            assert_eq!(run(Backend::best()), run(Backend::Portable), "{objective}");
        }
    }
}

/// Threads that ran a beam each would gain 0.02% here. Sharing one gains 0.14%.
#[test]
fn four_threads_that_share_a_beam_do_better_than_one() {
    let auto = "auto".parse().unwrap();
    let total = |threads| -> i64 {
        let value = |seed: u32| {
            let instance = benchmark::generate(200, 5, 1..=99, 1_000_003 * seed, None).unwrap();
            let options = Options::new().threads(threads).iterations(2 * ITERATIONS);
            checked(&instance, &auto, Objective::Flowtime, options).value()
        };
        (1..=6).map(value).sum()
    };
    let gain = 1.0 - total(4) as f64 / total(1) as f64;
    assert!(gain > 0.0007, "{gain}");
}

#[test]
fn more_threads_than_nodes_or_memory_do_no_harm() {
    let instance = benchmark::generate(31, 2, 1..=9, 99, None).unwrap();
    for (buffers, bytes) in [(Buffers::BLOCKING, 0), (Buffers::NoWait, 1 << 30)] {
        let (instance, auto) = (instance.with_buffers(&buffers).unwrap(), "auto".parse().unwrap());
        let options = Options::new().iterations(20).threads(36).memory_limit(bytes);
        let solution = checked(&instance, &auto, Objective::Flowtime, options);
        assert_eq!((solution.stop(), solution.iterations()), (Stop::Iterations, 36 * 20));
    }
}

#[test]
fn a_cancel_ends_every_thread() {
    let (instance, cancel) = (benchmark::taillard(71).unwrap(), Cancel::new());
    let good =
        benchmark::published(&instance, Objective::Flowtime, benchmark::Table::Best).unwrap();
    let options = Options::new().iterations(1 << 30).threads(3).cancel(&cancel);
    let options = options.on_improvement(|best| {
        if best.value < good {
            cancel.cancel();
        }
    });
    let solution = checked(&instance, &"auto".parse().unwrap(), Objective::Flowtime, options);
    assert!(solution.stop() == Stop::Cancelled && solution.value() < good);
}

#[test]
fn of_threads_that_tie_the_first_says_why_the_search_ended() {
    let instance = benchmark::taillard(1).unwrap();
    let (first_thread, mut good) = (std::thread::current().id(), Vec::from_iter(0..20));
    good.sort_by_key(|&job| instance.total_times()[job]);
    let bad = Vec::from_iter(good.iter().rev().copied());
    // One thread runs out of iterations, and the other comes to its own end.
    let ending =
        |first_uses_iterations: bool, second_sequence: &[usize], first_sequence: &[usize]| {
            let algorithm = |search: &mut Search| {
                let is_first = std::thread::current().id() == first_thread;
                while is_first == first_uses_iterations && search.next_iteration() {}
                search.set_sequence(if is_first { first_sequence } else { second_sequence })
            };
            let solution = solve(&instance, &algorithm, &Options::new().threads(2).iterations(3));
            solution.map(|it| (it.stop(), it.iterations(), it.is_cut_off())).unwrap()
        };
    assert_eq!(ending(true, &good, &good), (Stop::Iterations, 3, false));
    assert_eq!(ending(false, &good, &good), (Stop::Finished, 3, false));
    assert_eq!(ending(true, &good, &bad), (Stop::Finished, 3, false));
    assert_eq!(ending(false, &good, &bad), (Stop::Iterations, 3, false));
}
