//! Turns a fuzzer's bytes into an instance and into the choices that the comparisons make.

#[path = "../tests/kernels/branch.rs"]
pub mod branch;
#[path = "../tests/kernels/compare.rs"]
pub mod compare;
#[path = "../tests/kernels/grow.rs"]
pub mod grow;

use compare::{Draw, Kind, Twins};
use flowblock::{Buffer, Buffers, Instance, Objective, Result, search::Random};

/// Calls `check` with an instance, an objective and further choices, all read from `bytes`.
pub fn with_shop(bytes: &[u8], check: impl FnOnce(&Instance, Objective, Draw)) {
    // Once the bytes run out, a generator seeded by them goes on, so short inputs reach large sizes.
    let mut random = Random::new(
        bytes.iter().fold(0, |hash: u64, &byte| hash.wrapping_mul(131).wrapping_add(byte.into())),
    );
    let mut bytes = bytes.iter();
    let draw = &mut |count: usize| match bytes.next() {
        Some(&byte) => usize::from(byte) % count,
        None => random.below(count),
    };
    let objective = Objective::ALL[draw(5)];
    let (most_jobs, most_machines) = ([12, 40, 80][draw(3)], [6, 6, 12, 36][draw(4)]);
    let (jobs, machines) = (1 + draw(most_jobs), 1 + draw(most_machines));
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
    let instance =
        instance.and_then(|it| if draw(3) == 0 { Ok(it) } else { on_line(it, longest, draw) });
    check(&instance.expect("the values are in range"), objective, draw);
}

/// Gives `instance` buffers, and each of the other features a third of the time.
fn on_line(mut instance: Instance, longest: i64, draw: Draw) -> Result<Instance> {
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let buffers = [Buffer::Places(0), Buffer::Places(1), Buffer::Places(3), Buffer::Unlimited];
    instance = instance.with_buffers(&match draw(6) {
        0 | 1 => Buffers::BLOCKING,
        2 => Buffers::UNLIMITED,
        3 => Buffers::NoWait,
        kinds => Buffers::Each((1..machines).map(|_| buffers[draw(kinds - 1)]).collect()),
    })?;
    let values = |count: usize, most: i64, draw: Draw| {
        Vec::from_iter((0..count).map(|_| most * draw(8) as i64 / 7))
    };
    if draw(3) == 0 {
        let count = 1 + draw(jobs.min(6));
        let mut table = || Vec::from_iter((0..count).map(|_| values(count, longest, draw)));
        let tables = Vec::from_iter((0..machines).map(|_| table()));
        instance = instance
            .with_family_setups(&Vec::from_iter((0..jobs).map(|_| draw(count))), &tables)?;
    }
    if draw(3) == 0 {
        instance = instance.with_weights(&values(jobs, [1, 7, 100, 2000][draw(4)], draw))?;
    }
    let latest = longest * [1, jobs / 2, jobs + machines - 1][draw(3)] as i64;
    if draw(3) == 0 {
        instance = instance.with_release_dates(&values(jobs, latest, draw))?;
    }
    if draw(3) == 0 {
        instance = instance.with_ready_times(&values(machines, latest, draw))?;
    }
    Ok(instance)
}

/// Prices one move of each of `kinds` in every way.
pub fn scan(bytes: &[u8], kinds: &[Kind]) {
    with_shop(bytes, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        kinds.iter().for_each(|&kind| _ = twins.scan(kind, draw));
    });
}
