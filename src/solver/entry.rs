//! One row of the catalogue.

use crate::search::{Algorithm, parameters::Parameters};

pub(super) trait Named: Algorithm + Parameters + Send {}

impl<T: Algorithm + Parameters + Send> Named for T {}

/// A named algorithm.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub(super) name: &'static str,
    pub(super) source: &'static str,
    pub(super) summary: &'static str,
    pub(super) build: fn() -> Box<dyn Named>,
}

impl Entry {
    /// The name in a [`Spec`](super::Spec).
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Who described it.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// What it does, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The parameters, with their defaults.
    pub fn parameters(&self) -> Vec<Parameter> {
        let mut algorithm = (self.build)();
        let slots = algorithm.slots().into_iter();
        slots
            .map(|slot| Parameter {
                name: slot.name,
                default: slot.value.show(),
                help: slot.help.trim(),
            })
            .collect()
    }
}

/// A parameter of a catalogue [`Entry`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The key in a [`Spec`](super::Spec).
    pub name: &'static str,
    /// The value when none is given.
    pub default: String,
    /// What it does.
    pub help: &'static str,
}
