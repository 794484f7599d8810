//! The model and the built-in instances, against values worked out elsewhere.

use flowblock::benchmark::{self, Table};
use flowblock::{Instance, Objective, Schedule, reference};

#[test]
fn built_in_instances_have_their_known_values() {
    for (name, values) in
        [("ta001:3", [20209, 7135, 1721]), ("TA111:3", [11021076, 4721643, 43123])]
    {
        let instance = benchmark::by_name(name).unwrap().unwrap();
        let order = Vec::from_iter(0..instance.jobs());
        for (&objective, value) in Objective::ALL.iter().zip(values) {
            assert_eq!(reference::cost(&instance, objective, &order), Ok(value));
            assert_eq!(Schedule::new(&instance, &order).unwrap().cost(objective), Ok(value));
        }
    }
    let instance = benchmark::taillard_with_due_dates(1, 3).unwrap();
    assert_eq!(instance.due_dates().unwrap()[..5], [528, 419, 871, 562, 982]);
    assert!(benchmark::by_name("table.csv").is_none() && benchmark::by_name("t\u{e4}1").is_none());
    assert!(
        ["ta000", "ta121", "ta001:5"].iter().all(|name| benchmark::by_name(name).unwrap().is_err())
    );
}

#[test]
fn published_values_are_found_by_the_times() {
    let instance = benchmark::taillard(111).unwrap();
    assert_eq!(benchmark::published(&instance, Objective::Flowtime, Table::Best), Some(8733885));
    assert_eq!(benchmark::published(&instance, Objective::Flowtime, Table::Km12), Some(8983587));
    assert_eq!(benchmark::published(&instance, Objective::Makespan, Table::Best), Some(35321));
    let stranger = benchmark::generate(20, 5, 1..=99, 1, None).unwrap();
    assert_eq!(benchmark::published(&stranger, Objective::Flowtime, Table::Best), None);
}

#[test]
fn the_three_job_example_of_rc15_follows_its_equations() {
    let instance = Instance::from_jobs(&[[2, 3, 4], [3, 2, 4], [4, 3, 2]]).unwrap();
    let flowtimes = [[0, 1, 2], [1, 0, 2], [2, 0, 1]]
        .map(|it| reference::cost(&instance, Objective::Flowtime, &it));
    assert_eq!(flowtimes, [Ok(37), Ok(37), Ok(41)]);
}

#[test]
fn schedules_are_feasible_and_as_early_as_possible() {
    for (name, instance) in benchmark::edge_cases(1) {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let operations: Vec<_> =
            Schedule::new(&instance, &Vec::from_iter(0..jobs)).unwrap().operations().collect();
        assert_eq!(operations.len(), jobs * machines);
        for (at, it) in operations.iter().enumerate() {
            let freed = |machine: usize| {
                if it.job == 0 {
                    0
                } else {
                    operations[(it.job - 1) * machines + machine].departure
                }
            };
            let arrives = if it.machine == 0 { freed(0) } else { operations[at - 1].departure };
            let may_leave = if it.machine + 1 < machines { freed(it.machine + 1) } else { 0 };
            assert!(it.start == arrives && it.start >= freed(it.machine), "{name}");
            assert_eq!(
                it.completion - it.start,
                instance.job_times(it.job).unwrap()[it.machine],
                "{name}"
            );
            assert_eq!(it.departure, it.completion.max(may_leave), "{name}");
        }
    }
}
