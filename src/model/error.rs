use std::fmt;

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call was refused. Jobs, machines and positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants' docs cover their fields")]
pub enum Error {
    /// An instance needs at least one job and one machine.
    EmptyInstance,
    /// A list named `what` has `found` entries where `expected` are needed.
    WrongLength { what: &'static str, expected: usize, found: usize },
    /// The time of `job` on `machine` is below zero.
    NegativeTime { job: usize, machine: usize },
    /// Some schedule of the instance could overflow 64 bits.
    Overflow,
    /// Tardiness was asked of an instance that has no due dates.
    MissingDueDates,
    /// `job` is not below the number of `jobs`.
    UnknownJob { job: usize, jobs: usize },
    /// `job` would be in the sequence twice.
    RepeatedJob { job: usize },
    /// A complete sequence is needed and `job` is absent.
    MissingJob { job: usize },
    /// The `index` of a position, machine or node (`what`) is not below `limit`.
    OutOfRange { what: &'static str, index: usize, limit: usize },
    /// This processor cannot run the `backend`.
    UnsupportedBackend { backend: &'static str },
    /// There is no `kind` (algorithm, parameter, ...) called `name`; `nearest` is the closest.
    UnknownName { kind: &'static str, name: String, nearest: Option<String> },
    /// The argument or parameter `name` has a value that cannot be used, for `reason`.
    InvalidValue { name: String, reason: String },
    /// A call on a population was refused for this `cause`, which lies with one `member`.
    Member { member: usize, cause: Box<Error> },
    /// The system does not grant the memory that `what` needs.
    OutOfMemory { what: &'static str },
    /// A file cannot be read, for `reason`. `line` and `column` count from 1.
    Format { line: Option<usize>, column: Option<usize>, reason: String },
}

impl Error {
    pub(crate) fn invalid(name: &str, reason: impl Into<String>) -> Self {
        Self::InvalidValue { name: name.to_owned(), reason: reason.into() }
    }

    pub(crate) fn unknown<'a>(
        kind: &'static str,
        name: &str,
        valid: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        // The distance is quadratic, and no valid name is long.
        let typed: String = name.chars().take(64).collect::<String>().to_lowercase();
        let nearest = valid.into_iter().min_by_key(|it| strsim::damerau_levenshtein(&typed, it));
        Self::UnknownName { kind, name: name.to_owned(), nearest: nearest.map(str::to_owned) }
    }
}

pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(Error::WrongLength { what, expected, found }) }
}

/// The choice called `name` in any letter case, or an error with the nearest name.
pub(crate) fn find_by_name<T: Copy>(
    kind: &'static str,
    name: &str,
    choices: &[T],
    name_of: impl Fn(T) -> &'static str,
) -> Result<T> {
    let found = choices.iter().copied().find(|&it| name_of(it).eq_ignore_ascii_case(name));
    found.ok_or_else(|| Error::unknown(kind, name, choices.iter().map(|&it| name_of(it))))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyInstance => write!(f, "an instance needs at least one job and one machine"),
            Self::WrongLength { what, expected, found } => {
                write!(f, "expected {expected} {what}, found {found}")
            }
            Self::NegativeTime { job, machine } => {
                write!(f, "job {job} has a negative time on machine {machine}")
            }
            Self::Overflow => {
                write!(
                    f,
                    "the times, dates or weights are so large that a cost could overflow 64 bits"
                )
            }
            Self::MissingDueDates => {
                write!(f, "the objective or algorithm needs due dates, and the instance has none")
            }
            Self::UnknownJob { job, jobs } => {
                write!(f, "there is no job {job}: the instance has {jobs} jobs")
            }
            Self::RepeatedJob { job } => write!(f, "job {job} is repeated"),
            Self::MissingJob { job } => write!(f, "job {job} is missing from the sequence"),
            Self::OutOfRange { what: "position", index, limit: 0 } => {
                write!(f, "position {index} is out of range: the sequence is empty")
            }
            Self::OutOfRange { what, index, limit: 0 } => {
                write!(f, "{what} {index} is out of range: there are none")
            }
            Self::OutOfRange { what, index, limit } => {
                write!(f, "{what} {index} is out of range: it must be below {limit}")
            }
            Self::UnsupportedBackend { backend } => {
                write!(f, "this processor does not support the {backend} backend")
            }
            Self::UnknownName { kind, name, nearest } => {
                write!(f, "unknown {kind} '{name}'")?;
                match nearest {
                    Some(nearest) => write!(f, "; the nearest is '{nearest}'"),
                    None => write!(f, "; none is accepted here"),
                }
            }
            Self::InvalidValue { name, reason } => write!(f, "invalid {name}: {reason}"),
            Self::Member { member, cause } => write!(f, "member {member}: {cause}"),
            Self::OutOfMemory { what } => write!(f, "there is not enough memory for {what}"),
            Self::Format { line, column, reason } => match (line, column) {
                (Some(line), Some(column)) => write!(f, "line {line}, column {column}: {reason}"),
                (Some(line), None) => write!(f, "line {line}: {reason}"),
                _ => f.write_str(reason),
            },
        }
    }
}

impl std::error::Error for Error {}
