//! The tables of PERF.md.

mod algorithms;
mod calls;
pub mod chart;
mod inputs;
pub mod peak;
mod populations;
mod scans;
mod searches;

use anyhow::Result;
use clap::ValueEnum;

use crate::run::Run;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Section {
    /// Whole searches on the main lines, against both rivals
    Searches,
    /// The machine's peak rate, and the share of it that kernels reach
    Peak,
    /// Whole searches on the narrower backends
    Backends,
    /// Whole searches on the other lines and objectives
    Lines,
    /// Many searches at once
    Populations,
    /// One sequence or one move at a time
    Calls,
    /// Scans at a local optimum
    Scans,
    /// The scans of all jobs at once
    Neighbourhoods,
    /// Scans by the number of machines
    Machines,
    /// Scans on the inputs that suit them least
    Slowest,
    /// Time and memory from 500 to 5,000 jobs
    Growth,
    /// Whole runs of heuristics
    Algorithms,
    /// All of these
    All,
}

impl Section {
    /// What a plain `cargo bench` prints. The last table is the headline.
    pub const PLAIN: [Self; 2] = [Self::Peak, Self::Searches];

    pub fn names() -> String {
        let values = Self::value_variants().iter().filter_map(Self::to_possible_value);
        Vec::from_iter(values.map(|value| value.get_name().to_owned())).join(" ")
    }

    /// Those that `asked` names, in the order above.
    pub fn each_once(asked: &[Self]) -> impl Iterator<Item = Self> {
        let is_asked = |section: &Self| asked.contains(section) || asked.contains(&Self::All);
        Self::value_variants().iter().copied().filter(is_asked)
    }

    pub fn print(self, run: &mut Run) -> Result<()> {
        match self {
            Self::Searches => searches::headline(run),
            Self::Peak => peak::tables(run),
            Self::Backends => searches::backends(run),
            Self::Lines => searches::lines(run),
            Self::Populations => populations::table(run),
            Self::Calls => calls::table(run),
            Self::Scans => scans::single(run),
            Self::Neighbourhoods => scans::neighbourhoods(run),
            Self::Machines => inputs::by_machines(run),
            Self::Slowest => inputs::slowest(run),
            Self::Growth => inputs::growth(run),
            Self::Algorithms => algorithms::table(run),
            // `each_once` has given the others.
            Self::All => Ok(()),
        }
    }
}
