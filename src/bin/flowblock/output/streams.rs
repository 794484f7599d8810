//! Standard output and standard error.

use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};

/// Writes all of `bytes`. A reader that has gone away is no error.
pub fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

pub fn print(text: &str) -> Result<()> {
    send(io::stdout().lock(), text.as_bytes()).context("cannot write to standard output")
}

/// Writes a line to standard error, if that is still open.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Tells of something that may be wrong.
pub fn warn(warning: &str) {
    tell(&format!("warning: {warning}"));
}

/// Tells of something that was done rightly, but that the user may not expect.
pub fn note(remark: &str) {
    tell(&format!("note: {remark}"));
}

/// A number with the words that agree with it, as in "1 run is" and "2 runs are".
pub fn counted(count: u64, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
