//! Checking that a sequence holds only known jobs and none twice, with nothing to clear afterwards.

use crate::model::{Error, Result};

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

    fn next_mark(&mut self) -> u8 {
        if self.mark == u8::MAX {
            self.seen.fill(0);
            self.mark = 0;
        }
        self.mark += 1;
        self.mark
    }
}
