//! Turns a fuzzer's bytes into an instance and into the choices that the comparisons make.

#[path = "../tests/kernels/compare.rs"]
pub mod compare;
#[path = "../tests/kernels/grow.rs"]
pub mod grow;

use compare::{Draw, Kind, Twins};
use flowblock::{Instance, Objective, search::Random};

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
    let objective = Objective::ALL[draw(3)];
    let (most_jobs, most_machines) = ([12, 40, 80][draw(3)], [6, 6, 12, 36][draw(4)]);
    let (jobs, machines) = (1 + draw(most_jobs), 1 + draw(most_machines));
    // The longest time falls on, just past, or well past a width's limit.
    let limit =
        [i64::from(i16::MAX), i64::from(i32::MAX)][draw(2)] / (2 * machines.max(4) as i64 + 6);
    let longest =
        [3, 99, limit, limit + 1, limit * 5 / 4, limit * 3 / 2, 2 * limit, 1 << 40][draw(8)];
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
    check(&instance.expect("the values are in range"), objective, draw);
}

/// Prices one move of each of `kinds` in every way.
pub fn scan(bytes: &[u8], kinds: &[Kind]) {
    with_shop(bytes, |instance, objective, draw| {
        let mut twins = Twins::new(instance, objective, draw);
        kinds.iter().for_each(|&kind| _ = twins.scan(kind, draw));
    });
}
