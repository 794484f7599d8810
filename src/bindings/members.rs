//! In C and Python each step of a population says which members are active in it.

use crate::{Error, Result, kernel::Population};

pub const POPULATION: &str = "the population";
pub const NO_ROOM: Error = Error::OutOfMemory { what: POPULATION };

pub fn check_count(population: &Population, what: &'static str, found: usize) -> Result<()> {
    let expected = population.members();
    if found == expected { Ok(()) } else { Err(Error::WrongLength { what, expected, found }) }
}

/// Lets the `active` members take the next step, or all.
pub fn choose(population: &mut Population, active: Option<&[bool]>) -> Result<()> {
    if let Some(active) = active {
        check_count(population, "flags, one for each member", active.len())?;
    }
    (0..population.members())
        .try_for_each(|member| population.set_active(member, active.is_none_or(|it| it[member])))
}

/// Takes out the jobs at `positions`, and lists them in `removed`, with `usize::MAX` for a member
/// that sits out.
pub fn remove(
    population: &mut Population,
    positions: &[usize],
    active: Option<&[bool]>,
    removed: &mut Vec<usize>,
) -> Result<()> {
    choose(population, active)?;
    check_count(population, "positions, one for each member", positions.len())?;
    removed.clear();
    removed.try_reserve(positions.len()).map_err(|_| NO_ROOM)?;
    removed.resize(positions.len(), usize::MAX);
    population.remove_into(positions, removed)
}
