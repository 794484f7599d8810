//! Metaheuristics, with the papers' parameters as defaults. Each starts from
//! [`Options::start`](crate::search::Options::start) if there is one.
//!
//! `docs/algorithms.md` gives each name's source and the reading used.

mod bees;
mod grasp;
mod grasp_fpd;
mod harmony;
mod iterated_greedy;
mod vbih;

pub use bees::{Dabc, DabcRct};
pub use grasp::{Construction, Grasp};
pub use grasp_fpd::{CandidateList, GraspFpd};
pub use harmony::Hmghs;
pub use iterated_greedy::{Ig, IgMk, IgRis};
pub use vbih::Vbih;
pub(crate) use vbih::move_block;

use crate::{
    model::{Error, Result},
    search::{Algorithm, Count, Scored, Search},
};

/// Starts the clock's default limit, then takes the caller's sequence or runs `construct`.
fn begin(search: &mut Search, construct: &dyn Algorithm) -> Result<()> {
    search.use_default_time_limit();
    match search.start() {
        Some(start) => search.set_sequence(start)?,
        None => construct.run(search)?,
    }
    search.record();
    search.begin_improving();
    Ok(())
}

fn best_sequence(search: &Search) -> Vec<usize> {
    search.best_sequence().unwrap_or(search.sequence()).to_vec()
}

/// Takes out up to `count` random jobs, and gives them in that order.
pub(crate) fn remove_random(search: &mut Search, count: usize) -> Result<Vec<usize>> {
    let mut sequence = search.sequence().to_vec();
    let removed = search.random.sample(&mut sequence.clone(), count).to_vec();
    let is_removed = search.instance().check_partial(&removed)?;
    sequence.retain(|&job| !is_removed[job]);
    search.set_sequence(&sequence)?;
    Ok(removed)
}

/// Osman and Potts's temperature: `tau` tenths of the mean processing time, at the mean weight.
fn temperature(search: &Search, tau: f64) -> f64 {
    tau * search.instance().mean_time() / 10.0 * search.mean_weight()
}

/// Osman and Potts's rule at a fixed temperature: keeps the current sequence or returns to `before`.
fn accept_or_return(search: &mut Search, before: &Scored, temperature: f64) -> Result<()> {
    let rise = (search.cost() - before.cost) as f64;
    if rise <= temperature * search.random.exponential() {
        Ok(())
    } else {
        search.set_sequence(&before.sequence)
    }
}

/// The current sequence and as many more from `create` as make `size`, or fewer if stopped.
fn population(
    search: &mut Search,
    size: Count,
    mut create: impl FnMut(&mut Search) -> Result<()>,
) -> Result<Vec<Scored>> {
    let size = size.of(search.instance());
    if size.saturating_mul(64 + 16 * search.instance().jobs()) > search.memory() {
        return Err(Error::invalid("size", "a population this large would pass the memory limit"));
    }
    let mut members = vec![search.current()];
    while members.len() < size && !search.stopped() {
        create(search)?;
        search.record();
        members.push(search.current());
    }
    Ok(members)
}

fn randomise(search: &mut Search) -> Result<()> {
    let sequence = search.random.permutation(search.instance().jobs());
    search.set_sequence(&sequence)
}

fn best_member(members: &[Scored]) -> usize {
    (0..members.len()).min_by_key(|&index| members[index].cost).unwrap_or(0)
}

fn worst_member(members: &[Scored]) -> usize {
    (0..members.len()).max_by_key(|&index| members[index].cost).unwrap_or(0)
}
