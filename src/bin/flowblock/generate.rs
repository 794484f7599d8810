use std::ops::RangeInclusive;

use anyhow::Result;
use flowblock::benchmark;

use crate::{convert::Writing, values::inclusive_range};

#[derive(clap::Args)]
pub struct Args {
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
    #[command(flatten)]
    writing: Writing,
}

pub fn run(args: &Args) -> Result<()> {
    let [least, greatest] =
        [args.times.start(), args.times.end()].map(|&time| i64::try_from(time).unwrap_or(i64::MAX));
    let instance =
        benchmark::generate(args.jobs, args.machines, least..=greatest, args.seed, args.scenario)?;
    args.writing.write(&instance.into(), None)
}
