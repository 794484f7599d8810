//! Random times in the shapes that trip evaluators, for the edge cases and for `check`.

use crate::search::Random;

pub const UNIFORM: &str = "uniform";
pub const SHAPES: [&str; 8] = [
    UNIFORM,
    "zeros",
    "mostly-zeros",
    "equal",
    "bottleneck",
    "one-huge",
    "all-or-nothing",
    "heavy-jobs",
];

/// Job by job. Beside a bottleneck or one huge time the others are up to 9, whatever is `longest`.
pub fn shaped_times(
    shape: &str,
    jobs: usize,
    machines: usize,
    longest: i64,
    random: &mut Random,
) -> Vec<i64> {
    let mut up_to = |most: i64| random.up_to(most as u64) as i64;
    let special = (up_to(jobs as i64 - 1) as usize, up_to(machines as i64 - 1) as usize);
    let mut times = Vec::new();
    for job in 0..jobs {
        let heavy = up_to(1) == 1;
        times.extend((0..machines).map(|machine| match shape {
            UNIFORM => up_to(longest),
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
    times
}

/// Numbers up to `most`, of which a quarter are 0 and a quarter are `most`.
pub fn values(count: usize, most: i64, random: &mut Random) -> Vec<i64> {
    let value = |_| match random.below(4) {
        0 => 0,
        1 => most,
        _ => random.up_to(most as u64) as i64,
    };
    (0..count).map(value).collect()
}
