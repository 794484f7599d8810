//! The depth-first proofs of the makespan, with unlimited buffers and without waiting.

use flowblock::benchmark::{Table, published, taillard};
use flowblock::kernel::{Backend, Brancher, Config, Prefixes, Width};
use flowblock::search::{Options, Progress, Random, Stop};
use flowblock::solver::Solution;
use flowblock::{Buffers, Instance, Objective, reference};

use crate::checked;
use crate::lines::{draws, setups};

const LINES: [Buffers; 2] = [Buffers::UNLIMITED, Buffers::NoWait];
/// With no start but the file order, the tree itself must find the optimum.
const BARE: &str = "exact:heuristic=false";

fn makespan(instance: &Instance, name: &str, options: Options) -> Solution {
    checked(instance, &name.parse().unwrap(), Objective::Makespan, options)
}

/// Times from 0 to `longest`, and by chance each feature that the search for `buffers` takes.
fn random_shop(random: &mut Random, size: (usize, usize), longest: usize, line: usize) -> Instance {
    let (jobs, machines) = size;
    let times = Vec::from_iter((0..jobs).map(|_| draws(random, machines, longest)));
    let mut shop = Instance::from_jobs(&times).unwrap().with_buffers(&LINES[line]).unwrap();
    if random.below(3) == 0 {
        shop = shop.with_release_dates(&draws(random, jobs, jobs * longest / 2)).unwrap();
    }
    if random.below(3) == 0 {
        shop = shop.with_ready_times(&draws(random, machines, 3 * longest)).unwrap();
    }
    if LINES[line] == Buffers::NoWait && random.below(3) == 0 {
        shop = shop.with_setups(&setups(random, machines, jobs, longest)).unwrap();
    }
    shop
}

/// The least makespan below `best` after `parent`, by the bounds of the search over sets.
fn least_by_brancher(brancher: &mut Brancher, jobs: usize, parent: &Prefixes, best: &mut i64) {
    let placed = parent.sequence(0).unwrap();
    for job in (0..jobs).filter(|job| !placed.contains(job)) {
        let child = brancher.branch(&[(parent, job)], *best).unwrap();
        match child.costs() {
            [] => {}
            [cost, ..] if child.depth() == jobs => *best = *cost,
            _ => least_by_brancher(brancher, jobs, &child, best),
        }
    }
}

#[test]
fn proofs_agree_with_enumeration_after_fixed_jobs() {
    let mut random = Random::new(1);
    let backends = Vec::from_iter(Backend::available());
    for turn in 0..1200 {
        // Short times make ties and zeros the rule, and long ones fall on both sides of 32 bits.
        let longest = [1, 3, 9, 99, 1 << 26, 1 << 29, 1 << 48][turn % 7];
        let size = (1 + random.below(8), 1 + random.below(6));
        let shop = random_shop(&mut random, size, longest, turn % 2);
        let start = Vec::from_iter(0..shop.jobs());
        let fixed = &start[..random.below(3).max(shop.jobs().saturating_sub(7)).min(shop.jobs())];
        let least = reference::least_cost(&shop, Objective::Makespan, fixed).unwrap();
        let config = Config::new().backend(backends[random.below(backends.len())]);
        let options = Options::new().start(&start).fix(fixed.len()).config(config);
        for name in [BARE, "exact", "auto"] {
            let solution = makespan(&shop, name, options.clone().iterations(1 << 20));
            assert_eq!((solution.value(), solution.lower_bound()), (least, least), "{shop:?}");
        }
        for rounds in [0, 3, 9] {
            let solution = makespan(&shop, BARE, options.clone().iterations(rounds));
            assert!(solution.lower_bound() <= least, "{shop:?}");
        }
    }
}

#[test]
fn proofs_agree_with_the_search_over_sets() {
    let mut random = Random::new(2);
    for turn in 0..60 {
        let shop = random_shop(&mut random, (11, 2 + turn % 7), [5, 30, 99][turn % 3], turn % 2);
        let mut brancher = Brancher::new(&shop, Objective::Makespan).unwrap();
        brancher.strengthen(1 << 24);
        let solution = makespan(&shop, BARE, Options::new());
        let (root, mut least) = (brancher.root(), solution.value() + 1);
        least_by_brancher(&mut brancher, shop.jobs(), &root, &mut least);
        assert_eq!((solution.value(), solution.lower_bound()), (least, least), "{shop:?}");
    }
}

