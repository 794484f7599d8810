//! What stored solutions and runs have in common: a version, a line and exact numbers.

use anyhow::{Context, Result, bail, ensure};
use flowblock::{Buffers, Objective, formats::Shop};
use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use crate::line;

pub const SOLUTION_FORMAT: &str = "flowblock-solution";
/// Version 1 knows only the bare blocking line and the objectives without weights.
pub const FIRST_VERSION: u64 = 1;
pub const LATEST_VERSION: u64 = 2;

/// The oldest version that can hold a result, so that older releases read all that they can.
pub fn version_for(line: &str, objective: Objective) -> u64 {
    let is_classic = line == line::BARE && objective == objective.unweighted();
    if is_classic { FIRST_VERSION } else { LATEST_VERSION }
}

/// A time or a cost as an exact JSON number.
pub fn number(shop: &Shop, value: i64) -> Result<Box<RawValue>> {
    Ok(RawValue::from_string(shop.format(value))?)
}

/// The line that a stored result was made on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum StoredLine {
    /// The bare blocking line, by a program that ignored anything else in the instance's file.
    Bare,
    /// The instance's own, with these buffers.
    WithBuffers(Buffers),
    /// The instance's own.
    Unchanged,
}

impl StoredLine {
    /// The jobs of `shop` on this line.
    pub fn applied_to(&self, shop: &Shop) -> Result<Shop> {
        match self {
            Self::Bare => line::make_bare(shop),
            Self::WithBuffers(buffers) => {
                Ok(shop.with_instance(shop.instance().with_buffers(buffers)?)?)
            }
            Self::Unchanged => Ok(shop.clone()),
        }
    }
}

/// The fields by which a stored file says what it is.
#[derive(Deserialize)]
pub struct Heading {
    format: Option<String>,
    version: Option<u64>,
    // Version 1 did not reserve these names, so they may hold anything.
    buffers: Option<Value>,
    line: Option<Value>,
}

impl Heading {
    /// Checks that this release reads the file as `format`, and gives its line.
    pub fn check(&self, format: &str) -> Result<StoredLine> {
        ensure!(
            self.format.as_deref().is_none_or(|found| found == format),
            "its format is not {format}"
        );
        let says_bare = self.line.as_ref().is_some_and(|found| found == line::BARE);
        match self.version {
            Some(FIRST_VERSION) if says_bare => Ok(StoredLine::WithBuffers(Buffers::BLOCKING)),
            Some(FIRST_VERSION) => Ok(StoredLine::Bare),
            Some(LATEST_VERSION) | None => match &self.buffers {
                Some(value) => {
                    Ok(StoredLine::WithBuffers(spec_of(value).parse().context("its buffers")?))
                }
                None => Ok(StoredLine::Unchanged),
            },
            Some(found) => bail!(
                "it has version {found} of {format}, and this release reads versions {FIRST_VERSION} and {LATEST_VERSION}"
            ),
        }
    }
}

/// Buffers as `--buffers` spells them. Other programs may write a number or a list.
fn spec_of(buffers: &Value) -> String {
    match buffers {
        Value::String(text) => text.clone(),
        Value::Array(list) => Vec::from_iter(list.iter().map(spec_of)).join(","),
        other => other.to_string(),
    }
}
