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

mod drafts;
mod gantt;
mod layout;
mod reader;
mod scaling;
mod shop;
mod twin;
mod values;
mod write;

#[doc(hidden)]
pub use flowblock_readers::guard::guard;
pub use gantt::gantt;
pub use layout::Layout;
#[cfg(feature = "workbooks")]
pub use reader::sheets_as_csv;
pub use reader::{ReadOptions, Reader, check_size, decode, read};
pub use shop::Shop;
pub use values::{DateOrder, DecimalMark, Role, Unit};
pub use write::{timetable, write};
