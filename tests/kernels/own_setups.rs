//! Setups that depend only on the job that comes next, of which one row is kept.

use flowblock::{Instance, Objective, benchmark, reference, search::Random};

use crate::compare::{KINDS, Twins};
use crate::{branch, for_each_case, grow, members, solving};

/// `instance` with the last row of each table of setups for all its rows, if it has several.
fn with_rows_alike(instance: &Instance) -> Option<Instance> {
    let tables = instance.setups().filter(|tables| tables[0].len() > 1)?;
    let tables = Vec::from_iter(tables.iter().map(|rows| vec![&rows[rows.len() - 1]; rows.len()]));
    Some(match instance.families() {
        Some(families) => instance.with_family_setups(families, &tables).unwrap(),
        None => instance.with_setups(&tables).unwrap(),
    })
}

#[test]
fn every_kernel_matches_the_reference_on_every_line() {
    for_each_case(16, |instance, objective, draw| {
        let Some(instance) = &with_rows_alike(instance) else { return };
        let mut twins = Twins::new(instance, objective, draw);
        KINDS.into_iter().for_each(|kind| _ = twins.scan(kind, draw));
        (0..10).for_each(|_| twins.step(draw));
        twins.batch(draw);
        if instance.jobs() <= 17 {
            twins.neighbourhood(draw);
            grow::appender(instance, draw);
            grow::beam(instance, objective, draw);
            members::population(instance, objective, 3, draw);
            branch::brancher(instance, objective, draw);
            solving::solve_any(instance, objective, draw);
        }
    });
}

/// Release dates, which the edge cases mostly have, keep setups from the wavefront.
#[test]
fn makespans_match_the_reference_with_ready_times_and_any_buffers() {
    let mut random = Random::new(17);
    let draw = &mut |count| random.below(count);
    for buffers in ["0", "2", "unlimited", "0,unlimited,1,0", "no-wait"] {
        for (longest, ready) in [(99, 0), (99, 150), (9999, 15_000)] {
            let bare = benchmark::generate(23, 5, 1..=longest, 5, None).unwrap();
            let row = |_| Vec::from_iter((0..23).map(|_| draw(longest as usize) as i64));
            let tables = Vec::from_iter((0..5).map(row).map(|row| vec![row; 23]));
            let line = bare.with_buffers(&buffers.parse().unwrap()).unwrap().with_setups(&tables);
            let instance = line.unwrap().with_ready_times(&[0, ready, 0, 0, 2 * ready]).unwrap();
            let mut twins = Twins::new(&instance, Objective::Makespan, draw);
            (0..30).for_each(|_| twins.step(draw));
            twins.reinsert_all(draw);
            solving::solve_any(&instance, Objective::Makespan, draw);
        }
    }
}

#[test]
fn one_row_stands_for_all_only_where_the_tables_would_be_too_large() {
    let bare = Instance::from_jobs(&[[5], [7], [2]]).unwrap();
    // 4472 squared is the last square within twenty million.
    let row = Vec::from_iter(0..4473);
    let instance = bare.with_family_setups(&[9, 4472, 30], &[[&row]]).unwrap();
    assert_eq!(reference::cost(&instance, Objective::Makespan, &[0, 1, 2]), Ok(14 + 4472 + 30));
    assert_eq!(instance.setups().unwrap(), [[row.clone()]]);
    assert!(bare.with_family_setups(&[0; 3], &[[&row[..4472]]]).is_err());
    let small = bare.with_family_setups(&[0, 1, 1], &[[[3, 4]; 2]]).unwrap();
    assert_eq!(small.setups().unwrap(), [[[3, 4]; 2]]);
}
