//! The sequences of a population as the rows of one matrix.

use flowblock::{Error, Result, kernel::Population};

pub fn of_member(member: usize) -> impl Fn(Error) -> Error {
    move |cause| Error::Member { member, cause: Box::new(cause) }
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
