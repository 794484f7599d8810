//! What a scan of whole neighbourhoods reads. It is brought up to date only when one is made.

mod mean_tails;
mod side;

pub use mean_tails::{MeanTails, Tails, stored_tail};
pub use side::Side;
