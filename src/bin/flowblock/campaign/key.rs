//! What makes two runs the same, for `bench` and `report` alike.

use super::Record;

/// What was run. Each part is in one spelling, whichever program wrote it.
#[derive(PartialEq, Eq, Hash)]
pub struct RunKey {
    pub fingerprint: String,
    pub objective: String,
    pub algorithm: String,
    pub budget: String,
    pub seed: u64,
}

impl RunKey {
    /// `fingerprint` is the record's own, or else that of the instance that it names.
    pub fn new(record: &Record, fingerprint: &str) -> Self {
        let folded = |text: &str| text.split_whitespace().collect::<String>().to_lowercase();
        Self {
            fingerprint: fingerprint.to_owned(),
            objective: folded(&record.objective),
            algorithm: folded(&record.algorithm),
            budget: Vec::from_iter(record.budget.split(", ").map(plain_limit)).join(", "),
            seed: record.seed,
        }
    }
}

/// `limit` with its number as `bench` prints it: `2.0nm ms` is `2nm ms`.
fn plain_limit(limit: &str) -> String {
    let respelt = |unit: &str| {
        let number: f64 = limit.strip_suffix(unit)?.parse().ok()?;
        Some(format!("{number}{unit}"))
    };
    ["nm ms", " s"].into_iter().find_map(respelt).unwrap_or_else(|| limit.to_owned())
}

/// How it was run, which changes how far a search gets. `None` is unknown, or left open.
#[derive(Clone, PartialEq, Eq)]
pub struct Conditions {
    pub backend: Option<String>,
    pub memory_limit: Option<usize>,
}

impl Conditions {
    pub fn of(record: &Record) -> Self {
        Self { backend: record.backend.clone(), memory_limit: record.memory_limit }
    }

    /// Two runs with one key are the same run if this holds.
    pub fn agree_with(&self, other: &Self) -> bool {
        self.has_backend_of(other) && agree(&self.memory_limit, &other.memory_limit)
    }

    pub fn has_backend_of(&self, other: &Self) -> bool {
        agree(&self.backend, &other.backend)
    }
}

fn agree<T: PartialEq>(one: &Option<T>, other: &Option<T>) -> bool {
    one.is_none() || other.is_none() || one == other
}
