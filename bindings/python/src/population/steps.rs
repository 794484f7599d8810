//! Changes to many members, which are undone if one is refused or the caller leaves.

use std::ops::Range;

use flowblock::{
    Result,
    bindings::members::{check_count, choose},
    kernel::Population,
};

use super::check_room;
use crate::long_call::Pace;

/// `Population::insert` or `Population::reinsert`.
pub type Place = fn(&mut Population, &[usize]) -> Result<()>;

/// Gives each member its row of `jobs`.
pub fn set_all(population: &mut Population, jobs: &[usize], rows: usize, len: usize) -> Result<()> {
    check_count(population, "sequences, one for each member", rows)?;
    check_room(rows, size_of::<&[usize]>())?;
    population.set_sequences(&Vec::from_iter((0..rows).map(|row| &jobs[row * len..][..len])))
}

/// Lets the `active` members `place` their entries. Each has about so many `cells` to compute.
pub fn place_all(
    population: &mut Population,
    place: Place,
    (entries, active): (&[usize], Option<&[bool]>),
    cells: usize,
    pace: Pace,
) -> Result<()> {
    choose(population, active)?;
    if !pace.is_watched() {
        return place(population, entries);
    }
    let members = 0..population.members();
    members.clone().try_for_each(|member| population.set_active(member, false))?;
    let is_active = |member: usize| active.is_none_or(|active| active[member]);
    or_undo(population, |population, earlier| {
        pace.in_slices(members, cells, |slice| {
            for member in slice.clone() {
                earlier.keep(population.sequence(member)?);
                population.set_active(member, is_active(member))?;
            }
            place(population, entries)?;
            slice.into_iter().try_for_each(|member| population.set_active(member, false))
        })?;
        pace.check()
    })
}

/// The sequences that the first members had.
struct Earlier {
    jobs: Vec<usize>,
    places: Vec<Range<usize>>,
}

impl Earlier {
    fn keep(&mut self, sequence: &[usize]) {
        self.places.push(self.jobs.len()..self.jobs.len() + sequence.len());
        self.jobs.extend_from_slice(sequence);
    }
}

/// `change` must keep the sequence of each member in turn before it changes that.
fn or_undo(
    population: &mut Population,
    change: impl FnOnce(&mut Population, &mut Earlier) -> Result<()>,
) -> Result<()> {
    let members = population.members();
    let jobs: usize = super::sequences::each(population).map(<[usize]>::len).sum();
    check_room(jobs + 2 * members, size_of::<usize>())?;
    let mut earlier =
        Earlier { jobs: Vec::with_capacity(jobs), places: Vec::with_capacity(members) };
    let outcome = change(population, &mut earlier);
    if outcome.is_err() {
        for (member, place) in earlier.places.into_iter().enumerate() {
            population.set_sequence(member, &earlier.jobs[place])?;
        }
    }
    outcome
}
