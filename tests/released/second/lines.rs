//! Buffers, setups, weights, release dates and ready times.

use std::{
    fmt::{Debug, Display},
    hash::Hash,
    str::FromStr,
};

use flowblock::{Buffer, Buffers, Error, Instance, Objective, Operation, Result, benchmark};

use crate::Plain;

fn buffer() {
    implements!(Buffer: Plain + Copy + Debug + Eq + Hash + Display + FromStr<Err = Error>);
    let _: fn(usize) -> Buffer = Buffer::Places;
    let _ = Buffer::Unlimited;
}

fn buffers() {
    implements!(Buffers: Plain + Clone + Debug + Default + Eq + Hash + Display + FromStr<Err = Error>);
    let _: fn(Buffer) -> Buffers = Buffers::All;
    let _: fn(Vec<Buffer>) -> Buffers = Buffers::Each;
    let _ = Buffers::NoWait;
    const _: [Buffers; 2] = [Buffers::BLOCKING, Buffers::UNLIMITED];
    let _: fn(&Buffers, usize) -> Option<Buffer> = Buffers::after;
}

fn instance() {
    let _: fn(&Instance, &Buffers) -> Result<Instance> = Instance::with_buffers;
    let _: fn(&Instance, &[i64]) -> Result<Instance> = Instance::with_weights;
    let _: fn(&Instance, &[i64]) -> Result<Instance> = Instance::with_release_dates;
    let _: fn(&Instance, &[i64]) -> Result<Instance> = Instance::with_ready_times;
    let _: fn(&Instance) -> &Buffers = Instance::buffers;
    let _: fn(&Instance) -> Option<&[i64]> = Instance::weights;
    let _: fn(&Instance) -> Option<&[i64]> = Instance::release_dates;
    let _: fn(&Instance) -> Option<&[i64]> = Instance::ready_times;
    let _: fn(&Instance) -> Option<&[usize]> = Instance::families;
    let _: fn(&Instance) -> Option<Vec<Vec<Vec<i64>>>> = Instance::setups;
    fn with_setups<M: AsRef<[R]>, R: AsRef<[i64]>>(
        it: &Instance,
        setups: &[M],
    ) -> Result<Instance> {
        Instance::with_setups(it, setups)
    }
    fn with_family_setups<M: AsRef<[R]>, R: AsRef<[i64]>>(
        it: &Instance,
        families: &[usize],
        setups: &[M],
    ) -> Result<Instance> {
        Instance::with_family_setups(it, families, setups)
    }
}

fn objective() {
    let _ = [Objective::WeightedFlowtime, Objective::WeightedTardiness];
    let _: fn(Objective) -> Objective = Objective::unweighted;
}

fn operation() {
    let _: fn(Operation) -> (i64, i64) = |it| (it.setup_start, it.setup);
}

fn benchmarks() {
    let _ = benchmark::Table::Optimal;
    fn line_edge_cases(seed: u64) -> impl Iterator<Item = (String, Instance)> {
        benchmark::line_edge_cases(seed)
    }
}
