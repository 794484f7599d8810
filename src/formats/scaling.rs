//! A file's numbers as they were written, and their scaling to the whole numbers of an instance.

use super::{Shop, cells::Decimal};
use crate::model::{Buffers, Error, Instance, Result, setups::squares_fit};

const MAX_DECIMALS: u32 = 18;
/// Numbers too precise for 64 bits keep this many places, and the longest time as many digits.
const ROUNDED_DIGITS: u32 = 6;

/// Setups by machine, from and to.
pub type Tables<T> = Vec<Vec<Vec<T>>>;

pub fn map_tables<T, U>(tables: &Tables<T>, map: impl Fn(&T) -> Result<U>) -> Result<Tables<U>> {
    let row = |row: &Vec<T>| row.iter().map(&map).collect();
    tables.iter().map(|rows| rows.iter().map(row).collect()).collect()
}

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
    pub setups: Tables<Decimal>,
    /// Whether each table is one row, which holds whichever family came before.
    pub has_one_row_of_setups: bool,
    pub families: Option<Vec<usize>>,
    pub weights: Vec<i64>,
    pub buffers: Buffers,
}

impl Draft {
    /// Scales exactly where that fits 64 bits, and otherwise rounds, with a warning.
    pub fn build(self) -> Result<Shop> {
        let places = |amount: &Decimal| if amount.is_cut { u32::MAX } else { amount.places() };
        let written = self.amounts().map(places).max().unwrap_or(0);
        let longest = self.times.iter().map(|time| time.to_f64()).fold(0.0, f64::max);
        let leading_zeros = if longest > 0.0 { -longest.log10().ceil() as u32 } else { 0 };
        let most = leading_zeros.saturating_add(ROUNDED_DIGITS).min(MAX_DECIMALS);
        let exact = Some(written).filter(|&places| places <= MAX_DECIMALS);
        for places in exact.into_iter().chain((0..written.min(most + 1)).rev()) {
            let warning = format!(
                "the numbers have too many digits for exact 64-bit costs, and were rounded to {places} decimal places"
            );
            match self.scale(places) {
                Err(Error::Overflow) => {}
                shop => return Ok(shop?.warned((places < written).then_some(warning))),
            }
        }
        Err(Error::Overflow)
    }

    fn amounts(&self) -> impl Iterator<Item = &Decimal> {
        let others = [&self.times, &self.release_dates, &self.ready_times].into_iter();
        others.chain(self.setups.iter().flatten()).flatten().chain(self.due_dates.iter().flatten())
    }

    /// The shop with its amounts rounded to `places`.
    fn scale(&self, places: u32) -> Result<Shop> {
        let decimals = self.amounts().map(|it| it.rounded(places).places()).max().unwrap_or(0);
        let whole =
            |amount: &Decimal| amount.rounded(places).scaled(decimals).ok_or(Error::Overflow);
        let scaled = |amounts: &[Decimal]| amounts.iter().map(whole).collect::<Result<Vec<_>>>();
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
            let tables = map_tables(&self.setups, whole)?;
            let tables =
                Vec::from_iter(tables.iter().map(|rows| match self.has_one_row_of_setups {
                    true if squares_fit(tables.len(), rows[0].len()) => {
                        vec![&rows[0]; rows[0].len()]
                    }
                    _ => rows.iter().collect(),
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
