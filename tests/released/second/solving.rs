//! Whole neighbourhoods, branching, hints and progress.

use std::fmt::Debug;

use flowblock::{
    Instance, Objective, Result,
    kernel::{Brancher, Candidate, Config, Evaluator, Move, Prefixes, Scan},
    meta::Ig,
    reference,
    search::{Algorithm, Count, HintRepair, Options, Progress, Search},
    solver::Solution,
};

use crate::Plain;

fn evaluator() {
    let _: fn(&mut Evaluator, &[Move], Scan, &mut [Option<Candidate>]) -> Result<()> =
        Evaluator::best_each;
}

fn brancher() {
    implements!(Brancher: Plain + Clone + Debug);
    let _: fn(&Instance, Objective) -> Result<Brancher> = Brancher::new;
    let _: fn(&Instance, Objective, Config) -> Result<Brancher> = Brancher::with_config;
    let _: fn(&mut Brancher, usize) -> bool = Brancher::strengthen;
    let _: fn(&mut Brancher) -> Prefixes = Brancher::root;
    let _: fn(&mut Brancher, &[(&Prefixes, usize)], i64) -> Result<Prefixes> = Brancher::branch;
    let _: fn(&Instance, Objective, &[usize]) -> Result<i64> = reference::least_cost;
}

fn prefixes() {
    implements!(Prefixes: Plain + Clone + Debug);
    let _: fn(&Prefixes) -> usize = Prefixes::len;
    let _: fn(&Prefixes) -> bool = Prefixes::is_empty;
    let _: fn(&Prefixes) -> usize = Prefixes::depth;
    let _: fn(&Prefixes) -> &[i64] = Prefixes::costs;
    let _: fn(&Prefixes) -> &[i64] = Prefixes::bounds;
    let _: fn(&Prefixes, usize) -> Result<Vec<usize>> = Prefixes::sequence;
}

fn options<'a>() {
    let _: fn(Options<'a>, &[usize]) -> Options<'a> = Options::hint;
    let _: fn(Options<'a>, usize) -> Options<'a> = Options::fix;
    let _: fn(Options<'a>, &Progress) -> Options<'a> = Options::progress;
}

fn progress() {
    implements!(Progress: Plain + Clone + Debug + Default);
    let _: fn() -> Progress = Progress::new;
    let _: fn(&Progress) -> i64 = Progress::lower_bound;
    let _: fn(&Progress) -> f64 = Progress::share_done;
}

fn hint_repair() {
    implements!(HintRepair: Plain + Clone + Debug + Default + Eq);
    let _: fn(&HintRepair) -> &[usize] = HintRepair::dropped;
    let _: fn(&HintRepair) -> &[usize] = HintRepair::inserted;
    let _: fn(&Solution) -> Option<&HintRepair> = Solution::hint_repair;
}

fn search<'a>() {
    let _: fn(&Search<'a>) -> Objective = Search::objective;
    let _: fn(&Search<'a>) -> Option<&'a [usize]> = Search::start;
    let _: fn(&mut Search<'a>, Move, Scan) -> Result<bool> = Search::take_best;
    let _: fn(&mut Search<'a>) -> Result<()> = Search::return_to_best;
    let _: fn(&dyn Algorithm) -> bool = |it| it.starts_own_threads();
}

algorithm!(Ig, d: impl Into<Count>, tau: impl Into<f64>, ls: impl Into<bool>);
