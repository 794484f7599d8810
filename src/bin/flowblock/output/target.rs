//! Saving a result without harm to anything else.

use std::{
    fs::{self, OpenOptions},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use tempfile::{Builder, NamedTempFile};

use super::{Destination, OutputKind, has_extension, streams::send};

/// An output that is known to be writable. A file is replaced all at once, and a stream added to.
pub struct OutputFile {
    path: PathBuf,
    place: Destination,
}

impl OutputFile {
    /// Refuses a path that cannot be written, or that is one of the `inputs`, where `-` stands for
    /// standard input.
    pub fn new<P: AsRef<Path>>(
        path: &Path,
        kind: OutputKind,
        inputs: impl IntoIterator<Item = P>,
    ) -> Result<Self> {
        let failure = || format!("cannot write {}", path.display());
        ensure!(
            !inputs.into_iter().any(|input| is_input(path, input.as_ref())),
            "{}: it is also an input",
            failure()
        );
        kind.check(path)?;
        let place = Destination::of(path).with_context(failure)?;
        check_writable(&place).with_context(failure)?;
        Ok(Self { path: path.to_owned(), place })
    }

    /// Whether the path, or the file that it links to, has this extension.
    pub fn has_extension(&self, extension: &str) -> bool {
        has_extension(&self.path, extension)
            || matches!(&self.place, Destination::File(file) if has_extension(file, extension))
    }

    pub fn is_standard_stream(&self) -> bool {
        matches!(self.place, Destination::Standard(_))
    }

    /// Whether writing one would destroy what the other holds. Streams can be shared.
    pub fn clashes_with(&self, other: &Self) -> bool {
        match (&self.place, &other.place) {
            (Destination::File(one), Destination::File(two)) if one == two => true,
            (Destination::File(_), _) | (_, Destination::File(_)) => {
                is_same_file(&self.path, &other.path)
            }
            _ => false,
        }
    }

    pub fn write(&self, content: impl AsRef<[u8]>) -> Result<()> {
        let bytes = content.as_ref();
        let written = match &self.place {
            Destination::File(file) => save(file, bytes),
            stream => stream.open_to_append().and_then(|stream| send(stream, bytes)),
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

fn check_writable(place: &Destination) -> io::Result<()> {
    match place {
        Destination::File(file) if !file.exists() => {
            // The draft's name, which is in its errors, would only confuse.
            draft_beside(file).map(drop).map_err(|error| error.kind().into())
        }
        Destination::File(path) | Destination::Stream(path) if path.is_file() => {
            OpenOptions::new().write(true).open(path).map(drop)
        }
        _ => Ok(()),
    }
}

/// Unlike a temporary file, the draft of a new file gets the usual permissions. That of an existing
/// one is private until it has that one's.
fn draft_beside(file: &Path) -> io::Result<NamedTempFile> {
    let folder = file.with_file_name(".");
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    if file.exists() {
        NamedTempFile::new_in(folder)
    } else {
        Builder::new().make_in(folder, create)
    }
}

fn save(file: &Path, bytes: &[u8]) -> io::Result<()> {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};

    // A bind mount, someone else's file, or one in a folder that is not ours, can be written but not replaced.
    let is_fixed = [ResourceBusy, CrossesDevices, PermissionDenied, ReadOnlyFilesystem];
    match replace(file, bytes) {
        Err(error) if is_fixed.contains(&error.kind()) => {
            send(OpenOptions::new().write(true).truncate(true).open(file).or(Err(error))?, bytes)
        }
        outcome => outcome,
    }
}

fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft_beside(file)?;
    if let Ok(existing) = fs::metadata(file) {
        #[cfg(unix)]
        keep_owner(draft.as_file(), &existing)?;
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(file).map(drop).map_err(|failure| failure.error)
}

#[cfg(unix)]
fn keep_owner(draft: &fs::File, existing: &fs::Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let (own, wanted) = (draft.metadata()?, (existing.uid(), existing.gid()));
    if (own.uid(), own.gid()) == wanted {
        return Ok(());
    }
    // Whatever the system's reason, the file is then written in place.
    fchown(draft, Some(wanted.0), Some(wanted.1)).map_err(|_| ErrorKind::PermissionDenied.into())
}
