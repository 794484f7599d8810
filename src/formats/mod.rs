//! Instance files, timetables and Gantt charts. `docs/formats.md` shows each layout.
//!
//! ```
//! use flowblock::formats::{ReadOptions, read};
//!
//! let shops = read(b"job;saw;paint\ndoor;1,5;2\nframe;3;0,25\n", &ReadOptions::new())?;
//! assert_eq!(shops[0].instance().job_times(0)?, [150, 200]);
//! assert_eq!((shops[0].job_name(1), shops[0].format(475)), ("frame".into(), "4.75".into()));
//! # Ok::<(), flowblock::Error>(())
//! ```

mod advice;
mod cells;
mod decode;
mod draft;
mod foreign;
mod gantt;
mod grid;
mod guard;
mod json;
mod layout;
mod limits;
mod message;
mod options;
mod reader;
mod sheet;
mod shop;
mod source;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;
mod write;

pub use cells::{DateOrder, DecimalMark, Unit};
pub use decode::decode;
pub use gantt::gantt;
pub use guard::guard;
pub use layout::Layout;
pub use limits::check_size;
use message::{SQUARE_WARNING, ambiguous, clean, fault, fault_at, listed, quote, reworded};
use options::Choices;
pub use options::Role;
pub use reader::{ReadOptions, Reader, read};
pub use shop::Shop;
#[cfg(feature = "workbooks")]
pub use source::sheets_as_csv;
pub use write::{timetable, write};
