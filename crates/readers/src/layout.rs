//! How an instance is laid out in a file.

/// The twin of `flowblock::formats::Layout`, which describes the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Layout {
    Taillard,
    MachineRows,
    JobRows,
    Pairs,
    Reldue,
    Orlib,
    Naderi,
    Csv,
    Tsv,
    Json,
}

impl Layout {
    /// What `--layout` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Taillard => "taillard",
            Self::MachineRows => "machine-rows",
            Self::JobRows => "job-rows",
            Self::Pairs => "pairs",
            Self::Reldue => "reldue",
            Self::Orlib => "orlib",
            Self::Naderi => "naderi",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Json => "json",
        }
    }
}
