//! What one cell holds: a number, a duration, a calendar date or text.

mod date;
mod decimal;
mod duration;
mod kind;

pub use date::{DateOrder, Moment, WrittenDate, time_of_day};
pub use decimal::{Decimal, DecimalMark, Notation, is_number};
pub use duration::{Amount, Unit};
pub use kind::*;
