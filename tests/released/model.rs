//! The types at the root, and the benchmark instances.

use std::{
    fmt::{Debug, Display},
    hash::Hash,
    ops::RangeInclusive,
    str::FromStr,
};

use flowblock::{
    Error, Instance, Objective, Operation, Result, Schedule,
    benchmark::{self, Table},
};

use crate::Plain;

fn error() {
    implements!(Error: Plain + Clone + Debug + Eq + Display + std::error::Error);
    let _ = [Error::EmptyInstance, Error::Overflow, Error::MissingDueDates];
    let _ = |what: &'static str, expected: usize, found: usize| Error::WrongLength {
        what,
        expected,
        found,
    };
    let _ = |job: usize, machine: usize| Error::NegativeTime { job, machine };
    let _ = |job: usize, jobs: usize| Error::UnknownJob { job, jobs };
    let _ = |job: usize| Error::RepeatedJob { job };
    let _ = |job: usize| Error::MissingJob { job };
    let _ =
        |what: &'static str, index: usize, limit: usize| Error::OutOfRange { what, index, limit };
    let _ = |backend: &'static str| Error::UnsupportedBackend { backend };
    let _ = |kind: &'static str, name: String, nearest: Option<String>| Error::UnknownName {
        kind,
        name,
        nearest,
    };
    let _ = |name: String, reason: String| Error::InvalidValue { name, reason };
    let _ = |line: Option<usize>, column: Option<usize>, reason: String| Error::Format {
        line,
        column,
        reason,
    };
}

fn instance() {
    implements!(Instance: Plain + Clone + Debug + Eq);
    let _: fn(&Instance, &[i64]) -> Result<Instance> = Instance::with_due_dates;
    let _: fn(&Instance) -> usize = Instance::jobs;
    let _: fn(&Instance) -> usize = Instance::machines;
    let _: fn(&Instance, usize) -> Result<&[i64]> = Instance::job_times;
    let _: fn(&Instance, usize) -> Result<&[i64]> = Instance::machine_times;
    let _: fn(&Instance) -> &[i64] = Instance::total_times;
    let _: fn(&Instance) -> Option<&[i64]> = Instance::due_dates;
    let _: fn(&Instance, &[usize]) -> Result<()> = Instance::check_complete;
    fn from_jobs<R: AsRef<[i64]>>(rows: &[R]) -> Result<Instance> {
        Instance::from_jobs(rows)
    }
    fn from_machines<R: AsRef<[i64]>>(rows: &[R]) -> Result<Instance> {
        Instance::from_machines(rows)
    }
}

fn objective() {
    implements!(Objective: Plain + Copy + Debug + Default + Eq + Hash + Display + FromStr<Err = Error>);
    let _ = [Objective::Flowtime, Objective::Tardiness, Objective::Makespan];
    const _: &[Objective] = Objective::ALL;
    let _: fn(Objective) -> &'static str = Objective::name;
}

fn operation() {
    implements!(Operation: Plain + Copy + Debug + Eq);
    let _: fn(Operation) -> (usize, usize, i64, i64, i64) =
        |it| (it.job, it.machine, it.start, it.completion, it.departure);
}

fn schedule() {
    implements!(Schedule: Plain + Clone + Debug + Eq);
    let _: fn(&Instance, &[usize]) -> Result<Schedule> = Schedule::new;
    let _: fn(&Schedule) -> &[usize] = Schedule::sequence;
    let _: fn(&Schedule, Objective) -> Result<i64> = Schedule::cost;
    fn operations(it: &Schedule) -> impl Iterator<Item = Operation> + '_ {
        Schedule::operations(it)
    }
    fn completions(it: &Schedule) -> impl Iterator<Item = i64> + '_ {
        Schedule::completions(it)
    }
}

fn table() {
    implements!(Table: Plain + Copy + Debug + Default + Eq + Hash + FromStr<Err = Error>);
    let _ = [Table::Best, Table::Rc15, Table::Km12];
    let _: fn(Table) -> &'static str = Table::name;
}

fn benchmark_functions() {
    let _: fn(&str) -> Option<Result<Instance>> = benchmark::by_name;
    let _: fn(usize, usize, RangeInclusive<i64>, u32, Option<usize>) -> Result<Instance> =
        benchmark::generate;
    let _: fn(&Instance, Objective, Table) -> Option<i64> = benchmark::published;
    let _: fn(usize) -> Result<Instance> = benchmark::taillard;
    let _: fn(usize, usize) -> Result<Instance> = benchmark::taillard_with_due_dates;
    fn edge_cases(seed: u64) -> impl Iterator<Item = (String, Instance)> {
        benchmark::edge_cases(seed)
    }
}
