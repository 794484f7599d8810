//! Constructive and composite heuristics, and the parts they are made of: an [`Order`] of the jobs,
//! a greedy [`Rule`], the insertion phase [`insert_each`], and [`best_of`] several starts.
//!
//! `docs/algorithms.md` gives each name's source and the reading used.

mod beam;
mod composites;
mod fpd;
mod insertion;
mod johnson;
mod order;
mod priority;
mod rule;

pub use beam::BeamSearch;
pub(crate) use beam::node_bytes;
pub use composites::{FfFpe, Greedy, GreedyNeh, Ich, IchRound, PartialNeh, Rz, RzLw, TpfNeh};
pub(crate) use fpd::{extremes, fpd_order};
pub(crate) use insertion::insert_each_mk;
pub use insertion::{Frb2, Frb3, Frb4, Frb5, Listed, Neh, NehMk, NehRc, Raj, insert_each};
pub use johnson::Cds;
pub use order::Order;
pub(crate) use order::sorted_by;
pub(crate) use priority::{pressing_from, priority_order};
pub use rule::Rule;

use crate::{
    model::Result,
    search::{Scored, Search},
};

/// Runs `build` on each of `starts`, and leaves the cheapest result as the current sequence.
/// The first start runs even if the search is stopped.
///
/// # Errors
/// The first that `build` gives.
pub fn best_of<T>(
    search: &mut Search,
    starts: impl IntoIterator<Item = T>,
    mut build: impl FnMut(&mut Search, T) -> Result<()>,
) -> Result<()> {
    let mut best: Option<Scored> = None;
    for start in starts {
        build(search, start)?;
        search.record();
        if best.as_ref().is_none_or(|best| search.cost() < best.cost) {
            best = Some(search.current());
        }
        if search.stopped() {
            break;
        }
    }
    best.map_or(Ok(()), |best| search.set_sequence(&best.sequence))
}

/// Runs `change`, and goes back to the sequence before it if that was cheaper.
fn unless_worse(search: &mut Search, change: impl FnOnce(&mut Search) -> Result<()>) -> Result<()> {
    let before = search.current();
    change(search)?;
    if before.cost < search.cost() { search.set_sequence(&before.sequence) } else { Ok(()) }
}
