//! Running an algorithm.

use std::{
    fmt::{Debug, Display},
    str::FromStr,
    time::Duration,
};

use flowblock::{
    Error, Instance, Objective, Result,
    exact::Exact,
    kernel::{Backend, Config, Evaluator, Move},
    search::{Algorithm, Cancel, Count, Improvement, Options, Random, Search, Stop},
    solver::{self, Auto, Entry, Parameter, Solution, Spec},
};

use crate::Plain;

fn count() {
    implements!(Count: Plain + Copy + Debug + Eq + Default + From<usize> + FromStr<Err = Error> + Display);
    const _: Count = Count::JOBS;
    const _: Count = Count::TENTH_OF_JOBS;
    const _: Count = Count::JOBS_PER_MACHINE;
    let _: fn(Count, &Instance) -> usize = Count::of;
}

fn cancel() {
    implements!(Cancel: Plain + Clone + Debug + Default);
    let _: fn() -> Cancel = Cancel::new;
    let _: fn(&Cancel) = Cancel::cancel;
    let _: fn(&Cancel) -> bool = Cancel::is_cancelled;
}

fn improvement<'a>() {
    implements!(Improvement<'_>: Plain + Copy + Debug);
    let _: fn(Improvement<'a>) -> (i64, &'a [usize], Duration) =
        |it| (it.value, it.sequence, it.elapsed);
}

fn options<'a>() {
    implements!(Options<'_>: Send + Sync + Unpin + Clone + Default + Debug);
    let _: fn() -> Options<'a> = Options::new;
    let _: fn(Options<'a>, Objective) -> Options<'a> = Options::objective;
    let _: fn(Options<'a>, u64) -> Options<'a> = Options::seed;
    let _: fn(Options<'a>, Duration) -> Options<'a> = Options::time_limit;
    let _: fn(Options<'a>, u64) -> Options<'a> = Options::iterations;
    let _: fn(Options<'a>, i64) -> Options<'a> = Options::target;
    let _: fn(Options<'a>, usize) -> Options<'a> = Options::threads;
    let _: fn(Options<'a>, usize) -> Options<'a> = Options::memory_limit;
    let _: fn(Options<'a>, Config) -> Options<'a> = Options::config;
    let _: fn(Options<'a>, &[usize]) -> Options<'a> = Options::start;
    let _: fn(Options<'a>, &Cancel) -> Options<'a> = Options::cancel;
    fn on_improvement<'a>(
        it: Options<'a>,
        callback: impl Fn(&Improvement<'_>) + Send + Sync + 'a,
    ) -> Options<'a> {
        Options::on_improvement(it, callback)
    }
}

fn random() {
    implements!(Random: Plain + Clone + Debug);
    let _: fn(u64) -> Random = Random::new;
    let _: fn(&mut Random, usize) -> usize = Random::below;
    let _: fn(&mut Random) -> f64 = Random::unit;
    let _: fn(&mut Random) -> f64 = Random::exponential;
    fn shuffle<T>(it: &mut Random, items: &mut [T]) {
        Random::shuffle(it, items)
    }
}

fn search<'a>() {
    implements!(Search<'_>: Send + Sync + Unpin + Debug);
    let _: fn(&Search<'a>) -> &'a Instance = Search::instance;
    let _: for<'s> fn(&'s mut Search<'a>) -> &'s mut Evaluator = Search::evaluator;
    let _: for<'s> fn(&'s mut Search<'a>) -> &'s mut Random = Search::random;
    let _: for<'s> fn(&'s Search<'a>) -> &'s [usize] = Search::sequence;
    let _: fn(&Search<'a>) -> i64 = Search::cost;
    let _: fn(&mut Search<'a>, &[usize]) -> Result<()> = Search::set_sequence;
    let _: fn(&mut Search<'a>) -> bool = Search::record;
    let _: fn(&mut Search<'a>) -> bool = Search::stopped;
    let _: fn(&mut Search<'a>) -> bool = Search::next_iteration;
    let _: fn(&mut Search<'a>, Move) -> Result<bool> = Search::improve;
}

fn stop() {
    implements!(Stop: Plain + Copy + Debug + Eq);
    let _ = [Stop::Finished, Stop::Time, Stop::Iterations, Stop::Target, Stop::Cancelled];
    let _: fn(Stop) -> &'static str = Stop::name;
}

algorithm!(Auto);

fn entry() {
    implements!(Entry: Plain + Copy + Debug);
    let _: fn(&Entry) -> &'static str = Entry::name;
    let _: fn(&Entry) -> &'static str = Entry::source;
    let _: fn(&Entry) -> &'static str = Entry::summary;
    let _: fn(&Entry) -> Vec<Parameter> = Entry::parameters;
}

fn solution() {
    implements!(Solution: Plain + Clone + Debug);
    let _: fn(&Solution) -> &[usize] = Solution::sequence;
    let _: fn(&Solution) -> i64 = Solution::value;
    let _: fn(&Solution) -> i64 = Solution::lower_bound;
    let _: fn(&Solution) -> bool = Solution::is_optimal;
    let _: fn(&Solution) -> Stop = Solution::stop;
    let _: fn(&Solution) -> bool = Solution::is_cut_off;
    let _: fn(&Solution) -> u64 = Solution::iterations;
    let _: fn(&Solution) -> u64 = Solution::candidates;
    let _: fn(&Solution) -> Duration = Solution::elapsed;
    let _: fn(&Solution) -> Backend = Solution::backend;
}

fn parameter() {
    implements!(Parameter: Plain + Clone + Debug + Eq);
    let _: fn(Parameter) -> (&'static str, String, &'static str) =
        |it| (it.name, it.default, it.help);
}

fn spec() {
    implements!(Spec: Send + Sync + Unpin + FromStr<Err = Error> + PartialEq + Algorithm + Display + Debug);
}

fn solver_functions() {
    let _: fn() -> &'static [Entry] = solver::catalogue;
    let _: fn(&Instance, &dyn Algorithm, &Options<'_>) -> Result<Solution> = solver::solve;
}

algorithm!(Exact, heuristic: impl Into<bool>);
