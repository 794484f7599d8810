//! Turns a fuzzer's bytes into an instance and into the choices that the comparisons make.

#[path = "../tests/kernels/branch.rs"]
pub mod branch;
#[path = "../tests/kernels/compare.rs"]
pub mod compare;
#[path = "../tests/kernels/grow.rs"]
pub mod grow;
#[path = "../tests/kernels/members.rs"]
pub mod members;
#[path = "../tests/kernels/solving.rs"]
pub mod solving;

use std::ops::RangeInclusive;

use compare::{Draw, Kind, Twins};
use flowblock::{Buffer, Buffers, Error, Instance, Objective, Result, search::Random};

/// For how many inputs in a thousand an instance has so many jobs, and up to so many machines.
const SIZES: [(usize, RangeInclusive<usize>, usize); 7] = [
    (917, 1..=7, 5),
    (20, 1..=5, 36),
    (48, 1..=20, 7),
    (8, 1..=40, 12),
    (1, 1..=80, 36),
    // Enough for the wavefront's tiles of two parts.
    (3, 26..=56, 28),
    // Scans with unlimited buffers have another bound from here on.
    (2, 127..=134, 4),
];
/// The one that is left has about the most jobs for which a no-wait line keeps a table of gaps.
const JOBS_AROUND_THE_GAP_TABLE: usize = 1023;

/// Calls `check` with an instance of at most `most_jobs`, an objective and further choices, all read
/// from `bytes`. The first few bytes choose the objective, the line and its features.
pub fn with_shop(bytes: &[u8], most_jobs: usize, check: impl FnOnce(&Instance, Objective, Draw)) {
    // Once the bytes run out, a generator seeded by them goes on, so short inputs reach large sizes.
    let mut random = Random::new(
        bytes.iter().fold(0, |hash: u64, &byte| hash.wrapping_mul(131).wrapping_add(byte.into())),
    );
    // It also draws the class of size. Were that a byte, the fuzzer would settle on large instances,
    // which cover more code but are a thousand times slower.
    let mut rank = random.below(1000);
    let size = SIZES
        .into_iter()
        .find(|(share, ..)| rank.checked_sub(*share).map(|it| rank = it).is_none());
    // Setups that are the same after any family are stored apart, and too rare by chance.
    let are_rows_alike = bytes.len().is_multiple_of(5);
    let mut bytes = bytes.iter();
    let draw = &mut |count: usize| match bytes.next() {
        Some(&byte) => usize::from(byte) % count,
        None => random.below(count),
    };
    let (objective, line, features) = (Objective::ALL[draw(5)], draw(10), draw(256));
    let (jobs, machines, line) = match size {
        Some((_, jobs, machines)) => (*jobs.start() + draw(jobs.count()), 1 + draw(machines), line),
        None => (JOBS_AROUND_THE_GAP_TABLE + draw(4), 1 + draw(3), NO_WAIT),
    };
    let jobs = jobs.min(most_jobs);
    // The longest time falls on, just past, or well past a width's limit: that of relative rows,
    // or that of whole schedules, which setups and dates may share.
    let limit = match draw(4) {
        0 | 1 => [i64::from(i16::MAX), i32::MAX.into()][draw(2)] / (2 * machines.max(4) as i64 + 6),
        _ => {
            [i64::from(i16::MAX), u16::MAX.into(), i32::MAX.into()][draw(3)]
                / ((jobs + machines - 1) * (1 + draw(3))) as i64
        }
    };
    let longest =
        [3, 99, limit, limit + 1, limit * 5 / 4, limit * 3 / 2, 2 * limit, 1 << 36][draw(8)];
    let levels = [1, 1, 3, 255][draw(4)];
    let share_alike = draw(4);
    let mut rows: Vec<Vec<i64>> = Vec::new();
    for _ in 0..jobs {
        let alike = (draw(3) < share_alike).then(|| draw(levels + 1));
        let mut time =
            || longest * alike.unwrap_or_else(|| draw(levels + 1)) as i64 / levels as i64;
        rows.push((0..machines).map(|_| time()).collect());
    }
    let span = longest * (jobs + machines) as i64;
    let due_dates: Vec<i64> = (0..jobs).map(|_| span * (draw(256) as i64 - 20) / 256).collect();
    let instance = Instance::from_jobs(&rows).and_then(|it| it.with_due_dates(&due_dates));
    let instance = instance
        .and_then(|it| it.with_buffers(&buffers(line, jobs, machines, draw)))
        .and_then(|it| with_features(it, features, are_rows_alike, longest, draw));
    // The longest times with the most jobs and the heaviest weights are rightly refused.
    if instance != Err(Error::Overflow) {
        check(&instance.expect("the values are valid"), objective, draw);
    }
}

const NO_WAIT: usize = 5;

fn buffers(line: usize, jobs: usize, machines: usize, draw: Draw) -> Buffers {
    let mut any_of = |buffers: &[Buffer]| {
        Buffers::Each((1..machines).map(|_| buffers[draw(buffers.len())]).collect())
    };
    match line {
        0..3 => Buffers::BLOCKING,
        3 | 4 => Buffers::UNLIMITED,
        NO_WAIT => Buffers::NoWait,
        6 => any_of(&[0, 1, 3].map(Buffer::Places)),
        7 => any_of(&[Buffer::Places(0), Buffer::Places(1), Buffer::Places(9), Buffer::Unlimited]),
        8 => any_of(&[jobs.saturating_sub(2), jobs - 1, jobs].map(Buffer::Places)),
        _ => any_of(&[0, 9, jobs / 2, jobs - 1].map(Buffer::Places)),
    }
}

/// Gives `instance` each feature whose two bits in `features` are both set.
fn with_features(
    mut instance: Instance,
    features: usize,
    are_rows_alike: bool,
    longest: i64,
    draw: Draw,
) -> Result<Instance> {
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let [has_setups, has_weights, has_release_dates, has_ready_times] =
        [0, 2, 4, 6].map(|bit| features >> bit & 3 == 3);
    let values = |count: usize, most: i64, draw: Draw| {
        Vec::from_iter((0..count).map(|_| most * draw(8) as i64 / 7))
    };
    if has_setups {
        let count = 1 + draw(jobs.min(6));
        let mut table = || Vec::from_iter((0..count).map(|_| values(count, longest, draw)));
        let mut tables = Vec::from_iter((0..machines).map(|_| table()));
        if are_rows_alike {
            tables.iter_mut().for_each(|table| *table = vec![table[0].clone(); count]);
        }
        instance = instance
            .with_family_setups(&Vec::from_iter((0..jobs).map(|_| draw(count))), &tables)?;
    }
    if has_weights {
        instance = instance.with_weights(&values(jobs, [1, 7, 100, 2000][draw(4)], draw))?;
    }
    let latest = longest * [1, jobs / 2, jobs + machines - 1][draw(3)] as i64;
    if has_release_dates {
        instance = instance.with_release_dates(&values(jobs, latest, draw))?;
    }
    if has_ready_times {
        instance = instance.with_ready_times(&values(machines, latest, draw))?;
    }
    Ok(instance)
}

/// Prices one move of each of `kinds` in every way.
pub fn scan(bytes: &[u8], kinds: &[Kind]) {
    with_shop(bytes, usize::MAX, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        kinds.iter().for_each(|&kind| _ = twins.scan(kind, draw));
    });
}
