//! Saving a result without harm to anything else.

use std::{
    fs::{self, OpenOptions},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use tempfile::{Builder, NamedTempFile};

use super::{Place, has_extension, send};

/// An output that is known to be writable. A file is replaced all at once, and a stream added to.
pub struct Target {
    path: PathBuf,
    place: Place,
}

impl Target {
    /// Refuses a path that cannot be written, or that is one of the `inputs`, where `-` stands for
    /// standard input.
    pub fn new<P: AsRef<Path>>(path: &Path, inputs: impl IntoIterator<Item = P>) -> Result<Self> {
        let failure = || format!("cannot write {}", path.display());
        ensure!(
            !inputs.into_iter().any(|input| is_input(path, input.as_ref())),
            "{}: it is also an input",
            failure()
        );
        let place = Place::of(path).with_context(failure)?;
        check_writable(&place).with_context(failure)?;
        Ok(Self { path: path.to_owned(), place })
    }

    /// Whether the path, or the file that it links to, has this extension.
    pub fn has_extension(&self, extension: &str) -> bool {
        has_extension(&self.path, extension)
            || matches!(&self.place, Place::File(file) if has_extension(file, extension))
    }

    /// Whether writing one would destroy what the other holds. Streams can be shared.
    pub fn clashes_with(&self, other: &Self) -> bool {
        match (&self.place, &other.place) {
            (Place::File(one), Place::File(two)) if one == two => true,
            (Place::File(_), _) | (_, Place::File(_)) => is_same_file(&self.path, &other.path),
            _ => false,
        }
    }

    pub fn write(&self, text: &str) -> Result<()> {
        let written = match &self.place {
            Place::File(file) => save(file, text),
            stream => stream.open_to_append().and_then(|stream| send(stream, text)),
        };
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }
}

fn is_input(path: &Path, input: &Path) -> bool {
    is_same_file(path, if input == Path::new("-") { Path::new("/dev/stdin") } else { input })
}

/// Only ordinary files are compared, since opening a pipe would wait for its other end.
fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

fn check_writable(place: &Place) -> io::Result<()> {
    match place {
        Place::File(file) if !file.exists() => {
            // The draft's name, which is in its errors, would only confuse.
            draft_beside(file).map(drop).map_err(|error| error.kind().into())
        }
        Place::File(path) | Place::Stream(path) if path.is_file() => {
            OpenOptions::new().write(true).open(path).map(drop)
        }
        _ => Ok(()),
    }
}

/// Unlike a temporary file, a draft gets the usual permissions.
fn draft_beside(file: &Path) -> io::Result<NamedTempFile> {
    Builder::new().make_in(file.with_file_name("."), |path| {
        OpenOptions::new().write(true).create_new(true).open(path)
    })
}

fn save(file: &Path, text: &str) -> io::Result<()> {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};

    // A bind mount, or a file in a folder that is not ours, can be written but not replaced.
    let is_fixed = [ResourceBusy, CrossesDevices, PermissionDenied, ReadOnlyFilesystem];
    match replace(file, text) {
        Err(error) if is_fixed.contains(&error.kind()) => {
            send(OpenOptions::new().write(true).truncate(true).open(file).or(Err(error))?, text)
        }
        outcome => outcome,
    }
}

fn replace(file: &Path, text: &str) -> io::Result<()> {
    let mut draft = draft_beside(file)?;
    draft.write_all(text.as_bytes())?;
    if let Ok(existing) = fs::metadata(file) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(file).map(drop).map_err(|failure| failure.error)
}
