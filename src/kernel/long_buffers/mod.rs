//! Lines with long buffers, in time that does not grow with the places that stay empty.
//!
//! **Chosen** where a buffer that can fill has over eight places.
//!
//! **Keeps** the sequence's timetable on the real line, and the scans of the *relaxed* line, on which
//! those buffers are unlimited. Scans of the real line are built only once they are needed.
//!
//! **Works** like this for the best target of any move. A call for every cost goes straight to the
//! real line, and so does one on a sequence whose own two costs differ.
//!
//! ```text
//! find the best target on the relaxed line; none costs less on the real one    scans.rs
//! if its real cost is the same, it is the best there too                       timetable.rs
//! otherwise scan the real line
//! ```
//!
//! **Gains** the speed of unlimited buffers for as long as the long ones do not matter. The other
//! methods take each place for a machine, so their time grows with the places.

mod scans;
mod timetable;

pub use scans::{LongBufferScans, RealLine};
