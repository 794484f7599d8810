//! Spreadsheets as people type them. `steps` reads one in five steps, each on the one before:
//!
//! | Step | Files |
//! |---|---|
//! | cells | `split` or a workbook fills a grid; `tabs` chooses among a workbook's |
//! | blocks | `blocks` finds the table among them, and names the others |
//! | header | `header` and `frame` give a `table` of captioned columns; `pairs` and `spans` join those that belong together; `keys` and `operations`, or `orientation`, give it a row per job; `totals` drops the other rows |
//! | roles | `roles` weighs each `caption`, by the `vocabulary`, against the cells; `results` finds starts and ends among the times |
//! | instance | `instance`, with `amounts`, `calendar`, `setups` and `changeovers` |

mod amounts;
mod blocks;
mod calendar;
mod caption;
mod changeovers;
mod context;
mod frame;
mod header;
mod instance;
mod keys;
mod operations;
mod orientation;
mod pairs;
mod results;
mod roles;
mod setups;
mod spans;
mod split;
mod steps;
mod table;
mod tabs;
mod totals;
mod vocabulary;

pub use calendar::are_dates;
pub use caption::unit_of_caption;
pub use changeovers::{Changeovers, in_the_changeovers};
pub use split::split;
pub use steps::read;
pub use tabs::{only_changeovers, read_tabs};
