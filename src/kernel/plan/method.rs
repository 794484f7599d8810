//! The public names of the methods.

use std::fmt;

/// How an [`Evaluator`](crate::kernel::Evaluator) prices the insertions of one job.
///
/// Every method gives the same values and ties, so a later release may choose another for the same
/// problem. `docs/kernels.md` says which runs when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// A target in each lane, with relative times: for blocking lines and finite buffers.
    Blocking,
    /// A target in each lane, with absolute times: for unlimited buffers, setups and dates.
    Line,
    /// A group of machines in each lane: for makespan.
    Wavefront,
    /// The gaps between neighbouring jobs, without lanes: for lines with no waiting.
    NoWait,
    /// A scan with the long buffers unlimited, whose result is checked on the real line.
    LongBuffers,
}

impl Method {
    /// Its name, such as `blocking` or `no-wait`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Blocking => "blocking",
            Self::Line => "line",
            Self::Wavefront => "wavefront",
            Self::NoWait => "no-wait",
            Self::LongBuffers => "long-buffers",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
