//! What an output's path leads to.

use std::{
    fs::{self, File, Metadata, OpenOptions},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Destination {
    /// Standard output or error, under any name. Writing through it keeps its position.
    Standard(File),
    /// A device, a pipe, or another open descriptor such as `/dev/fd/3`.
    Stream(PathBuf),
    /// An ordinary file, which may not exist yet, by its absolute path without links.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Ok(found) => match standard_stream(&found) {
                Some(stream) => Ok(Self::Standard(stream)),
                None if found.is_file() => Self::behind_links(path),
                None => Ok(Self::Stream(path.to_owned())),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => Self::behind_links(path),
            Err(error) => Err(error),
        }
    }

    /// Unlike `fs::canonicalize`, this follows a link to a file that is yet to be made, and stops
    /// at a descriptor.
    fn behind_links(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            // `file_name` overlooks a final `/` or `/.`, which only a folder can have.
            let text = path.as_os_str().as_encoded_bytes();
            let name = path.file_name().filter(|name| text.ends_with(name.as_encoded_bytes()));
            let name = name.ok_or(ErrorKind::InvalidFilename)?;
            let folder = fs::canonicalize(path.with_file_name("."))?;
            let found = folder.join(name);
            if is_descriptor_folder(&folder) {
                return fs::metadata(&found).map(|_| Self::Stream(found));
            }
            match fs::read_link(&found) {
                Ok(next) => path = folder.join(next),
                Err(_) => return Ok(Self::File(found)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    /// Opens it for writing after what it holds.
    pub fn open_to_append(&self) -> io::Result<File> {
        match self {
            Self::Standard(stream) => stream.try_clone(),
            Self::Stream(path) => OpenOptions::new().append(true).open(path),
            Self::File(path) => OpenOptions::new().read(true).append(true).create(true).open(path),
        }
    }
}

fn is_descriptor_folder(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// Standard output or else standard error, if it goes to `wanted`.
#[cfg(unix)]
fn standard_stream(wanted: &Metadata) -> Option<File> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};

    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    streams.into_iter().flatten().map(File::from).find(|stream| {
        stream.metadata().is_ok_and(|it| (it.dev(), it.ino()) == (wanted.dev(), wanted.ino()))
    })
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}
