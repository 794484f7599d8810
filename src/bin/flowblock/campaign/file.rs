//! Reading a campaign file and appending to it, with other processes at it and kills in between.

use std::{
    fs::{File, OpenOptions},
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write},
    path::Path,
};

use anyhow::{Context, Result};
use flowblock::formats;

use super::{FORMAT, Record};
use crate::{
    input::MAX_BYTES,
    output::{Destination, warn},
    stored::{Heading, StoredLine},
};

const GZIP: &[u8] = b"\x1F\x8B";

/// Whether `line` begins as a record does, as far as it goes.
fn opens_as_record(line: &[u8]) -> bool {
    let opening = format!("{{\"format\":\"{FORMAT}\"");
    let squeezed = line.iter().copied().filter(|byte| !byte.is_ascii_whitespace() && *byte != 0);
    squeezed.zip(opening.bytes()).all(|(found, expected)| found == expected)
}

/// Whether `line` is what a kill leaves of a record.
fn is_torn(line: &[u8]) -> bool {
    opens_as_record(line)
        && serde_json::from_str::<serde::de::IgnoredAny>(&String::from_utf8_lossy(line)).is_err()
}

/// Gives each record to `visit`.
pub fn read(path: &Path, visit: impl FnMut(Record, StoredLine) -> Result<()>) -> Result<()> {
    let failure = || format!("cannot read {}", path.display());
    let mut file = BufReader::new(File::open(path).with_context(failure)?);
    if !file.fill_buf().with_context(failure)?.starts_with(GZIP) {
        return read_lines(file, path, |_| true, visit).map(drop);
    }
    let mut packed = Vec::new();
    file.take(MAX_BYTES).read_to_end(&mut packed).with_context(failure)?;
    let text = formats::decode(&packed).with_context(failure)?;
    read_lines(text.as_bytes(), path, |_| true, visit).map(drop)
}

/// Visits the lines that are `wanted`. Returns where a half-written last line starts, if there is one.
fn read_lines(
    file: impl Read,
    path: &Path,
    wanted: fn(&[u8]) -> bool,
    mut visit: impl FnMut(Record, StoredLine) -> Result<()>,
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
        } else if !text.is_empty() && wanted(text) {
            let mut take = || {
                let heading: Heading =
                    serde_json::from_slice(text).context("this is not a campaign's line")?;
                let stored_line = heading.check(FORMAT)?;
                visit(Record { text: text.to_vec(), ..serde_json::from_slice(text)? }, stored_line)
            };
            take().with_context(|| format!("{}: line {number}", path.display()))?;
        }
        offset += len as u64;
    }
    Ok(None)
}

/// A campaign file that is open for appending. Shards may share it where the system has locks.
pub struct Log {
    writer: File,
    /// The same file, unless it is a pipe or a device.
    reader: Option<File>,
}

impl Log {
    /// Opens or creates the file, shows `visit` what is in it, and drops a half-written last line.
    /// A stream such as `/dev/stdout` may hold other lines too, and is never cut.
    pub fn open(path: &Path, visit: impl FnMut(Record, StoredLine) -> Result<()>) -> Result<Self> {
        let failure = || format!("cannot write {}", path.display());
        let place = Destination::of(path).with_context(failure)?;
        let writer = place.open_to_append().with_context(failure)?;
        let reader = match place {
            // Where locks are mandatory, only the handle that holds one may read.
            Destination::File(_) => Some(writer.try_clone().with_context(failure)?),
            _ => path.is_file().then(|| File::open(path).ok()).flatten(),
        };
        let log = Self { writer, reader };
        log.locked(|| match (&log.reader, place) {
            (Some(reader), Destination::File(_)) => {
                match read_lines(reader, path, |_| true, visit)? {
                    Some(torn) => Ok(OpenOptions::new().write(true).open(path)?.set_len(torn)?),
                    None => log.end_line().with_context(failure),
                }
            }
            (Some(reader), _) => read_lines(reader, path, opens_as_record, visit).map(drop),
            (None, _) => Ok(()),
        })?;
        Ok(log)
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        let line = serde_json::to_string(record)? + "\n";
        // Another shard may have been killed in the middle of a line.
        self.locked(|| self.end_line().and_then(|()| (&self.writer).write_all(line.as_bytes())))
            .context("cannot append to the campaign file")
    }

    fn locked<T>(&self, action: impl FnOnce() -> T) -> T {
        // Some network file systems have no locks, and a file per shard needs none.
        let _ = self.writer.lock();
        let outcome = action();
        let _ = self.writer.unlock();
        outcome
    }

    /// Ends the last line, if that is open.
    fn end_line(&self) -> io::Result<()> {
        let mut last = [b'\n'];
        if let Some(mut reader) = self.reader.as_ref()
            && reader.seek(SeekFrom::End(-1)).is_ok()
        {
            reader.read_exact(&mut last)?;
        }
        if last == [b'\n'] { Ok(()) } else { (&self.writer).write_all(b"\n") }
    }
}
