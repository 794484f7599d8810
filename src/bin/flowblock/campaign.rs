//! Campaign files: one JSON line per run.

use std::{
    fs::{File, OpenOptions},
    io::{BufRead, BufReader, Seek, SeekFrom, Write},
    path::Path,
};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{output::warn, solution::Heading};

pub const FORMAT: &str = "flowblock-run";
pub const VERSION: u64 = 1;

/// One run. `docs/cli.md` describes the fields; those that are optional may be left out.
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
    pub fingerprint: Option<String>,
    pub objective: String,
    pub algorithm: String,
    pub seed: u64,
    /// The limits as given, such as `2nm ms`. Runs are compared only with those of equal budget.
    #[serde(default)]
    pub budget: String,
    pub value: Box<RawValue>,
    pub seconds: f64,
    pub backend: Option<String>,
    #[serde(default)]
    pub optimal: bool,
    #[serde(default)]
    pub cut_off: bool,
    pub sequence: Vec<usize>,
}

/// What makes two runs the same: fingerprint, objective, algorithm, budget and seed.
pub type Key = (String, String, String, String, u64);

impl Record {
    pub fn key(&self, fingerprint: &str) -> Key {
        (
            fingerprint.to_owned(),
            self.objective.clone(),
            self.algorithm.clone(),
            self.budget.clone(),
            self.seed,
        )
    }
}

/// Whether `line` is what a kill leaves of a record.
fn is_torn(line: &[u8]) -> bool {
    let opening = format!("{{\"format\":\"{FORMAT}\"");
    let squeezed = line.iter().copied().filter(|byte| !byte.is_ascii_whitespace() && *byte != 0);
    let text = String::from_utf8_lossy(line.trim_ascii_end());
    squeezed.zip(opening.bytes()).all(|(found, expected)| found == expected)
        && serde_json::from_str::<serde::de::IgnoredAny>(&text).is_err()
}

/// Gives each record to `visit`. Returns where a half-written last line starts, if there is one.
pub fn read(
    file: &File,
    path: &Path,
    mut visit: impl FnMut(Record) -> Result<()>,
) -> Result<Option<u64>> {
    let (mut reader, mut line, mut offset) = (BufReader::new(file), Vec::new(), 0);
    for number in 1.. {
        line.clear();
        let len = reader
            .read_until(b'\n', &mut line)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let text = line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&line).trim_ascii();
        if len == 0 {
            break;
        } else if !text.is_empty() && is_torn(text) {
            warn(&format!("{}: line {number} is half written, and is ignored", path.display()));
            if !line.ends_with(b"\n") {
                return Ok(Some(offset));
            }
        } else if !text.is_empty() {
            let mut take = || {
                serde_json::from_slice::<Heading>(text)
                    .context("this is not a campaign's line")?
                    .check(FORMAT, VERSION)?;
                visit(serde_json::from_slice(text)?)
            };
            take().with_context(|| format!("{}: line {number}", path.display()))?;
        }
        offset += len as u64;
    }
    Ok(None)
}

/// A campaign file that is open for appending. Shards may share it where the system has locks.
pub struct Log(File);

impl Log {
    /// Opens or creates the file, shows `visit` what is in it, and mends its end.
    pub fn open(path: &Path, visit: impl FnMut(Record) -> Result<()>) -> Result<Self> {
        let opened = OpenOptions::new().read(true).append(true).create(true).open(path);
        let mut file = opened.with_context(|| format!("cannot write {}", path.display()))?;
        if file.metadata()?.is_file() {
            // Some network file systems have no locks, and a file per shard needs none.
            let _ = file.lock();
            if let Some(torn) = read(&file, path, visit)? {
                OpenOptions::new().write(true).open(path)?.set_len(torn)?;
            }
            if file.seek(SeekFrom::End(-1)).is_ok() && BufReader::new(&file).fill_buf()? != b"\n" {
                file.write_all(b"\n")?;
            }
            let _ = file.unlock();
        }
        Ok(Self(file))
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        let line = serde_json::to_string(record)? + "\n";
        let _ = self.0.lock();
        let written = self.0.write_all(line.as_bytes());
        let _ = self.0.unlock();
        written.context("cannot append to the campaign file")
    }
}
