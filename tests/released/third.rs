//! What the third release, commit 47a51b2, added.

use std::{fmt::Debug, time::Duration};

use flowblock::{
    Error, Instance, Objective, Result,
    construct::{Cds, Order},
    kernel::{Candidate, Config, Evaluator, Move, Population, Scan},
    reference,
    search::Search,
};

use crate::Plain;

fn error() {
    let _ = |member: usize, cause: Box<Error>| Error::Member { member, cause };
}

fn evaluator() {
    let _: fn(&mut Evaluator, Move, usize, i64) -> Result<Option<i64>> = Evaluator::cost_below;
    let _: fn(&mut Evaluator, Move, Scan) -> Result<Option<Candidate>> = Evaluator::first;
    let _: fn(&mut Evaluator, &[usize], bool) -> Result<i64> = Evaluator::reinsert_each;
}

fn population() {
    implements!(Population: Plain + Clone + Debug);
    let _: fn(&[Instance], Objective) -> Result<Population> = Population::new;
    let _: fn(&[Instance], Objective, Config) -> Result<Population> = Population::with_config;
    let _: fn(&Population) -> usize = Population::members;
    let _: fn(&Population, usize) -> Result<&[usize]> = Population::sequence;
    let _: fn(&Population) -> &[i64] = Population::costs;
    let _: fn(&mut Population, usize, &[usize]) -> Result<()> = Population::set_sequence;
    let _: fn(&mut Population, usize, usize) -> Result<()> = Population::copy_sequence;
    let _: fn(&mut Population, usize, bool) -> Result<()> = Population::set_active;
    let _: fn(&mut Population, &[usize]) -> Result<()> = Population::remove;
    let _: fn(&mut Population, &[usize]) -> Result<()> = Population::insert;
    let _: fn(&mut Population, &[usize]) -> Result<()> = Population::reinsert;
}

fn plain_reference() {
    let _: fn(&[i64], Move, Scan) -> Result<Option<Candidate>> = reference::first;
    let _: fn(&Instance, Objective, &[usize], &[usize], bool) -> Result<Vec<usize>> =
        reference::reinsert_each;
}

fn search<'a>() {
    let _: fn(&Search<'a>) -> i64 = Search::best_cost;
    let _: for<'b> fn(&'b Search<'a>) -> Option<&'b [usize]> = Search::best_sequence;
    let _: fn(&Search<'a>) -> Config = Search::config;
    let _: fn(&Search<'a>) -> Duration = Search::elapsed;
    let _: fn(&Search<'a>) -> u64 = Search::iterations;
    let _: fn(&Search<'a>) -> usize = Search::memory;
    let _: fn(&Search<'a>) -> Option<Duration> = Search::time_left;
}

fn order() {
    let _ = [Order::DueDate, Order::Johnson, Order::Palmer];
}

algorithm!(Cds);

#[cfg(feature = "formats")]
fn role() {
    let _ = flowblock::formats::Role::Quantity;
}
