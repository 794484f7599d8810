//! The other kinds of line, as generated variants of a blocking instance.

use flowblock::{Buffer, Buffers, Instance, Objective, search::Random};

/// The longest setup of Ruiz, Maroto and Alcaraz's SDST50 set.
const LONGEST_SETUP: usize = 49;
const FAMILIES: usize = 20;
const HEAVIEST: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Line {
    Blocking,
    Unlimited,
    NoWait,
    /// One place after each machine.
    Finite,
    /// Blocking and unlimited buffers by turns.
    Mixed,
    JobSetups,
    /// Setups by job, with unlimited buffers.
    UnlimitedSetups,
    FamilySetups,
    Weights,
    /// Spread evenly over the time that the first machine needs for all jobs.
    ReleaseDates,
    /// Blocking, with times that need 32-bit lanes.
    LongTimes,
}

impl Line {
    pub const OTHERS: [Self; 8] = [
        Self::Unlimited,
        Self::NoWait,
        Self::Finite,
        Self::Mixed,
        Self::JobSetups,
        Self::FamilySetups,
        Self::Weights,
        Self::ReleaseDates,
    ];

    pub fn flowtime(self) -> Objective {
        if self == Self::Weights { Objective::WeightedFlowtime } else { Objective::Flowtime }
    }

    pub fn of(self, instance: &Instance) -> flowblock::Result<Instance> {
        let (jobs, machines, mut random) = (instance.jobs(), instance.machines(), Random::new(4));
        let mut values = |count: usize, least: usize, most: usize| {
            Vec::from_iter((0..count).map(|_| (least + random.below(most - least + 1)) as i64))
        };
        let mut setups = |count: usize| {
            let mut table = || Vec::from_iter((0..count).map(|_| values(count, 1, LONGEST_SETUP)));
            Vec::from_iter((0..machines).map(|_| table()))
        };
        let by_turns = [Buffer::Places(0), Buffer::Unlimited].into_iter().cycle();
        match self {
            Self::Blocking => Ok(instance.clone()),
            Self::Unlimited => instance.with_buffers(&Buffers::UNLIMITED),
            Self::NoWait => instance.with_buffers(&Buffers::NoWait),
            Self::Finite => instance.with_buffers(&Buffers::All(Buffer::Places(1))),
            Self::Mixed => {
                instance.with_buffers(&Buffers::Each(by_turns.take(machines - 1).collect()))
            }
            Self::JobSetups => instance.with_setups(&setups(jobs)),
            Self::UnlimitedSetups => {
                Self::JobSetups.of(instance)?.with_buffers(&Buffers::UNLIMITED)
            }
            Self::LongTimes => {
                let longer = |times: &[i64]| Vec::from_iter(times.iter().map(|time| time * 1000));
                let rows = (0..jobs).map(|job| longer(instance.job_times(job).unwrap()));
                Instance::from_jobs(&Vec::from_iter(rows))
            }
            Self::FamilySetups => {
                let families = Vec::from_iter((0..jobs).map(|job| job % FAMILIES));
                instance.with_family_setups(&families, &setups(FAMILIES))
            }
            Self::Weights => instance.with_weights(&values(jobs, 1, HEAVIEST)),
            Self::ReleaseDates => {
                let load: i64 = instance.machine_times(0).unwrap().iter().sum();
                instance.with_release_dates(&values(jobs, 0, load as usize))
            }
        }
    }
}
