use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use flowblock::{Buffers, Instance, benchmark, formats, search::Random};

use crate::{convert::Writing, values::inclusive_range};

#[derive(clap::Args)]
pub struct GenerateArgs {
    /// The number of jobs
    #[arg(long, short = 'n', value_name = "N")]
    jobs: usize,
    /// The number of machines
    #[arg(long, short, value_name = "M")]
    machines: usize,
    /// The generator's seed, from 1 to 2147483646
    #[arg(long, value_name = "N", default_value_t = 873_654_221)]
    seed: u32,
    /// The least and the greatest time
    #[arg(long, value_name = "LOW..HIGH", default_value = "1..99", value_parser = inclusive_range)]
    times: RangeInclusive<u64>,
    /// Add due dates: 1 loose, 2 loose and wide, 3 tight, 4 tight and wide
    #[arg(long, value_name = "1-4")]
    scenario: Option<usize>,
    /// The places after each machine: a number, unlimited, no-wait, or a list such as 0,2,unlimited
    #[arg(long, value_name = "SPEC")]
    buffers: Option<Buffers>,
    /// Add setup times between any two jobs, or two families
    #[arg(long, value_name = "LOW..HIGH", value_parser = inclusive_range)]
    setups: Option<RangeInclusive<u64>>,
    /// Put the jobs into this many families, with no setup within one
    #[arg(long, value_name = "K", requires = "setups")]
    families: Option<usize>,
    /// Add weights
    #[arg(long, value_name = "LOW..HIGH", value_parser = inclusive_range)]
    weights: Option<RangeInclusive<u64>>,
    /// Add release dates
    #[arg(long, value_name = "LOW..HIGH", value_parser = inclusive_range)]
    release_dates: Option<RangeInclusive<u64>>,
    /// Add times at which the machines become ready
    #[arg(long, value_name = "LOW..HIGH", value_parser = inclusive_range)]
    ready_times: Option<RangeInclusive<u64>>,
    #[command(flatten)]
    writing: Writing,
}

/// What is drawn besides the times. Each has a stream of its own, so that adding one changes no other.
#[derive(Clone, Copy)]
enum DrawnPart {
    Setups = 1,
    Families,
    Weights,
    ReleaseDates,
    ReadyTimes,
}

pub fn run(args: &GenerateArgs) -> Result<()> {
    let (jobs, machines) = (args.jobs, args.machines);
    let setup_rows = args.setups.as_ref().map_or(0, |_| args.families.unwrap_or(jobs));
    formats::check_size(jobs, machines, setup_rows)?;
    let [least, greatest] =
        [args.times.start(), args.times.end()].map(|&time| i64::try_from(time).unwrap_or(i64::MAX));
    let mut instance =
        benchmark::generate(jobs, machines, least..=greatest, args.seed, args.scenario)?;
    if let Some(buffers) = &args.buffers {
        instance = instance.with_buffers(buffers)?;
    }
    if let Some(range) = &args.setups {
        instance = args.with_setups(&instance, range, setup_rows)?;
    }
    if let Some(range) = &args.weights {
        instance = instance.with_weights(&args.draw(DrawnPart::Weights, range, jobs)?)?;
    }
    if let Some(range) = &args.release_dates {
        instance =
            instance.with_release_dates(&args.draw(DrawnPart::ReleaseDates, range, jobs)?)?;
    }
    if let Some(range) = &args.ready_times {
        instance =
            instance.with_ready_times(&args.draw(DrawnPart::ReadyTimes, range, machines)?)?;
    }
    args.writing.write(&instance.into(), &[])
}

impl GenerateArgs {
    fn stream(&self, part: DrawnPart) -> Random {
        Random::new((part as u64) << u32::BITS | u64::from(self.seed))
    }

    fn draw(&self, part: DrawnPart, range: &RangeInclusive<u64>, count: usize) -> Result<Vec<i64>> {
        let greatest = i64::try_from(*range.end()).context("a range must end below 2^63")?;
        let choices = usize::try_from(range.end() - range.start() + 1)?;
        let mut random = self.stream(part);
        Ok((0..count).map(|_| greatest - random.below(choices) as i64).collect())
    }

    /// `rows` is the number of families, or of jobs if there are none.
    fn with_setups(
        &self,
        instance: &Instance,
        range: &RangeInclusive<u64>,
        rows: usize,
    ) -> Result<Instance> {
        ensure!(rows > 0, "--families must be at least 1");
        let mut times = self.draw(DrawnPart::Setups, range, self.machines * rows * rows)?;
        for table in times.chunks_mut(rows * rows) {
            table.iter_mut().step_by(rows + 1).for_each(|diagonal| *diagonal = 0);
        }
        let tables =
            Vec::from_iter(times.chunks(rows * rows).map(|it| Vec::from_iter(it.chunks(rows))));
        let mut random = self.stream(DrawnPart::Families);
        let families = Vec::from_iter((0..self.jobs).map(|_| random.below(rows)));
        Ok(match self.families {
            Some(_) => instance.with_family_setups(&families, &tables),
            None => instance.with_setups(&tables),
        }?)
    }
}
