//! Instances on which fast evaluators tend to go wrong.

use crate::{model::Instance, search::Random};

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

const SHAPES: [&str; 8] = [
    "uniform",
    "zeros",
    "mostly-zeros",
    "equal",
    "bottleneck",
    "one-huge",
    "all-or-nothing",
    "heavy-jobs",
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
    let mut up_to = |most: i64| random.up_to(most as u64) as i64;
    let special = (up_to(jobs as i64 - 1) as usize, up_to(machines as i64 - 1) as usize);
    let mut times = Vec::new();
    for job in 0..jobs {
        let heavy = up_to(1) == 1;
        times.extend((0..machines).map(|machine| match shape {
            "uniform" => up_to(longest),
            "zeros" => 0,
            "mostly-zeros" => up_to(longest) * i64::from(up_to(3) == 0),
            "equal" => longest,
            "bottleneck" if machine == special.1 => longest,
            "one-huge" if (job, machine) == special => longest,
            "all-or-nothing" => longest * up_to(1),
            "heavy-jobs" => longest * i64::from(heavy),
            _ => up_to(9),
        }));
    }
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
