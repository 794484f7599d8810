//! The Rust rival: the best plain scalar code that we can write, on each line and objective.
//!
//! The recurrence has no branch, and times have 32 bits where they fit. For the lines and sizes of
//! the tables, the kind of line and the number of machines are constants. `benches/cpp` has the same
//! methods in C++, where they are constants for every line.

pub mod beam;
pub mod layout;
mod line;
mod makespan;
mod no_wait;
mod order;
pub mod papers;
mod recurrence;
mod sums;
mod tour;

use flowblock::{Buffers, Objective};

use super::{Shop, search::Sequence};
use layout::Layout;
use line::Stages;
use no_wait::Gaps;
use papers::Papers;
use recurrence::{Recurrence, Time};
use sums::Prefixes;
use tour::{FLOWTIME, MAKESPAN, Tour, WEIGHTED_FLOWTIME};

/// The calls that leave the sequence as it is.
pub trait Rival: Sequence {
    fn evaluate(&self, sequence: &[usize]) -> i64;
    /// `cutoff` is at most the current cost.
    fn best_reinsertion(&mut self, from: usize, cutoff: i64) -> Option<i64>;
    fn reinsertion_below(&mut self, from: usize, to: usize, cutoff: i64) -> Option<i64>;
}

enum Built {
    /// It keeps no cache for single calls.
    Tour(Box<dyn Sequence>),
    Full(Box<dyn Rival>),
}

/// The rival for a whole search.
pub fn for_search(shop: &Shop) -> Box<dyn Sequence> {
    match build(shop) {
        Built::Tour(tour) => tour,
        Built::Full(rival) => rival,
    }
}

/// The rival for single calls, where there is one.
pub fn for_calls(shop: &Shop) -> Option<Box<dyn Rival>> {
    match build(shop) {
        Built::Tour(_) => None,
        Built::Full(rival) => Some(rival),
    }
}

/// The papers' method on the bare blocking line, with the machine counts of its tables.
pub fn papers(shop: &Shop) -> Box<dyn Papers> {
    fn with<const MACHINES: usize>(shop: &Shop) -> Box<dyn Papers> {
        let layout = Layout::of(&shop.instance);
        let line = Stages::<[i32; MACHINES], { line::BLOCKING }>::new(&shop.instance, &layout);
        match shop.objective {
            Objective::Flowtime => Box::new(Prefixes::<_, true>::new(line, sums::terms(shop))),
            _ => Box::new(Prefixes::<_, false>::new(line, sums::terms(shop))),
        }
    }
    if shop.instance.machines() == 5 { with::<5>(shop) } else { with::<20>(shop) }
}

fn build(shop: &Shop) -> Built {
    let layout = Layout::of(&shop.instance);
    if *shop.instance.buffers() != Buffers::NoWait {
        return Built::Full(on_stages(shop, &layout));
    }
    match (layout.has_gap_table, layout.has_short_times) {
        (true, true) => on_gaps::<i32, true>(shop, layout),
        (true, false) => on_gaps::<i64, true>(shop, layout),
        (false, _) => on_gaps::<i64, false>(shop, layout),
    }
}

fn on_stages(shop: &Shop, layout: &Layout) -> Box<dyn Rival> {
    let instance = &shop.instance;
    if !(layout.has_short_times && layout.has_short_setups) {
        return on(shop, Stages::<Vec<i64>, { line::ANY }>::new(instance, layout));
    }
    macro_rules! by_kind_and_stages {
        ($($kind:ident: $($stages:literal),*;)*) => {
            match (line::kind(instance, layout), layout.stages().len()) {
                $($((line::$kind, $stages) => {
                    on(shop, Stages::<[i32; $stages], { line::$kind }>::new(instance, layout))
                })*
                (line::$kind, _) => on(shop, Stages::<Vec<i32>, { line::$kind }>::new(instance, layout)),)*
                _ => on(shop, Stages::<Vec<i32>, { line::ANY }>::new(instance, layout)),
            }
        };
    }
    by_kind_and_stages! {
        BLOCKING: 5, 10, 20, 60;
        UNLIMITED: 5, 10, 20, 60;
        BLOCKING_WITH_SETUPS: 5, 10, 20;
        UNLIMITED_WITH_SETUPS: 5, 10, 20;
        BLOCKING_WITH_RELEASES: 5, 10, 20;
        MIXED: 5, 10, 20;
        ONE_PLACE: 9, 19, 39;
    }
}

fn on<L: Recurrence>(shop: &Shop, line: L) -> Box<dyn Rival> {
    if shop.objective == Objective::Makespan {
        return Box::new(makespan::HeadsAndTails::new(line, shop.instance.jobs()));
    }
    match sums::terms(shop) {
        terms if terms.iter().all(|&term| term == (1, 0)) => {
            Box::new(Prefixes::<L, true>::new(line, terms))
        }
        terms => Box::new(Prefixes::<L, false>::new(line, terms)),
    }
}

fn on_gaps<T: Time, const HAS_TABLE: bool>(shop: &Shop, layout: Layout) -> Built {
    let gaps = Gaps::<T, HAS_TABLE>::new(&shop.instance, layout);
    if shop.instance.release_dates().is_some() || layout::due_dates(shop).is_some() {
        return Built::Full(on(shop, gaps));
    }
    Built::Tour(match (shop.objective, layout::weights(shop)) {
        (Objective::Makespan, _) => Box::new(Tour::<T, HAS_TABLE, MAKESPAN>::new(gaps, shop)),
        (_, None) => Box::new(Tour::<T, HAS_TABLE, FLOWTIME>::new(gaps, shop)),
        (_, Some(_)) => Box::new(Tour::<T, HAS_TABLE, WEIGHTED_FLOWTIME>::new(gaps, shop)),
    })
}
