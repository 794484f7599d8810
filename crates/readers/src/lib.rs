//! The readers of flowblock's instance files: bytes in, [`Draft`]s and warnings out.
//!
//! **This is an internal part of flowblock, and may change in any release.** Use `flowblock::formats`.
//! It is a crate of its own so that it can be built with little optimisation, beside the kernels.
//! It knows nothing of them or of the model. flowblock's `tests/formats/` tests it.
//!
//! # From bytes to a draft
//!
//! | Step | Modules |
//! |---|---|
//! | Open the file | `source` unpacks it, and has `decode` make text of it, or `workbook/` a `grid` of each sheet |
//! | Tell its kind | `source` hands text to `json` or to `text/`, unless it is `foreign` |
//! | Read a benchmark layout | `text/` outlines the file as a list of instances, and reads each. Text that is a sheet goes on to `sheet/` |
//! | Read a sheet | `sheet/` finds the table among the blocks, its header, and its columns' roles |
//! | Finish the `draft` | The caller may refuse it: see [`Accept`] |
//! | Try the `advice` | The file is read again with each flag that a message proposes. Those that do not help are dropped |
//!
//! All steps share `cells/` (numbers, durations and dates), the user's `options`, the `limits`
//! and `sorting`.
//! A warning is a `message`: a cause, and advice that may hold a `proposal` of flags. A `fault` is a
//! message with a place. `wording` has the phrases that several share.
//!
//! flowblock scales a draft's decimals to whole numbers. Its writers use the remaining items here,
//! so that what they write reads back the same.

mod advice;
mod cells;
mod decode;
mod draft;
mod fault;
mod foreign;
mod grid;
pub mod guard;
pub mod json;
mod layout;
mod limits;
mod message;
mod options;
mod proposal;
mod sheet;
mod sorting;
mod source;
mod text;
mod wording;
#[cfg(feature = "workbooks")]
mod workbook;

pub use advice::read;
pub use cells::{DateOrder, Decimal, DecimalMark, Moment, Unit};
pub use decode::{decode, encoding_called};
pub use draft::{Accept, Draft, Facts, Notes, Tables, WrittenBuffers, map_tables};
pub use fault::{Fault, Place, Result};
pub use layout::Layout;
pub use limits::{MAX_SETUPS, check_setups, check_size};
pub use message::Message;
pub use options::{ChangeoverSource, Choices, Role};
pub use sheet::{are_dates, unit_of_caption};
pub use source::read_once;
#[cfg(feature = "workbooks")]
pub use source::sheets_as_csv;
pub use wording::{clean, quote};

use fault::{fault, fault_at};
use proposal::Flag;
use wording::{ambiguous, listed, square_warning};
