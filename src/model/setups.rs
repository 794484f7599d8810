//! Sequence-dependent setup times. Setups by job are setups by family, with one job in each.

use std::{ptr, sync::Arc};

use super::{Error, Result, check_length};

/// The most setups that a file may spell out.
pub const MAX_SETUPS: usize = 20_000_000;

/// Whether a table of `families` by `families` for each machine is within [`MAX_SETUPS`].
pub fn squares_fit(machines: usize, families: usize) -> bool {
    families.saturating_mul(families).saturating_mul(machines) <= MAX_SETUPS
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setups {
    /// Each job's family.
    pub families: Vec<usize>,
    pub is_by_job: bool,
    pub family_count: usize,
    /// The family that the machines are set up for at the start, if any.
    pub initial_family: Option<usize>,
    pub longest: i64,
    /// How many rows each table was given with: one for each family, or one for all.
    pub given_rows: usize,
    machines: usize,
    /// The rows of setups from one family before to the next, or 0 if they are the same after any.
    stride: usize,
    /// By family before, family after and machine.
    times: Arc<[i64]>,
}

impl Setups {
    /// `tables` is indexed by machine, family before and family after.
    pub fn new<M: AsRef<[R]>, R: AsRef<[i64]>>(
        jobs: usize,
        machines: usize,
        families: Option<&[usize]>,
        tables: &[M],
    ) -> Result<Self> {
        check_length("setup tables, one for each machine", machines, tables.len())?;
        let first = tables[0].as_ref();
        let (given_rows, count) = match (families, first) {
            (None, _) => (jobs, jobs),
            (_, [row]) if !squares_fit(machines, row.as_ref().len()) => (1, row.as_ref().len()),
            _ => (first.len(), first.len()),
        };
        let mut are_rows_alike = true;
        for table in tables.iter().map(AsRef::as_ref) {
            check_length("rows in each setup table", given_rows, table.len())?;
            for row in table.iter().map(AsRef::as_ref) {
                check_length("setups in each row", count, row.len())?;
                let top = table[0].as_ref();
                are_rows_alike = are_rows_alike && (ptr::eq(row, top) || row == top);
            }
        }
        if let Some(families) = families {
            check_length("families, one for each job", jobs, families.len())?;
            if let Some(&index) = families.iter().find(|&&family| family >= count) {
                return Err(Error::OutOfRange { what: "family", index, limit: count });
            }
        }
        let (kept_rows, stride) = if are_rows_alike { (1, 0) } else { (count, count) };
        let mut times = Vec::new();
        for (from, to) in (0..kept_rows).flat_map(|from| (0..count).map(move |to| (from, to))) {
            for (machine, table) in tables.iter().enumerate() {
                let time = table.as_ref()[from].as_ref()[to];
                if time < 0 {
                    let reason = format!("from {from} to {to} on machine {machine} it is negative");
                    return Err(Error::invalid("setup", reason));
                }
                times.push(time);
            }
        }
        Ok(Self {
            families: families.map_or_else(|| (0..jobs).collect(), <[usize]>::to_vec),
            is_by_job: families.is_none(),
            family_count: count,
            initial_family: None,
            longest: times.iter().copied().max().unwrap_or(0),
            given_rows,
            machines,
            stride,
            times: times.into(),
        })
    }

    /// Whether the family before makes any difference. If not, one row is kept for all.
    pub fn depend_on_before(&self) -> bool {
        self.stride > 0
    }

    /// The setup on each machine between two families.
    #[inline]
    pub fn between(&self, from: usize, to: usize) -> &[i64] {
        &self.times[(from * self.stride + to) * self.machines..][..self.machines]
    }

    /// The setups for `job` after the job `before`. A first job has none.
    #[inline]
    pub fn of(&self, before: Option<usize>, job: usize) -> Option<&[i64]> {
        let from = before.map(|before| self.families[before]).or(self.initial_family)?;
        Some(self.between(from, self.families[job]))
    }
}
