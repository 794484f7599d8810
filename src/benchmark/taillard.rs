//! The generator of Taillard (1993), with the due dates of Ronconi and Henriques (2009).

use std::ops::RangeInclusive;

use super::published::{ADDED_INSTANCES, INSTANCES};
use crate::model::{Error, Instance, Result};

/// Jobs and machines of each group of ten instances.
const SIZES: [(usize, usize); 15] = [
    (20, 5),
    (20, 10),
    (20, 20),
    (50, 5),
    (50, 10),
    (50, 20),
    (100, 5),
    (100, 10),
    (100, 20),
    (200, 10),
    (200, 20),
    (500, 20),
    (200, 5),
    (500, 5),
    (500, 10),
];

/// The tardiness factor and half the due-date range of each scenario, in tenths.
const SCENARIOS: [(i128, i128); 4] = [(2, 3), (2, 6), (4, 3), (4, 6)];

const MODULUS: i128 = (1 << 31) - 1;
const MAX_CELLS: usize = 20_000_000;

struct Stream(i128);

impl Stream {
    fn draw(&mut self, low: i128, high: i128) -> Result<i64> {
        self.0 = self.0 * 16807 % MODULUS;
        i64::try_from(low + self.0 * (high - low + 1) / MODULUS).map_err(|_| Error::Overflow)
    }
}

/// An instance by Taillard's method: `times` drawn evenly from a `seed` in `1..2147483647`.
///
/// With a `scenario` from 1 to 4, the same stream goes on to draw due dates. Scenarios 1 and 2 are
/// loose and 3 and 4 tight; 2 and 4 spread the dates twice as widely.
///
/// # Errors
/// If the seed or the scenario is out of its range, `times` is empty or starts below 0, the size is 0
/// or over twenty million times, or a cost could overflow 64 bits.
pub fn generate(
    jobs: usize,
    machines: usize,
    times: RangeInclusive<i64>,
    seed: u32,
    scenario: Option<usize>,
) -> Result<Instance> {
    if !(1..MODULUS).contains(&seed.into()) {
        return Err(Error::invalid("seed", "expected 1 to 2147483646"));
    }
    if times.is_empty() || *times.start() < 0 {
        return Err(Error::invalid("range of times", "expected 0 <= least <= greatest"));
    }
    if jobs == 0 || machines == 0 {
        return Err(Error::EmptyInstance);
    }
    if jobs.saturating_mul(machines) > MAX_CELLS {
        return Err(Error::invalid("size", format!("at most {MAX_CELLS} times can be generated")));
    }
    let mut stream = Stream(seed.into());
    let mut draw = || stream.draw((*times.start()).into(), (*times.end()).into());
    let rows = (0..machines).map(|_| (0..jobs).map(|_| draw()).collect());
    let instance = Instance::from_machines(&rows.collect::<Result<Vec<Vec<i64>>>>()?)?;
    let Some(scenario) = scenario else { return Ok(instance) };
    let &(factor, spread) = SCENARIOS
        .get(scenario.wrapping_sub(1))
        .ok_or_else(|| Error::invalid("due-date scenario", "expected 1 to 4"))?;
    let bound = i128::from(makespan_bound(&instance));
    let [low, high] = [-spread, spread].map(|side| (bound * (10 - factor + side)).div_euclid(10));
    instance.with_due_dates(&(0..jobs).map(|_| stream.draw(low, high)).collect::<Result<Vec<_>>>()?)
}

/// The longest job or, if more, a machine's load with the least work before it and after it.
fn makespan_bound(instance: &Instance) -> i64 {
    let totals = instance.total_times();
    let mut heads = vec![0; instance.jobs()];
    let mut bound = totals.iter().copied().max().unwrap_or(0);
    for times in (0..instance.machines()).map(|machine| instance.column(machine)) {
        let head = heads.iter().copied().min().unwrap_or(0);
        heads.iter_mut().zip(times).for_each(|(head, time)| *head += time);
        let tail = totals.iter().zip(&heads).map(|(total, head)| total - head).min().unwrap_or(0);
        bound = bound.max(head + times.iter().sum::<i64>() + tail);
    }
    bound
}

fn seeds() -> impl Iterator<Item = u32> {
    INSTANCES.iter().map(|row| row[0]).chain(ADDED_INSTANCES.iter().map(|row| row[0]))
}

fn numbered(number: usize, scenario: Option<usize>) -> Result<Instance> {
    let seed = seeds()
        .nth(number.wrapping_sub(1))
        .ok_or_else(|| Error::invalid("Taillard instance", "expected ta001 to ta150"))?;
    let (jobs, machines) = SIZES[(number - 1) / 10];
    generate(jobs, machines, 1..=99, seed, scenario)
}

/// Taillard's instance `number`, from 1 to 120. Those from 121 to 150 are inferred to be the ones
/// that Ribas and Companys (2015) add, of 200×5, 500×5 and 500×10.
///
/// # Errors
/// If `number` is not from 1 to 150.
pub fn taillard(number: usize) -> Result<Instance> {
    numbered(number, None)
}

/// Taillard's instance `number` with the due dates of `scenario`, from 1 to 4.
///
/// # Errors
/// If `number` is not from 1 to 150, or `scenario` not from 1 to 4.
pub fn taillard_with_due_dates(number: usize, scenario: usize) -> Result<Instance> {
    numbered(number, Some(scenario))
}

/// The instance called `ta001`, or `ta001:3` with due dates. `None` for a name of another form, and an
/// error for a number or a scenario that does not exist.
pub fn by_name(name: &str) -> Option<Result<Instance>> {
    let digits =
        |text: &str| text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()));
    let rest = name.get(2..).filter(|_| name[..2].eq_ignore_ascii_case("ta"))?;
    Some(match rest.split_once(':') {
        Some((number, scenario)) => numbered(digits(number)?, Some(digits(scenario)?)),
        None => numbered(digits(rest)?, None),
    })
}

/// Which of the built-in instances, from 0, has the times of `instance`.
pub fn index_of(instance: &Instance) -> Option<usize> {
    let group = SIZES.iter().position(|&size| size == (instance.jobs(), instance.machines()))?;
    let in_group = seeds().skip(10 * group).take(10).position(|seed| {
        let mut stream = Stream(seed.into());
        let mut times = (0..instance.machines()).flat_map(|machine| instance.column(machine));
        times.all(|&time| stream.draw(1, 99) == Ok(time))
    })?;
    Some(10 * group + in_group)
}
