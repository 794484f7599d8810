//! One declaration gives an algorithm its typed setters, its checks and its parameters by name.

use super::Count;
use crate::model::{Error, Result, Tie, find_by_name};

/// What a parameter may be, beyond its type.
#[derive(Clone, Copy)]
pub enum Limit {
    Any,
    /// At least 1 for a count, and from 1e-9 to 1e9 for a real.
    Positive,
    /// From 0 to 1e9.
    NonNegative,
    /// From 0 to 1.
    Share,
}

pub trait Value {
    fn show(&self) -> String;
    fn read(&mut self, name: &'static str, text: &str) -> Result<()>;
    /// What was expected, if the value is outside `limit`.
    fn fault(&self, _limit: Limit) -> Option<&'static str> {
        None
    }
}

impl Value for f64 {
    fn show(&self) -> String {
        self.to_string()
    }

    fn read(&mut self, name: &'static str, text: &str) -> Result<()> {
        *self = text
            .parse()
            .map_err(|_| Error::invalid(name, format!("expected a number, found '{text}'")))?;
        Ok(())
    }

    fn fault(&self, limit: Limit) -> Option<&'static str> {
        let (range, expected) = match limit {
            Limit::Share => (0.0..=1.0, "a number from 0 to 1"),
            Limit::Positive => (1e-9..=1e9, "a number from 1e-9 to 1e9"),
            Limit::Any | Limit::NonNegative => (0.0..=1e9, "a number from 0 to 1e9"),
        };
        (!range.contains(self)).then_some(expected)
    }
}

impl Value for Count {
    fn show(&self) -> String {
        self.to_string()
    }

    fn read(&mut self, name: &'static str, text: &str) -> Result<()> {
        *self = text.parse().map_err(|error| match error {
            Error::InvalidValue { reason, .. } => Error::invalid(name, reason),
            other => other,
        })?;
        Ok(())
    }

    fn fault(&self, limit: Limit) -> Option<&'static str> {
        (matches!(limit, Limit::Positive) && *self == Self::from(0)).then_some("at least 1")
    }
}

/// `None` is written `auto`, and stands for a rule that depends on the instance.
impl<T: Value + Default> Value for Option<T> {
    fn show(&self) -> String {
        self.as_ref().map_or_else(|| "auto".to_owned(), T::show)
    }

    fn read(&mut self, name: &'static str, text: &str) -> Result<()> {
        if text.eq_ignore_ascii_case("auto") {
            *self = None;
            return Ok(());
        }
        self.insert(T::default()).read(name, text)
    }

    fn fault(&self, limit: Limit) -> Option<&'static str> {
        self.as_ref()?.fault(limit)
    }
}

/// Lets a parameter be one of a few named values.
macro_rules! choices {
    ($choice:ty { $($name:literal => $value:expr),* $(,)? }) => {
        impl $crate::search::parameters::Value for $choice {
            fn show(&self) -> String {
                let named = [$(($name, $value)),*].into_iter().find(|(_, value)| value == self);
                named.map_or("", |(name, _)| name).to_owned()
            }

            fn read(&mut self, _: &'static str, text: &str) -> $crate::model::Result<()> {
                *self = $crate::search::parameters::choose(text, &[$(($name, $value)),*])?;
                Ok(())
            }
        }
    };
}

pub fn choose<T: Copy>(text: &str, choices: &[(&'static str, T)]) -> Result<T> {
    find_by_name("value", text, choices, |(name, _)| name).map(|(_, value)| value)
}

choices!(bool { "false" => false, "true" => true });
choices!(Tie { "earliest" => Tie::Earliest, "latest" => Tie::Latest });

pub struct Slot<'a> {
    pub name: &'static str,
    pub help: &'static str,
    pub limit: Limit,
    pub value: &'a mut dyn Value,
}

impl<'a> Slot<'a> {
    pub fn new(
        name: &'static str,
        value: &'a mut dyn Value,
        limit: Limit,
        help: &'static str,
    ) -> Self {
        Self { name, help, limit, value }
    }
}

pub trait Parameters {
    fn slots(&mut self) -> Vec<Slot<'_>>;

    fn check(&mut self) -> Result<()> {
        check_slots(self.slots())
    }
}

/// Apart from the trait, so that it is compiled once.
#[inline(never)]
fn check_slots(slots: Vec<Slot>) -> Result<()> {
    for slot in slots {
        if let Some(expected) = slot.value.fault(slot.limit) {
            let reason = format!("expected {expected}, found {}", slot.value.show());
            return Err(Error::invalid(slot.name, reason));
        }
    }
    Ok(())
}

/// Declares an algorithm. Its `parts` are set by type only, but lend it their own parameters.
/// The algorithm itself is the type's `execute`.
macro_rules! algorithm {
    (
        $(#[doc = $doc:literal])*
        $name:ident, threads: $threads:literal, $(starts_own_threads: $own:literal,)?
        $(parts { $(#[doc = $part_doc:literal] $part:ident: $part_type:ty = $part_default:expr,)* })?
        $(#[doc = $help:literal] $field:ident: $type:ty = $default:expr, $limit:ident;)*
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[must_use]
        #[non_exhaustive]
        pub struct $name {
            $($($part: $part_type,)*)?
            $($field: $type,)*
        }

        #[allow(clippy::derivable_impls, clippy::useless_conversion)]
        impl Default for $name {
            fn default() -> Self {
                Self { $($($part: $part_default,)*)? $($field: $default.into(),)* }
            }
        }

        #[allow(clippy::needless_update)]
        impl $name {
            $($(#[doc = $part_doc]
            #[doc = concat!("The default is `", stringify!($part_default), "`.")]
            pub fn $part(self, $part: $part_type) -> Self {
                Self { $part, ..self }
            })*)?
            $(#[doc = $help]
            #[doc = concat!("The default is `", stringify!($default), "`.")]
            pub fn $field(self, $field: impl Into<$type>) -> Self {
                Self { $field: $field.into(), ..self }
            })*
        }

        impl $crate::search::parameters::Parameters for $name {
            fn slots(&mut self) -> Vec<$crate::search::parameters::Slot<'_>> {
                #[allow(unused_imports)]
                use $crate::search::parameters::{Limit, Slot};
                #[allow(unused_mut)]
                let mut slots = vec![$(Slot::new(stringify!($field), &mut self.$field, Limit::$limit, $help)),*];
                $($(slots.append(&mut self.$part.slots());)*)?
                slots
            }
        }

        impl $crate::search::Algorithm for $name {
            fn run(&self, search: &mut $crate::search::Search) -> $crate::model::Result<()> {
                $crate::search::parameters::Parameters::check(&mut { *self })?;
                self.execute(search)?;
                search.record();
                Ok(())
            }

            fn uses_threads(&self) -> bool {
                $threads
            }

            $(fn starts_own_threads(&self) -> bool {
                $own
            })?
        }
    };
}
