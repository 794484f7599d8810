//! The scaling of a file's decimals to the whole numbers of an instance.

use flowblock_readers::{Decimal, Draft, map_tables};

use crate::model::{Buffers, Error, Instance, Result, setups::squares_fit};

const MAX_DECIMALS: u32 = 18;
/// Numbers too precise for 64 bits keep this many places, and the longest time as many digits.
const ROUNDED_DIGITS: u32 = 6;

pub struct Scaled {
    /// In units of ten to the minus `decimals`.
    pub instance: Instance,
    pub decimals: u32,
    /// The jobs with no due date, in rising order.
    pub undated: Vec<usize>,
    /// The decimal places that were kept, if some number had more.
    pub rounded_to: Option<u32>,
}

/// Scales exactly where that fits 64 bits, and otherwise rounds.
pub fn scale(draft: &Draft, buffers: &Buffers) -> Result<Scaled> {
    let places = |amount: &Decimal| if amount.is_cut { u32::MAX } else { amount.places() };
    let written = amounts(draft).map(places).max().unwrap_or(0);
    let longest = draft.times.iter().map(|time| time.to_f64()).fold(0.0, f64::max);
    let leading_zeros = if longest > 0.0 { -longest.log10().ceil() as u32 } else { 0 };
    let most = leading_zeros.saturating_add(ROUNDED_DIGITS).min(MAX_DECIMALS);
    let exact = Some(written).filter(|&places| places <= MAX_DECIMALS);
    for places in exact.into_iter().chain((0..written.min(most + 1)).rev()) {
        match scale_rounded(draft, buffers, places) {
            Err(Error::Overflow) => {}
            scaled => {
                return Ok(Scaled { rounded_to: (places < written).then_some(places), ..scaled? });
            }
        }
    }
    Err(Error::Overflow)
}

fn amounts(draft: &Draft) -> impl Iterator<Item = &Decimal> {
    let others = [&draft.times, &draft.release_dates, &draft.ready_times].into_iter();
    others.chain(draft.setups.iter().flatten()).flatten().chain(draft.due_dates.iter().flatten())
}

/// Scales the amounts once they are rounded to `places`.
fn scale_rounded(draft: &Draft, buffers: &Buffers, places: u32) -> Result<Scaled> {
    let decimals = amounts(draft).map(|it| it.rounded(places).places()).max().unwrap_or(0);
    let whole = |amount: &Decimal| amount.rounded(places).scaled(decimals).ok_or(Error::Overflow);
    let scaled = |amounts: &[Decimal]| amounts.iter().map(whole).collect::<Result<Vec<_>>>();
    let times = scaled(&draft.times)?;
    let mut instance = match draft.by_machine {
        true => Instance::from_machines(&Vec::from_iter(times.chunks(times.len() / draft.rows))),
        false => Instance::from_job_major(draft.rows, times),
    }?;
    if *buffers != Buffers::BLOCKING {
        instance = instance.with_buffers(buffers)?;
    }
    if !draft.due_dates.is_empty() {
        let dates = Vec::from_iter(draft.due_dates.iter().map(|due| due.unwrap_or_default()));
        instance = instance.with_due_dates(&scaled(&dates)?)?;
    }
    if !draft.release_dates.is_empty() {
        instance = instance.with_release_dates(&scaled(&draft.release_dates)?)?;
    }
    if !draft.ready_times.is_empty() {
        instance = instance.with_ready_times(&scaled(&draft.ready_times)?)?;
    }
    if !draft.weights.is_empty() {
        instance = instance.with_weights(&draft.weights)?;
    }
    if !draft.setups.is_empty() {
        let tables = map_tables(&draft.setups, whole)?;
        let tables = Vec::from_iter(tables.iter().map(|rows| match draft.has_one_row_of_setups {
            true if squares_fit(tables.len(), rows[0].len()) => {
                vec![&rows[0]; rows[0].len()]
            }
            _ => rows.iter().collect(),
        }));
        instance = match &draft.families {
            Some(families) => instance.with_family_setups(families, &tables),
            None => instance.with_setups(&tables),
        }?;
    }
    let undated = (0..draft.due_dates.len()).filter(|&job| draft.due_dates[job].is_none());
    let undated = Vec::from_iter(undated);
    Ok(Scaled { instance: never_due(instance, &undated)?, decimals, undated, rounded_to: None })
}

/// Gives the jobs in `undated` a due date that is never passed.
pub fn never_due(instance: Instance, undated: &[usize]) -> Result<Instance> {
    let Some(dates) = instance.due_dates().filter(|_| !undated.is_empty()) else {
        return Ok(instance);
    };
    let (mut dates, never) = (dates.to_vec(), end_of_all_work(&instance));
    undated.iter().for_each(|&job| dates[job] = never);
    instance.with_due_dates(&dates)
}

/// No job completes later than this, whatever the buffers.
fn end_of_all_work(instance: &Instance) -> i64 {
    let openings = instance.release_dates().into_iter().chain(instance.ready_times()).flatten();
    let operations = (instance.jobs() * instance.machines()) as i64;
    (instance.total_times().iter())
        .fold(openings.copied().max().unwrap_or(0), |end, &time| end.saturating_add(time))
        .saturating_add(instance.longest_setup().saturating_mul(operations))
}
