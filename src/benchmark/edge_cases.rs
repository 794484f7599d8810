//! Instances on which fast evaluators tend to go wrong.

use super::shapes::{SHAPES, shaped_times, values};
use crate::{
    model::{Buffer, Buffers, Instance, Result},
    search::Random,
};

/// Job counts around each lane boundary, with machine counts around each unrolling boundary.
const SIZES: [(usize, usize); 22] = [
    (1, 1),
    (1, 6),
    (2, 1),
    (2, 2),
    (3, 9),
    (4, 3),
    (5, 4),
    (7, 5),
    (8, 1),
    (9, 8),
    (15, 2),
    (16, 7),
    (17, 13),
    (20, 30),
    (31, 4),
    (32, 5),
    (33, 17),
    (40, 60),
    (63, 3),
    (64, 10),
    (65, 2),
    (100, 5),
];

/// Named instances with due dates, the same in every release for a given `seed`, and in the same
/// order; later releases may add more at the end.
///
/// They cover sizes around each lane boundary, times at and just past each width's limit, zeros,
/// equal times, a single bottleneck, one huge time among small ones, and extreme due dates.
pub fn edge_cases(seed: u64) -> impl Iterator<Item = (String, Instance)> {
    let mut random = Random::new(seed);
    let cases = SIZES.into_iter().enumerate().flat_map(|(turn, size)| {
        SHAPES.into_iter().enumerate().map(move |(offset, shape)| (size, shape, turn + offset))
    });
    cases.map(move |((jobs, machines), shape, turn)| {
        let reach = 2 * machines.max(4) as i64 + 6;
        let (limit16, limit32) = (i64::from(i16::MAX) / reach, i64::from(i32::MAX) / reach);
        let vast = i64::MAX / 4 / ((jobs + machines) * jobs.max(machines)) as i64;
        let longest =
            [99, limit16, limit16 + 1, 3 * limit16 / 2, limit32, limit32 + 1, 1_000_000_000, vast]
                [turn % 8];
        let instance = shaped(shape, jobs, machines, longest, &mut random);
        (format!("{shape}-{jobs}x{machines}-{longest}"), instance)
    })
}

fn shaped(
    shape: &str,
    jobs: usize,
    machines: usize,
    longest: i64,
    random: &mut Random,
) -> Instance {
    let times = shaped_times(shape, jobs, machines, longest, random);
    let mut up_to = |most: i64| random.up_to(most as u64) as i64;
    let instance = Instance::from_job_major(jobs, times).expect("the times are in range");
    let due_dates: Vec<i64> = (0..jobs)
        .map(|_| match up_to(15) {
            0 => -up_to(i64::MAX / 4 / jobs as i64),
            1 => i64::MAX,
            2 => -up_to(100),
            _ => up_to(instance.horizon()),
        })
        .collect();
    instance.with_due_dates(&due_dates).expect("the due dates are in range")
}

/// As [`edge_cases`], on other lines than the bare blocking one: with buffers of every kind, setups
/// by job and by family, weights, release dates and ready times, alone and mixed.
///
/// The longest schedule that each could have is short, or at or just past a width's limit.
pub fn line_edge_cases(seed: u64) -> impl Iterator<Item = (String, Instance)> {
    let mut random = Random::new(seed);
    let cases = SIZES.into_iter().enumerate().flat_map(|(turn, size)| {
        LINES.into_iter().enumerate().map(move |(offset, line)| (size, line, turn + offset))
    });
    let small = SIZES.into_iter().enumerate().filter(|(_, (jobs, machines))| jobs * machines < 250);
    let roomy = small.flat_map(|(turn, size)| ROOMY_LINES.map(|line| (size, line, turn)));
    cases.chain(roomy).map(move |((jobs, machines), line, turn)| {
        let span = (jobs + machines - 1) as i64;
        let limit: i64 = [i16::MAX.into(), u16::MAX.into(), i32::MAX.into()][random.below(3)];
        // Setups, and the latest release date or ready time, each take a share of the limit.
        let shares = 1 + ["setups", "dates"].iter().filter(|part| line.contains(**part)).count();
        let at_limit: i64 = limit / span / shares as i64;
        let longest = [3, 99, at_limit, at_limit, at_limit + 1, 2 * at_limit][random.below(6)];
        let shape = SHAPES[if turn % 3 == 0 { 0 } else { random.below(SHAPES.len()) }];
        let bare = shaped(shape, jobs, machines, longest, &mut random);
        // Weights would multiply the most overdue dates out of range.
        let due_dates = Vec::from_iter((0..jobs).map(|job| bare.due(job).max(-(1 << 36))));
        let instance = bare
            .with_due_dates(&due_dates)
            .and_then(|bare| on_line(bare, line, longest, &mut random))
            .expect("the values are in range");
        (format!("{line}-{shape}-{jobs}x{machines}-{longest}"), instance)
    })
}

