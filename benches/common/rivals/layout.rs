//! What a rival needs to know of a problem before it is compiled for it.

use flowblock::{Buffer, Buffers, Instance, Objective};

use crate::common::Shop;

/// The tables for more would take over 200 MB.
const MOST_JOBS_IN_GAP_TABLE: usize = 5000;

/// A machine, or a place in a buffer, which takes no time.
#[derive(Clone, Copy)]
pub struct Stage {
    pub machine: Option<usize>,
    /// Whether a job stays until the next stage is free.
    pub blocks: bool,
}

/// The setups of an instance, by family. Where they are by job, each job is a family.
pub struct Setups {
    pub families: Vec<usize>,
    /// By machine, family before and family. A table of one row serves every family before.
    pub tables: Vec<Vec<Vec<i64>>>,
}

impl Setups {
    pub fn of(instance: &Instance) -> Option<Self> {
        let tables = instance.setups()?;
        let by_job = || Vec::from_iter(0..instance.jobs());
        Some(Self { families: instance.families().map_or_else(by_job, <[usize]>::to_vec), tables })
    }

    pub fn rows(&self) -> usize {
        self.tables[0].len()
    }

    pub fn family_count(&self) -> usize {
        self.tables[0][0].len()
    }

    pub fn row_after(&self, job: usize) -> usize {
        if self.rows() == 1 { 0 } else { self.families[job] }
    }
}

pub struct Layout {
    /// The places after each machine but the last, unless they are unlimited.
    pub places: Vec<Option<usize>>,
    pub setups: Option<Setups>,
    /// Whether the length of any schedule fits an `i32`.
    pub has_short_times: bool,
    /// Whether every setup fits a `u16`, which halves the cache misses.
    pub has_short_setups: bool,
    /// Whether a no-wait line would keep its gaps, and not work each out anew.
    pub has_gap_table: bool,
}

impl Layout {
    pub fn of(instance: &Instance) -> Self {
        let places_after = |machine: usize| match instance.buffers().after(machine) {
            Some(Buffer::Places(places)) if places < instance.jobs() => Some(places),
            _ => None,
        };
        let setups = Setups::of(instance);
        let all_setups = setups.iter().flat_map(|setups| setups.tables.iter().flatten().flatten());
        let longest_setup = all_setups.copied().max().unwrap_or(0);
        let dates = [instance.release_dates(), instance.ready_times()].into_iter().flatten();
        let latest_date = dates.flatten().copied().max().unwrap_or(0);
        let horizon = i128::from(latest_date)
            + i128::from(longest_setup) * instance.jobs() as i128
            + longest_path_of_work(instance);
        Self {
            places: (0..instance.machines() - 1).map(places_after).collect(),
            setups,
            has_short_times: horizon < i32::MAX.into(),
            has_short_setups: longest_setup <= u16::MAX.into(),
            has_gap_table: instance.jobs() <= MOST_JOBS_IN_GAP_TABLE,
        }
    }

    pub fn stages(&self) -> Vec<Stage> {
        let mut stages = Vec::new();
        for (machine, &places) in self.places.iter().chain([&None]).enumerate() {
            stages.push(Stage { machine: Some(machine), blocks: places.is_some() });
            stages.extend((0..places.unwrap_or(0)).map(|_| Stage { machine: None, blocks: true }));
        }
        stages
    }
}

/// No path has more work on it than this. Only one without waiting can go back along a job.
fn longest_path_of_work(instance: &Instance) -> i128 {
    let all_work: i128 = instance.total_times().iter().copied().map(i128::from).sum();
    if *instance.buffers() == Buffers::NoWait {
        return all_work;
    }
    let times = (0..instance.jobs()).flat_map(|job| instance.job_times(job).unwrap());
    let longest = times.copied().max().unwrap_or(0);
    all_work.min(i128::from(longest) * (instance.jobs() + instance.machines() - 1) as i128)
}

/// The weights, if the objective uses any.
pub fn weights(shop: &Shop) -> Option<&[i64]> {
    shop.instance.weights().filter(|_| shop.objective != shop.objective.unweighted())
}

/// The due dates, if the objective uses them.
pub fn due_dates(shop: &Shop) -> Option<&[i64]> {
    shop.instance.due_dates().filter(|_| shop.objective.unweighted() == Objective::Tardiness)
}
