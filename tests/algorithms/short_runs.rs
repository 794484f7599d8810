//! The default solver when it has little time, on instances that do not suit a beam.

use flowblock::search::{Options, Random};
use flowblock::{Buffers, Instance, Objective};

use crate::checked;

fn draw(random: &mut Random, count: usize, below: usize) -> Vec<i64> {
    Vec::from_iter((0..count).map(|_| random.below(below) as i64))
}

/// A line with unlimited buffers, on which all the times of a job are close to each other.
fn correlated(random: &mut Random, jobs: usize, machines: usize) -> Instance {
    let row = |least: i64| Vec::from_iter(draw(random, machines, 10).iter().map(|it| least + it));
    let rows = Vec::from_iter(draw(&mut Random::new(2), jobs, 90).into_iter().map(row));
    Instance::from_jobs(&rows).unwrap().with_buffers(&Buffers::UNLIMITED).unwrap()
}

fn hard_cases() -> [Instance; 2] {
    let random = &mut Random::new(1);
    let families = Vec::from_iter(draw(random, 1500, 12).iter().map(|&family| family as usize));
    let mut changeovers = |from: usize| {
        let times = draw(random, 12, 40).into_iter().enumerate();
        Vec::from_iter(times.map(|(to, time)| if to == from { 0 } else { 20 + time }))
    };
    let tables = [(); 3].map(|()| Vec::from_iter((0..12).map(&mut changeovers)));
    [
        correlated(random, 1500, 3).with_family_setups(&families, &tables).unwrap(),
        correlated(random, 1000, 20).with_release_dates(&draw(random, 1000, 65_000)).unwrap(),
    ]
}

#[test]
fn auto_is_never_far_behind_a_quick_construction() {
    for instance in hard_cases() {
        let value = |name: &str, options| {
            checked(&instance, &name.parse().unwrap(), Objective::Flowtime, options).value()
        };
        let auto = value("auto", Options::new().iterations(100));
        let rival = value("neh-wpt", Options::new());
        assert!(100 * auto <= 101 * rival, "{auto} against {rival}");
    }
}