const LINES: [&str; 12] = [
    "unlimited",
    "finite",
    "mixed",
    "no-wait",
    "blocking+weights",
    "blocking+setups",
    "blocking+dates",
    "unlimited+weights",
    "unlimited+setups+dates",
    "finite+weights+dates",
    "mixed+setups+weights+dates",
    "no-wait+setups+weights+dates",
];

/// Buffers that hold nearly all the jobs, or half. A `late` machine is ready only once they are full.
const ROOMY_LINES: [&str; 3] = ["roomy", "roomy+late", "roomy+setups+weights+dates+late"];

fn on_line(
    mut instance: Instance,
    line: &str,
    longest: i64,
    random: &mut Random,
) -> Result<Instance> {
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let buffers = [0, 1, 2].map(Buffer::Places);
    let mut any_of = |buffers: &[Buffer]| {
        Buffers::Each((1..machines).map(|_| buffers[random.below(buffers.len())]).collect())
    };
    instance = instance.with_buffers(&match line.split('+').next() {
        Some("unlimited") => Buffers::UNLIMITED,
        Some("finite") => any_of(&buffers),
        Some("mixed") => any_of(&[buffers[0], buffers[0], buffers[2], Buffer::Unlimited]),
        Some("roomy") => any_of(
            &[jobs / 2, jobs.saturating_sub(2), jobs - 1, jobs - 1, jobs].map(Buffer::Places),
        ),
        Some("no-wait") => Buffers::NoWait,
        _ => Buffers::BLOCKING,
    })?;
    if line.contains("setups") {
        let count = [jobs, 1, 3][random.below(3)];
        let mut table = || Vec::from_iter((0..count).map(|_| values(count, longest, random)));
        let tables = Vec::from_iter((0..machines).map(|_| table()));
        let families = Vec::from_iter((0..jobs).map(|_| random.below(count)));
        instance = if count == jobs {
            instance.with_setups(&tables)?
        } else {
            instance.with_family_setups(&families, &tables)?
        };
    }
    if line.contains("weights") {
        let limit = i64::from(i32::MAX) / (jobs as i64 * instance.horizon()).max(1);
        let heaviest = [1, 10, limit, 2 * limit + 2][random.below(4)].min(1 << 16);
        instance = instance.with_weights(&values(jobs, heaviest, random))?;
    }
    if line.contains("dates") {
        let latest = longest * [2, jobs / 2, jobs + machines - 1][random.below(3)] as i64;
        let which = random.below(4);
        if which != 0 {
            instance = instance.with_release_dates(&values(jobs, latest, random))?;
        }
        if which < 2 {
            instance = instance.with_ready_times(&values(machines, latest, random))?;
        }
    }
    if line.contains("late") {
        let mut ready_times = vec![0; machines];
        ready_times[machines / 2] = longest * (jobs + machines) as i64;
        instance = instance.with_ready_times(&ready_times)?;
    }
    Ok(instance)
}
