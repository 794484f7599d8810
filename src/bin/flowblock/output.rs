//! Printing and saving.

use std::{
    fs::{self, OpenOptions},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use tempfile::{Builder, NamedTempFile};

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, if that is still open.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn warn(warning: &str) {
    tell(&format!("warning: {warning}"));
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// A file that is known to be writable, and that is replaced all at once.
pub struct Target {
    path: PathBuf,
}

impl Target {
    /// Refuses a path that cannot be written, or that is one of the `inputs`.
    pub fn new<P: AsRef<Path>>(path: &Path, inputs: impl IntoIterator<Item = P>) -> Result<Self> {
        // Following links keeps them, and replaces the file that they name.
        let target = Self { path: fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()) };
        if inputs
            .into_iter()
            .any(|input| fs::canonicalize(input).is_ok_and(|input| input == target.path))
        {
            bail!("cannot write {}: it is also an input", path.display());
        }
        let checked = match fs::metadata(&target.path) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => Ok(()),
            Ok(_) => OpenOptions::new()
                .write(true)
                .open(&target.path)
                .and_then(|_| target.draft().map(drop)),
            Err(_) if path.as_os_str().is_empty() || path.to_string_lossy().ends_with('/') => {
                Err(ErrorKind::InvalidFilename.into())
            }
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
            Err(_) => target.draft().map(drop),
        };
        checked
            .map_err(|error| io::Error::from(error.kind()))
            .with_context(|| format!("cannot write {}", path.display()))?;
        Ok(target)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self
            .path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // Unlike a temporary file, this one gets the usual permissions.
        Builder::new()
            .make_in(folder, |path| OpenOptions::new().write(true).create_new(true).open(path))
    }

    pub fn write(&self, text: &str) -> Result<()> {
        self.replace(text).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        let existing = fs::metadata(&self.path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            // A device or a pipe is written to, never replaced.
            return fs::write(&self.path, text);
        }
        let mut draft = self.draft()?;
        draft.write_all(text.as_bytes())?;
        existing.map_or(Ok(()), |found| draft.as_file().set_permissions(found.permissions()))?;
        draft.as_file().sync_all()?;
        draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}
