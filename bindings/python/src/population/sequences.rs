//! The sequences of a population as the rows of one matrix.

use flowblock::{Error, Result, kernel::Population};

use crate::members::check_count;

pub fn of_member(member: usize) -> impl Fn(Error) -> Error {
    move |cause| Error::Member { member, cause: Box::new(cause) }
}

/// Gives each member its row of `jobs`, or changes nothing.
pub fn set_all(population: &mut Population, jobs: &[usize], rows: usize, len: usize) -> Result<()> {
    check_count(population, "sequences, one for each member", rows)?;
    let (mut old_jobs, mut old_places) = (Vec::new(), Vec::with_capacity(rows));
    for member in 0..rows {
        let start = old_jobs.len();
        old_jobs.extend_from_slice(population.sequence(member)?);
        if let Err(error) = population.set_sequence(member, &jobs[member * len..][..len]) {
            for (member, place) in old_places.into_iter().enumerate() {
                population.set_sequence(member, &old_jobs[place])?;
            }
            return Err(error);
        }
        old_places.push(start..old_jobs.len());
    }
    Ok(())
}

/// The length that all the sequences have.
pub fn common_length(population: &Population) -> Result<usize> {
    let expected = population.sequence(0).map_or(0, <[usize]>::len);
    for member in 1..population.members() {
        let found = population.sequence(member)?.len();
        if found != expected {
            let what = "jobs, as the first member's sequence has";
            return Err(of_member(member)(Error::WrongLength { what, expected, found }));
        }
    }
    Ok(expected)
}

pub fn each(population: &Population) -> impl Iterator<Item = &[usize]> {
    (0..population.members()).map(|member| population.sequence(member).unwrap_or_default())
}
