//! Sequence-dependent setup times. Setups by job are setups by family, with one job in each.

use std::sync::Arc;

use super::{Error, Result, check_length};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setups {
    /// Each job's family.
    pub families: Vec<usize>,
    pub is_by_job: bool,
    pub family_count: usize,
    /// The family that the machines are set up for at the start, if any.
    pub initial_family: Option<usize>,
    pub longest: i64,
    machines: usize,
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
        let count = if families.is_some() { tables[0].as_ref().len() } else { jobs };
        for table in tables.iter().map(AsRef::as_ref) {
            check_length("rows in each setup table", count, table.len())?;
            for row in table {
                check_length("setups in each row", count, row.as_ref().len())?;
            }
        }
        if let Some(families) = families {
            check_length("families, one for each job", jobs, families.len())?;
            if let Some(&index) = families.iter().find(|&&family| family >= count) {
                return Err(Error::OutOfRange { what: "family", index, limit: count });
            }
        }
        let mut times = Vec::new();
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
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
            machines,
            times: times.into(),
        })
    }

    /// The setup on each machine between two families.
    #[inline]
    pub fn between(&self, from: usize, to: usize) -> &[i64] {
        &self.times[(from * self.family_count + to) * self.machines..][..self.machines]
    }

    /// The setups for `job` after the job `before`. A first job has none.
    #[inline]
    pub fn of(&self, before: Option<usize>, job: usize) -> Option<&[i64]> {
        let from = before.map(|before| self.families[before]).or(self.initial_family)?;
        Some(self.between(from, self.families[job]))
    }
}