#[test]
fn published_optima_are_proved() {
    let unlimited = [11, 12, 13, 14, 31, 35, 41, 44, 61, 71, 76, 91, 100].map(|it| (it, 0));
    let no_wait = (1..=120).step_by(7).map(|it| (it, 1));
    for (number, line) in unlimited.into_iter().chain(no_wait) {
        let shop = taillard(number).unwrap().with_buffers(&LINES[line]).unwrap();
        let optimum = published(&shop, Objective::Makespan, Table::Optimal).unwrap();
        // `auto` gets the work of n·m ms.
        let iterations = (shop.jobs() * shop.machines()) as u64;
        for name in ["exact", "auto"] {
            let solution = makespan(&shop, name, Options::new().iterations(iterations));
            assert_eq!((solution.value(), solution.stop()), (optimum, Stop::Finished), "{number}");
        }
    }
}

#[test]
fn the_first_bound_without_waiting_is_at_least_the_assignment_bound() {
    // The bounds are those of SciPy's `linear_sum_assignment`.
    for (number, assignment_bound) in [(2, 1474), (51, 6090), (111, 46087)] {
        let shop = taillard(number).unwrap().with_buffers(&Buffers::NoWait).unwrap();
        let optimum = published(&shop, Objective::Makespan, Table::Optimal).unwrap();
        let bound = makespan(&shop, BARE, Options::new().iterations(0)).lower_bound();
        assert!((assignment_bound..=optimum).contains(&bound), "{number}: {bound}");
    }
}

#[test]
fn a_proof_takes_the_same_course_on_any_threads_backend_and_width() {
    for (number, line) in [(47, 0), (118, 1)] {
        let shop = taillard(number).unwrap().with_buffers(&LINES[line]).unwrap();
        let run = |((threads, width), backend)| {
            let config = Config::new().backend(backend).min_width(width);
            let options = Options::new().threads(threads).config(config).iterations(24);
            let solution = makespan(&shop, "exact", options);
            assert!(solution.is_cut_off(), "it must last until threads take part");
            (solution.sequence().to_vec(), solution.lower_bound(), solution.candidates())
        };
        let settings = [(1, Width::I16), (2, Width::I64), (40, Width::I32), (3, Width::I16)];
        let courses = Vec::from_iter(settings.into_iter().zip(Backend::available()).map(run));
        assert!(courses.iter().all(|course| *course == courses[0]), "{courses:?}");
    }
}

#[test]
fn a_stopped_proof_has_a_valid_bound_that_rises() {
    for (number, line) in [(41, 0), (52, 1)] {
        let shop = taillard(number).unwrap().with_buffers(&LINES[line]).unwrap();
        let (optimum, progress) =
            (published(&shop, Objective::Makespan, Table::Optimal), Progress::new());
        let run = |rounds| {
            let options = Options::new().iterations(rounds).progress(&progress);
            let solution = makespan(&shop, "exact", options);
            assert_eq!(progress.lower_bound(), solution.lower_bound());
            (solution.lower_bound(), progress.share_done())
        };
        let stages = [0, 8, 14, 20, u64::MAX].map(run);
        assert!(stages.is_sorted_by(|early, late| early.0 <= late.0 && early.1 <= late.1));
        assert!(stages[0] < stages[3] && stages[0].1 < stages[3].1, "{stages:?}");
        assert_eq!((Some(stages[4].0), stages[4].1), (optimum, 1.0));
    }
}

#[test]
fn memory_stays_under_its_cap_however_deep_the_tree() {
    const CAP: usize = 1 << 20;
    // A few kinds of job in a few families give many assignments of equal cost, and so a deep tree.
    let mut random = Random::new(3);
    let kinds = Vec::from_iter((0..12).map(|_| draws(&mut random, 4, 99)));
    let times = Vec::from_iter((0..150).map(|job| &kinds[job % kinds.len()]));
    let changes = Vec::from_iter(
        (0..6).map(|from| Vec::from_iter((0..6).map(|to| 500 * i64::from(from != to)))),
    );
    let families = Vec::from_iter((0..150).map(|job| job % 6));
    let repeated = Instance::from_jobs(&times).unwrap().with_buffers(&Buffers::NoWait).unwrap();
    let repeated = repeated.with_family_setups(&families, &[&changes; 4]).unwrap();
    let long = taillard(101).unwrap().with_buffers(&Buffers::UNLIMITED).unwrap();
    for (shop, rounds) in [(&repeated, 400), (&long, 100)] {
        let peak = |bytes| {
            let options = Options::new().iterations(rounds).memory_limit(bytes);
            allocation_counter::measure(|| drop(makespan(shop, "exact", options))).bytes_max
                as usize
        };
        // The instance's own arrays come on top.
        let [none, capped, free] = [0, CAP, 100 * CAP].map(peak);
        assert!(capped < none + CAP && free > none + CAP, "{none}, {capped}, {free}");
    }
}
