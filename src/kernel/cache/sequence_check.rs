//! Checking that a sequence holds only known jobs and none twice, with nothing to clear afterwards.

use crate::model::{Error, Result};

/// A sequence with fewer than this share of the jobs is checked job by job.
const JOBS_PER_COUNTED_ENTRY: usize = 8;

#[derive(Clone)]
pub struct SequenceCheck {
    /// The mark of the check that last saw each job.
    seen: Vec<u8>,
    mark: u8,
}

impl SequenceCheck {
    pub fn new(jobs: usize) -> Self {
        Self { seen: vec![0; jobs], mark: 0 }
    }

    pub fn check(&mut self, sequence: &[usize]) -> Result<()> {
        let is_long = sequence.len() >= self.seen.len() / JOBS_PER_COUNTED_ENTRY;
        if is_long && self.count_distinct(sequence) == Some(sequence.len()) {
            return Ok(());
        }
        let (mark, jobs) = (self.next_mark(), self.seen.len());
        for &job in sequence {
            match self.seen.get_mut(job) {
                None => return Err(Error::UnknownJob { job, jobs }),
                Some(last) if *last == mark => return Err(Error::RepeatedJob { job }),
                Some(last) => *last = mark,
            }
        }
        Ok(())
    }

    /// Marks without looking, and counts afterwards in vectors. `None` if a job is unknown.
    fn count_distinct(&mut self, sequence: &[usize]) -> Option<usize> {
        let mark = self.next_mark();
        let seen = self.seen.as_mut_slice();
        let (fours, rest) = sequence.as_chunks::<4>();
        for jobs in fours {
            for &job in jobs {
                *seen.get_mut(job)? = mark;
            }
        }
        for &job in rest {
            *seen.get_mut(job)? = mark;
        }
        // A byte can count this many.
        let count = |marks: &[u8]| {
            marks.iter().fold(0u8, |sum, &it| sum.wrapping_add(u8::from(it == mark)))
        };
        Some(seen.chunks(224).map(|marks| usize::from(count(marks))).sum())
    }

    fn next_mark(&mut self) -> u8 {
        if self.mark == u8::MAX {
            self.seen.fill(0);
            self.mark = 0;
        }
        self.mark += 1;
        self.mark
    }
}
