//! Printing and saving.

mod place;
mod target;

use std::{
    io::{self, ErrorKind, Write},
    path::Path,
};

use anyhow::{Context, Result};
pub use place::Place;
pub use target::Target;

/// Writes all of `text`. A reader that has gone away is no error.
fn send(mut stream: impl Write, text: &str) -> io::Result<()> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

pub fn print(text: &str) -> Result<()> {
    send(io::stdout().lock(), text).context("cannot write to standard output")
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

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
