//! What the second release, commit eb25189, added.

#[cfg(feature = "formats")]
mod formats;
mod lines;
mod solving;
