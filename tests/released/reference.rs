//! The plain reference.

use std::fmt::Debug;

use flowblock::{
    Instance, Objective, Result,
    kernel::{Candidate, Guide, Move, Scan, Weights},
    reference::{self, Appended},
};

use crate::Plain;

fn appended() {
    implements!(Appended: Plain + Clone + Debug + Default + Eq);
    let _: fn(Appended) -> (Vec<i64>, Vec<i64>, Vec<i64>) =
        |it| (it.departure, it.idle, it.blocking);
}

fn reference_functions() {
    let _: fn(&Instance, &[usize]) -> Result<Vec<Vec<i64>>> = reference::departures;
    let _: fn(&Instance, Objective, &[usize]) -> Result<i64> = reference::cost;
    let _: fn(&[usize], Move, usize) -> Result<Vec<usize>> = reference::apply;
    let _: fn(&Instance, Objective, &[usize], Move) -> Result<Vec<i64>> = reference::costs;
    let _: fn(&[i64], Move, Scan) -> Result<Option<Candidate>> = reference::best;
    let _: fn(&Instance, &[usize], usize) -> Result<Appended> = reference::append;
    let _: fn(&Instance, &[usize], usize, &Weights<'_>) -> Result<f64> = reference::append_score;
    let _: fn(&Instance, &[Vec<usize>], &Guide<'_>) -> Result<Vec<f64>> = reference::child_scores;
}
