use std::{fmt, str::FromStr};

use super::{
    catalogue::catalogue,
    entry::{Entry, Named},
};
use crate::{
    model::{Error, Result, find_by_name},
    search::{Algorithm, Search},
};

/// An algorithm of the catalogue with its parameters, parsed from `name` or `name:key=value,...`.
///
/// It prints as it was parsed, in lower case and without spaces. Two are equal if they have the
/// same name and their parameters the same values, whether given or default. Parsing fails for an
/// unknown name or key, a key that is given twice, or a value that is out of its range.
pub struct Spec {
    text: String,
    /// The name, and every parameter's value.
    settings: Vec<String>,
    algorithm: Box<dyn Named>,
}

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text: String = text.split_whitespace().collect::<String>().to_lowercase();
        let (name, settings) = text.split_once(':').unwrap_or((&text, ""));
        let entries: Vec<&Entry> = catalogue().iter().collect();
        let mut algorithm = (find_by_name("algorithm", name, &entries, Entry::name)?.build)();
        let mut given: Vec<&str> = Vec::new();
        for setting in settings.split(',').filter(|setting| !setting.is_empty()) {
            let Some((key, value)) = setting.split_once('=') else {
                return Err(Error::invalid(
                    "parameter",
                    format!("expected key=value, found '{setting}'"),
                ));
            };
            if given.contains(&key) {
                return Err(Error::invalid(key, "it is given twice"));
            }
            given.push(key);
            let mut slots = algorithm.slots();
            match slots.iter_mut().find(|slot| slot.name == key) {
                Some(slot) => slot.value.read(slot.name, value)?,
                None => {
                    return Err(Error::unknown(
                        "parameter",
                        key,
                        slots.iter().map(|slot| slot.name),
                    ));
                }
            }
        }
        algorithm.check()?;
        let settings = algorithm
            .slots()
            .iter()
            .map(|slot| slot.value.show())
            .chain([name.to_owned()])
            .collect();
        Ok(Self { text, settings, algorithm })
    }
}

impl PartialEq for Spec {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

impl Algorithm for Spec {
    fn run(&self, search: &mut Search) -> Result<()> {
        self.algorithm.run(search)
    }

    fn uses_threads(&self) -> bool {
        self.algorithm.uses_threads()
    }

    fn starts_own_threads(&self) -> bool {
        self.algorithm.starts_own_threads()
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spec").field(&self.text).finish()
    }
}
