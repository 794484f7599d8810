//! Looking up the published value for an instance on its line.

use std::str::FromStr;

use super::{published::INSTANCES, published_lines::OTHER_LINES, taillard::index_of};
use crate::model::{Buffers, Error, Instance, Objective, Result, find_by_name};

/// A table of published values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Table {
    /// Under blocking, the least flowtime in RC15 and T16, and the least makespan in a compilation of
    /// later work. Also the best known flowtime and makespan with unlimited buffers, and no-wait makespan.
    #[default]
    Best,
    /// The blocking flowtimes of Ribas and Companys (2015), Table 11.
    Rc15,
    /// The blocking flowtimes of Khorasanian and Moslehi (2012), Table 1.
    Km12,
    /// Those of [`Self::Best`] that [`exact`](crate::exact) has proved optimal: all with 20 jobs.
    Optimal,
}

/// The instances up to ta030, whose proofs are in `records/`.
const PROVED_INSTANCES: usize = 30;

impl Table {
    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Best => "best",
            Self::Rc15 => "rc15",
            Self::Km12 => "km12",
            Self::Optimal => "optimal",
        }
    }
}

impl FromStr for Table {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name(
            "table",
            name,
            &[Self::Best, Self::Rc15, Self::Km12, Self::Optimal],
            Self::name,
        )
    }
}

/// The value in `table`, if `instance` has the times of one of Taillard's and the table has one for
/// its buffers. None has one for a line with setups, release dates or ready times.
///
/// ```
/// use flowblock::benchmark::{Table, published, taillard};
/// use flowblock::{Buffers, Objective};
///
/// let classic = taillard(1)?.with_buffers(&Buffers::UNLIMITED)?;
/// assert_eq!(published(&classic, Objective::Makespan, Table::Best), Some(1278));
/// # Ok::<(), flowblock::Error>(())
/// ```
pub fn published(instance: &Instance, objective: Objective, table: Table) -> Option<i64> {
    use Objective::{Flowtime, Makespan};

    if instance.setup_table().is_some()
        || instance.release_dates().is_some()
        || instance.ready_times().is_some()
    {
        return None;
    }
    let index = index_of(instance)?;
    let table =
        if table == Table::Optimal && index < PROVED_INSTANCES { Table::Best } else { table };
    let [_, flowtime, rc15, km12, makespan] = INSTANCES[index];
    let [unlimited_flowtime, unlimited_makespan, no_wait_makespan] = OTHER_LINES[index];
    // A buffer with room for all the other jobs is unlimited too.
    let never_blocks = instance.stages().iter().all(|stage| !stage.blocks);
    let value = match (instance.buffers(), objective, table) {
        (&Buffers::BLOCKING, Flowtime, Table::Best) => flowtime,
        (&Buffers::BLOCKING, Flowtime, Table::Rc15) => rc15,
        (&Buffers::BLOCKING, Flowtime, Table::Km12) => km12,
        (&Buffers::BLOCKING, Makespan, Table::Best) => makespan,
        (Buffers::NoWait, Makespan, Table::Best) => no_wait_makespan,
        (Buffers::NoWait, ..) => return None,
        (_, Flowtime, Table::Best) if never_blocks => unlimited_flowtime,
        (_, Makespan, Table::Best) if never_blocks => unlimited_makespan,
        _ => return None,
    };
    Some(value.into())
}
