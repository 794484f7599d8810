//! Looking up the published value for an instance on its line.

use std::str::FromStr;

use super::{
    published::{ADDED_INSTANCES, INSTANCES},
    published_lines::OTHER_LINES,
    taillard::index_of,
};
use crate::model::{Error, Instance, LineKind, Objective, Result, find_by_name};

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
    /// Those of [`Self::Best`] that [`exact`](crate::exact) has proved optimal: all with 20 jobs, every
    /// no-wait makespan, and the makespans with unlimited buffers on up to 10 machines.
    Optimal,
}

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
/// its buffers. None has one for a line with setups, release dates or ready times. For ta121 to
/// ta150 there is only RC15's blocking flowtime.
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

    if !instance.is_plain() {
        return None;
    }
    let index = index_of(instance)?;
    if let Some(added) = index.checked_sub(INSTANCES.len()) {
        let [_, flowtime] = ADDED_INSTANCES[added];
        let is_in_table = matches!(
            (instance.kind(), objective, table),
            (LineKind::Blocking, Flowtime, Table::Best | Table::Rc15)
        );
        return is_in_table.then_some(flowtime.into());
    }
    let table = match table {
        Table::Optimal if is_proved(instance, objective) => Table::Best,
        other => other,
    };
    let [_, flowtime, rc15, km12, makespan] = INSTANCES[index];
    let [unlimited_flowtime, unlimited_makespan, no_wait_makespan] = OTHER_LINES[index];
    let value = match (instance.kind(), objective, table) {
        (LineKind::Blocking, Flowtime, Table::Best) => flowtime,
        (LineKind::Blocking, Flowtime, Table::Rc15) => rc15,
        (LineKind::Blocking, Flowtime, Table::Km12) => km12,
        (LineKind::Blocking, Makespan, Table::Best) => makespan,
        (LineKind::NoWait, Makespan, Table::Best) => no_wait_makespan,
        (LineKind::Unlimited, Flowtime, Table::Best) => unlimited_flowtime,
        (LineKind::Unlimited, Makespan, Table::Best) => unlimited_makespan,
        _ => return None,
    };
    Some(value.into())
}

/// Whether `records/` has a proof for this one of Taillard's 120 instances.
fn is_proved(instance: &Instance, objective: Objective) -> bool {
    instance.jobs() == 20
        || match (instance.kind(), objective) {
            (LineKind::NoWait, Objective::Makespan) => true,
            (LineKind::Unlimited, Objective::Makespan) => instance.machines() <= 10,
            _ => false,
        }
}
