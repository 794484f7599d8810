//! The best plain scalar code for a whole search, on each line and objective.
//!
//! The kind of line and the number of machines are constants, times have 32 bits, and the recurrence
//! has no branch.

mod line;
mod makespan;
mod no_wait;
mod sums;

use flowblock::{Instance, Objective};

use super::{lines::Line, search::Sequence};
use line::Stages;

pub fn new(line: Line, instance: &Instance, objective: Objective) -> Box<dyn Sequence> {
    macro_rules! by_line {
        ($($line:ident => $kind:ident, $($machines:literal: $stages:literal),*;)*) => {
            match (line, instance.machines()) {
                (Line::NoWait, _) => no_wait::new(instance, objective),
                $($((Line::$line, $machines) => on::<$stages, { line::$kind }>(instance, objective),)*)*
                other => panic!("no rival is compiled for {other:?}"),
            }
        };
    }
    by_line! {
        Blocking => BLOCKING, 5: 5, 10: 10, 20: 20, 60: 60;
        Weights => BLOCKING, 5: 5, 10: 10, 20: 20;
        LongTimes => BLOCKING, 5: 5, 10: 10, 20: 20;
        Unlimited => UNLIMITED, 5: 5, 10: 10, 20: 20, 60: 60;
        UnlimitedSetups => UNLIMITED_WITH_SETUPS, 5: 5, 10: 10, 20: 20, 60: 60;
        FamilySetups => BLOCKING_WITH_SETUPS, 5: 5, 10: 10, 20: 20;
        ReleaseDates => RELEASE_DATES, 5: 5, 10: 10, 20: 20;
        Mixed => MIXED, 5: 5, 10: 10, 20: 20;
        Finite => FINITE, 5: 9, 10: 19, 20: 39;
    }
}

fn on<const STAGES: usize, const KIND: u8>(
    instance: &Instance,
    objective: Objective,
) -> Box<dyn Sequence> {
    let stages = Stages::<STAGES, KIND>::new(instance);
    match objective {
        Objective::Makespan => Box::new(makespan::HeadsAndTails::new(stages)),
        _ => Box::new(sums::Prefixes::new(stages, instance, objective)),
    }
}
