//! The evaluator, the appender and the beam.

use std::{
    fmt::{Debug, Display},
    hash::Hash,
    ops::Range,
    str::FromStr,
};

use flowblock::{
    Error, Instance, Objective, Result,
    kernel::{
        Appended, Appender, Backend, Beam, Candidate, Child, Config, Evaluator, Guide, Move, Scan,
        Tie, Weights, Width,
    },
};

use crate::Plain;

fn candidate() {
    implements!(Candidate: Plain + Copy + Debug + Eq);
    let _: fn(Candidate) -> (usize, i64) = |it| (it.position, it.cost);
}

fn guide<'a>() {
    implements!(Guide<'_>: Plain + Copy + Debug + Default);
    let _: fn() -> Guide<'a> = Guide::new;
    let _: fn(Guide<'a>, &'a [f64]) -> Guide<'a> = Guide::nodes;
    let _: fn(Guide<'a>, &'a [f64]) -> Guide<'a> = Guide::jobs;
    let _: fn(Guide<'a>, f64) -> Guide<'a> = Guide::waste;
    let _: fn(Guide<'a>, f64) -> Guide<'a> = Guide::completion;
    let _: fn(Guide<'a>, f64) -> Guide<'a> = Guide::tardiness;
}

fn moves() {
    implements!(Move: Plain + Copy + Debug + Eq + Hash);
    let _: fn(usize) -> Move = Move::Insert;
    let _: fn(usize) -> Move = Move::Reinsert;
    let _: fn(usize) -> Move = Move::Swap;
    let _ = |start: usize, size: usize| Move::Block { start, size };
}

fn scan() {
    implements!(Scan: Plain + Clone + Debug + Default + Eq);
    let _: fn() -> Scan = Scan::all;
    let _: fn(i64) -> Scan = Scan::below;
    let _: fn(Scan, Range<usize>) -> Scan = Scan::within;
    let _: fn(Scan, Tie) -> Scan = Scan::ties;
}

fn tie() {
    implements!(Tie: Plain + Copy + Debug + Default + Eq + Hash);
    let _ = |(Tie::Earliest | Tie::Latest): Tie| ();
}

fn weights<'a>() {
    implements!(Weights<'_>: Plain + Copy + Debug + Default);
    let _: fn() -> Weights<'a> = Weights::new;
    let _: fn(Weights<'a>, f64) -> Weights<'a> = Weights::waste;
    let _: fn(Weights<'a>, f64) -> Weights<'a> = Weights::completion;
    let _: fn(Weights<'a>, &'a [f64]) -> Weights<'a> = Weights::idle;
    let _: fn(Weights<'a>, &'a [f64]) -> Weights<'a> = Weights::blocking;
    let _: fn(Weights<'a>, &'a [f64]) -> Weights<'a> = Weights::departure;
}

fn appended<'a>() {
    implements!(Appended<'_>: Plain + Copy + Debug);
    let _: fn(&Appended<'a>) -> &'a [usize] = Appended::jobs;
    let _: fn(&Appended<'a>, usize) -> Result<&'a [i64]> = Appended::departures;
    let _: fn(&Appended<'a>) -> &'a [i64] = Appended::idle;
    let _: fn(&Appended<'a>) -> &'a [i64] = Appended::blocking;
}

fn appender() {
    implements!(Appender: Plain + Clone + Debug);
    let _: fn(&Instance) -> Result<Appender> = Appender::new;
    let _: fn(&Instance, Config) -> Result<Appender> = Appender::with_config;
    let _: fn(&mut Appender) = Appender::clear;
    let _: fn(&mut Appender, usize) -> Result<i64> = Appender::push;
    let _: fn(&Appender) -> &[usize] = Appender::sequence;
    let _: fn(&Appender) -> &[i64] = Appender::departures;
    let _: fn(&Appender) -> &[usize] = Appender::unscheduled;
    let _: for<'s> fn(&'s mut Appender, &Weights<'_>) -> Result<&'s [f64]> = Appender::scores;
    let _: fn(&mut Appender) -> Appended<'_> = Appender::evaluate;
}

fn backend() {
    implements!(Backend: Plain + Copy + Debug + Eq + Hash + Display + FromStr<Err = Error>);
    let _ = [Backend::Scalar, Backend::Portable, Backend::Avx2, Backend::Avx512];
    const _: &[Backend] = Backend::ALL;
    let _: fn() -> Backend = Backend::best;
    let _: fn(Backend) -> &'static str = Backend::name;
    fn available() -> impl Iterator<Item = Backend> {
        Backend::available()
    }
}

fn beam() {
    implements!(Beam: Plain + Clone + Debug);
    let _: fn(&Instance, Objective) -> Result<Beam> = Beam::new;
    let _: fn(&Instance, Objective, Config) -> Result<Beam> = Beam::with_config;
    let _: fn(&mut Beam) = Beam::reset;
    let _: fn(&Beam) -> usize = Beam::nodes;
    let _: fn(&Beam) -> usize = Beam::depth;
    let _: fn(&Beam) -> &[i64] = Beam::costs;
    let _: fn(&Beam, usize) -> Result<&[i64]> = Beam::departures;
    let _: fn(&Beam, usize) -> Result<Vec<usize>> = Beam::sequence;
    let _: for<'s> fn(&'s mut Beam, &Guide<'_>) -> Result<&'s [f64]> = Beam::scores;
    let _: fn(&mut Beam, &Guide<'_>, usize, &mut Vec<Child>) -> Result<()> = Beam::best_children;
    let _: fn(&mut Beam, &[bool]) -> Result<()> = Beam::retain;
    fn advance(it: &mut Beam, children: impl IntoIterator<Item = (usize, usize)>) -> Result<()> {
        Beam::advance(it, children)
    }
}

fn child() {
    implements!(Child: Plain + Copy + Debug + PartialEq);
    let _: fn(Child) -> (usize, usize, f64) = |it| (it.node, it.job, it.score);
}

fn config() {
    implements!(Config: Plain + Copy + Debug + Eq + Default);
    let _: fn() -> Config = Config::new;
    let _: fn(Config, Backend) -> Config = Config::backend;
    let _: fn(Config, Width) -> Config = Config::min_width;
}

fn width() {
    implements!(Width: Plain + Copy + Debug + Ord + Hash);
    let _ = [Width::I16, Width::I32, Width::I64];
    const _: &[Width] = Width::ALL;
    let _: fn(Width) -> u32 = Width::bits;
}

fn evaluator() {
    implements!(Evaluator: Plain + Clone + Debug);
    let _: fn(&Instance, Objective) -> Result<Evaluator> = Evaluator::new;
    let _: fn(&Instance, Objective, Config) -> Result<Evaluator> = Evaluator::with_config;
    let _: fn(&Evaluator) -> &Instance = Evaluator::instance;
    let _: fn(&Evaluator) -> Objective = Evaluator::objective;
    let _: fn(&Evaluator) -> Backend = Evaluator::backend;
    let _: fn(&Evaluator) -> Width = Evaluator::width;
    let _: fn(&Evaluator) -> &[usize] = Evaluator::sequence;
    let _: fn(&Evaluator) -> i64 = Evaluator::cost;
    let _: fn(&Evaluator, usize) -> Option<usize> = Evaluator::position;
    let _: fn(&mut Evaluator, usize) -> Result<&[i64]> = Evaluator::departures;
    let _: fn(&mut Evaluator, &[usize]) -> Result<i64> = Evaluator::set_sequence;
    let _: fn(&mut Evaluator, Move, usize) -> Result<i64> = Evaluator::apply;
    let _: fn(&mut Evaluator, usize) -> Result<usize> = Evaluator::remove;
    let _: fn(&Evaluator, Move) -> Result<usize> = Evaluator::targets;
    let _: fn(&mut Evaluator, Move, usize) -> Result<i64> = Evaluator::cost_of;
    let _: fn(&mut Evaluator, Move) -> Result<&[i64]> = Evaluator::costs;
    let _: fn(&mut Evaluator, Move, Range<usize>) -> Result<&[i64]> = Evaluator::costs_within;
    let _: fn(&mut Evaluator, Move, Scan) -> Result<Option<Candidate>> = Evaluator::best;
    let _: fn(&mut Evaluator, &[usize]) -> Result<i64> = Evaluator::evaluate;
    fn evaluate_batch<S: AsRef<[usize]>>(
        it: &mut Evaluator,
        sequences: &[S],
        costs: &mut [i64],
    ) -> Result<()> {
        Evaluator::evaluate_batch(it, sequences, costs)
    }
}
