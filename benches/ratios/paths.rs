use std::path::{Path, absolute};

/// The whole path, since Cargo runs a benchmark in the crate's folder and not in the user's.
pub fn shown(path: &Path) -> String {
    absolute(path).as_deref().unwrap_or(path).display().to_string()
}
