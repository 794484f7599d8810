//! Jobs as the user counts or names them.

use anyhow::{Result, bail};
use flowblock::{Error, formats::Shop};

/// What the items of a sequence are.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum JobsBy {
    /// The instance's own names or ids
    Name,
    /// Places in the instance's file, from 1
    Number,
}

#[derive(clap::Args)]
pub struct Naming {
    /// What a list of jobs holds, where the instance's own ids are numbers too
    #[arg(long, value_enum, value_name = "KIND")]
    pub jobs_by: Option<JobsBy>,
}

/// Turns job numbers from 1 into a checked, complete sequence.
pub fn from_numbers(shop: &Shop, numbers: &[usize]) -> Result<Vec<usize>> {
    check_complete(shop, numbers.iter().map(|number| number.wrapping_sub(1)).collect())
}

/// [`flowblock::Instance::check_complete`] in the user's numbers and names.
pub fn check_complete(shop: &Shop, sequence: Vec<usize>) -> Result<Vec<usize>> {
    let job = |job: usize| match shop.job_names() {
        Some(names) => format!("job {} ({})", job + 1, names[job]),
        None => format!("job {}", job + 1),
    };
    let missing = |first: usize| match shop.instance().jobs().saturating_sub(sequence.len() + 1) {
        0 => format!("{} is missing from the sequence", job(first)),
        more => format!("{} and {more} more are missing from the sequence", job(first)),
    };
    match shop.instance().check_complete(&sequence) {
        Err(Error::UnknownJob { job, jobs }) => {
            bail!("there is no job {}: the jobs are 1 to {jobs}", job.wrapping_add(1))
        }
        Err(Error::RepeatedJob { job: repeated }) => {
            bail!("{} is repeated in the sequence", job(repeated))
        }
        Err(Error::MissingJob { job }) => bail!(missing(job)),
        other => Ok(other.map(|()| sequence)?),
    }
}
