//! One line of a campaign file.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, value::RawValue};

pub const FORMAT: &str = "flowblock-run";

/// One run. `docs/results.md` describes the fields; those that are optional may be left out.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub format: String,
    pub version: u64,
    pub instance: String,
    /// Which instance of a file that holds several, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<String>,
    /// Any other flags that the file was read with.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub read_with: Vec<String>,
    pub fingerprint: Option<String>,
    /// This and `line` are read back as a [`crate::stored::Heading`], which knows the versions.
    #[serde(skip_deserializing)]
    pub buffers: String,
    #[serde(skip_deserializing)]
    pub line: String,
    pub objective: String,
    pub algorithm: String,
    pub seed: u64,
    /// The limits as given, such as `2nm ms`. Runs are compared only with those of equal budget.
    #[serde(default)]
    pub budget: String,
    pub value: Box<RawValue>,
    pub seconds: f64,
    pub backend: Option<String>,
    /// In bytes.
    #[serde(default, deserialize_with = "bytes_if_any")]
    pub memory_limit: Option<usize>,
    #[serde(default)]
    pub optimal: bool,
    #[serde(default)]
    pub cut_off: bool,
    pub sequence: Vec<usize>,
    /// The line that it was read from, with any fields that are unknown here.
    #[serde(skip)]
    pub text: Vec<u8>,
}

/// Version 1 did not reserve the name `memory_limit`, so anything but a count of bytes is passed over.
fn bytes_if_any<'de, D: Deserializer<'de>>(field: D) -> Result<Option<usize>, D::Error> {
    Ok(Value::deserialize(field)?.as_u64().and_then(|bytes| bytes.try_into().ok()))
}
