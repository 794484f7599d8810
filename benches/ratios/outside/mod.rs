//! Programs in other languages, which run the same search in a process of their own.

pub mod cpp;
pub mod question;
