//! A file's numbers as they were written, and their scaling to the whole numbers of an instance.

use super::{Shop, cells::Decimal};
use crate::model::{Buffers, Error, Instance, Result};

const MAX_DECIMALS: u32 = 18;
/// Numbers too precise for 64 bits keep this many places, and the longest time as many digits.
const ROUNDED_DIGITS: u32 = 6;

/// All amounts are in one unit. An empty list is one that the file does not have.
#[derive(Default)]
pub struct Draft {
    /// Equal rows, one per job or, if `by_machine`, one per machine.
    pub times: Vec<Decimal>,
    pub rows: usize,
    pub by_machine: bool,
    pub due_dates: Vec<Option<Decimal>>,
    pub release_dates: Vec<Decimal>,
    pub ready_times: Vec<Decimal>,
    /// By machine, from and to.
    pub setups: Vec<Vec<Vec<Decimal>>>,
    /// Whether each table is one row, which holds whichever family came before.
    pub has_one_row_of_setups: bool,
    pub families: Option<Vec<usize>>,
    pub weights: Vec<i64>,
    pub buffers: Buffers,
}

impl Draft {
    /// Scales exactly where that fits 64 bits, and otherwise rounds, with a warning.
    pub fn build(mut self) -> Result<Shop> {
        let is_cut = self.amounts().any(|amount| amount.is_cut);
        if !is_cut {
            match self.scale() {
                Err(Error::Overflow) => {}
                exact => return exact,
            }
        }
        let written = if is_cut { u32::MAX } else { self.places() };
        let longest = self.times.iter().map(|time| time.to_f64()).fold(0.0, f64::max);
        let leading_zeros = if longest > 0.0 { -longest.log10().ceil() as u32 } else { 0 };
        let most = leading_zeros.saturating_add(ROUNDED_DIGITS).min(MAX_DECIMALS);
        for places in (0..written.min(most + 1)).rev() {
            self.amounts().for_each(|amount| *amount = amount.rounded(places));
            match self.scale() {
                Err(Error::Overflow) => {}
                rounded => {
                    let warning = format!(
                        "the numbers have too many digits for exact 64-bit costs, and were rounded to {places} decimal places"
                    );
                    return rounded.map(|shop| shop.warned([warning]));
                }
            }
        }
        Err(Error::Overflow)
    }

    fn amounts(&mut self) -> impl Iterator<Item = &mut Decimal> {
        (self.times.iter_mut())
            .chain(self.due_dates.iter_mut().flatten())
            .chain(&mut self.release_dates)
            .chain(&mut self.ready_times)
            .chain(self.setups.iter_mut().flatten().flatten())
    }

    fn places(&mut self) -> u32 {
        self.amounts().map(|amount| amount.places()).max().unwrap_or(0)
    }

    fn scale(&mut self) -> Result<Shop> {
        let decimals =
            Some(self.places()).filter(|&it| it <= MAX_DECIMALS).ok_or(Error::Overflow)?;
        let scaled = |amounts: &[Decimal]| -> Result<Vec<i64>> {
            amounts.iter().map(|amount| amount.scaled(decimals).ok_or(Error::Overflow)).collect()
        };
        let times = scaled(&self.times)?;
        let mut instance = match self.by_machine {
            true => Instance::from_machines(&Vec::from_iter(times.chunks(times.len() / self.rows))),
            false => Instance::from_job_major(self.rows, times),
        }?;
        if self.buffers != Buffers::BLOCKING {
            instance = instance.with_buffers(&self.buffers)?;
        }
        if !self.due_dates.is_empty() {
            let dates = Vec::from_iter(self.due_dates.iter().map(|due| due.unwrap_or_default()));
            instance = instance.with_due_dates(&scaled(&dates)?)?;
        }
        if !self.release_dates.is_empty() {
            instance = instance.with_release_dates(&scaled(&self.release_dates)?)?;
        }
        if !self.ready_times.is_empty() {
            instance = instance.with_ready_times(&scaled(&self.ready_times)?)?;
        }
        if !self.weights.is_empty() {
            instance = instance.with_weights(&self.weights)?;
        }
        if !self.setups.is_empty() {
            let table = |rows: &Vec<Vec<Decimal>>| rows.iter().map(|row| scaled(row)).collect();
            let tables: Vec<Vec<Vec<i64>>> =
                self.setups.iter().map(table).collect::<Result<_>>()?;
            let tables =
                Vec::from_iter(tables.iter().map(|rows| match self.has_one_row_of_setups {
                    true => vec![&rows[0]; rows[0].len()],
                    false => rows.iter().collect(),
                }));
            instance = match &self.families {
                Some(families) => instance.with_family_setups(families, &tables),
                None => instance.with_setups(&tables),
            }?;
        }
        let undated = (0..self.due_dates.len()).filter(|&job| self.due_dates[job].is_none());
        Shop::scaled(instance, decimals, undated.collect())
    }
}
