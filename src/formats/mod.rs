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

#[path = "../../crates/readers/src/advice.rs"]
mod advice;
#[path = "../../crates/readers/src/cells/mod.rs"]
mod cells;
#[path = "../../crates/readers/src/decode.rs"]
mod decode;
#[path = "scaling.rs"]
mod draft;
#[path = "../../crates/readers/src/foreign.rs"]
mod foreign;
mod gantt;
#[path = "../../crates/readers/src/grid.rs"]
mod grid;
#[path = "../../crates/readers/src/guard.rs"]
mod guard;
#[path = "../../crates/readers/src/json.rs"]
mod json;
mod layout;
#[path = "../../crates/readers/src/limits.rs"]
mod limits;
#[path = "../../crates/readers/src/message.rs"]
mod message;
#[path = "../../crates/readers/src/options.rs"]
mod options;
mod reader;
#[path = "../../crates/readers/src/sheet/mod.rs"]
mod sheet;
mod shop;
#[path = "../../crates/readers/src/source.rs"]
mod source;
#[path = "../../crates/readers/src/text/mod.rs"]
mod text;
#[cfg(feature = "workbooks")]
#[path = "../../crates/readers/src/workbook/mod.rs"]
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
