//! Storing the flags that an instance was read with, so that it can be read that way again.

use anyhow::{Result, anyhow};
use clap::{ArgMatches, Args, Command, FromArgMatches, parser::ValueSource};

use super::Record;
use crate::input::Reading;

/// A run has a field of its own for each of these.
const OWN_FIELDS: [&str; 3] = ["layout", "decimal", "buffers"];

fn reading_command() -> Command {
    Reading::augment_args(Command::new("flowblock").no_binary_name(true).disable_help_flag(true))
}

/// A [`Reading`] with its flags as they were typed. They are taken from clap, so that none that is
/// added to it can be forgotten here.
pub struct RecordedReading {
    pub reading: Reading,
    pub other_flags: Vec<String>,
}

impl FromArgMatches for RecordedReading {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut other_flags = Vec::new();
        for flag in reading_command().get_arguments() {
            let id = flag.get_id().as_str();
            let is_typed = matches.value_source(id) == Some(ValueSource::CommandLine);
            if let Some(name) = flag.get_long().filter(|it| is_typed && !OWN_FIELDS.contains(it)) {
                let values = matches.get_raw(id).into_iter().flatten();
                other_flags.extend(values.map(|value| format!("--{name}={}", value.display())));
            }
        }
        Ok(Self { reading: Reading::from_arg_matches(matches)?, other_flags })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Args for RecordedReading {
    fn augment_args(command: Command) -> Command {
        Reading::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Reading::augment_args_for_update(command)
    }
}

/// All that `record` says on how to read its instance, but for the line.
pub fn flags_of(record: &Record) -> Vec<String> {
    let layout = record.layout.iter().map(|layout| format!("--layout={layout}"));
    let decimal = record.decimal.iter().map(|mark| format!("--decimal={mark}"));
    layout.chain(decimal).chain(record.read_with.iter().cloned()).collect()
}

pub fn parse_reading(flags: &[String]) -> Result<Reading> {
    let matches = reading_command().try_get_matches_from(flags).map_err(|error| {
        // The rest is advice on usage, which does not fit a file.
        let message = error.to_string();
        anyhow!("{}", message.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })?;
    Ok(Reading::from_arg_matches(&matches)?)
}
