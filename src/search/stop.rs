/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The algorithm came to its own end, or met a lower bound.
    Finished,
    /// The time ran out.
    Time,
    /// The iterations ran out.
    Iterations,
    /// The target value was reached.
    Target,
    /// It was cancelled.
    Cancelled,
}

impl Stop {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Time => "time",
            Self::Iterations => "iterations",
            Self::Target => "target",
            Self::Cancelled => "cancelled",
        }
    }
}
