use crate::{model::Result, search::Search};
algorithm! {
    /// x
    Auto, threads: true,
}
impl Auto { fn execute(&self, _search: &mut Search) -> Result<()> { Ok(()) } }
