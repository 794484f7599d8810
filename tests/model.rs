//! The model and the built-in instances, against values worked out elsewhere.

use flowblock::benchmark::{self, Table};
use flowblock::{Buffers, Error, Instance, Objective, Schedule, reference};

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
        ["ta000", "ta151", "ta001:5"].iter().all(|name| benchmark::by_name(name).unwrap().is_err())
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
fn the_instances_that_rc15_adds_are_the_first_machines_of_taillard_s() {
    for (first, source, machines) in [(121, 91, 5), (131, 111, 5), (141, 111, 10)] {
        for offset in 0..10 {
            let whole = benchmark::taillard(source + offset).unwrap();
            let rows = Vec::from_iter((0..machines).map(|it| whole.machine_times(it).unwrap()));
            assert_eq!(benchmark::taillard(first + offset), Instance::from_machines(&rows));
        }
    }
    assert!(benchmark::by_name("ta150:4").unwrap().unwrap().due_dates().is_some());
}

#[test]
fn the_instances_that_rc15_adds_have_only_its_blocking_flowtime() {
    for (number, value) in [(121, 1077132), (135, 6374245), (150, 7637538)] {
        let instance = benchmark::taillard(number).unwrap();
        let values = [Table::Best, Table::Rc15, Table::Km12, Table::Optimal]
            .map(|table| benchmark::published(&instance, Objective::Flowtime, table));
        assert_eq!(values, [Some(value), Some(value), None, None]);
        assert_eq!(benchmark::published(&instance, Objective::Makespan, Table::Best), None);
        let unlimited = instance.with_buffers(&flowblock::Buffers::UNLIMITED).unwrap();
        assert_eq!(benchmark::published(&unlimited, Objective::Flowtime, Table::Best), None);
    }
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

#[test]
fn each_kind_of_line_has_the_timetable_worked_out_by_hand() {
    let bare = Instance::from_jobs(&[[1, 9], [1, 1], [1, 1], [9, 1]]).unwrap();
    let buffered = |spec: &str| bare.with_buffers(&spec.parse().unwrap()).unwrap();
    let changeovers = [[[0, 2], [5, 0]], [[1, 3], [4, 0]]];
    for (instance, starts) in [
        (buffered("0"), [0, 1, 1, 10, 10, 11, 11, 20]),
        (buffered("1"), [0, 1, 1, 10, 2, 11, 10, 19]),
        (buffered("2"), [0, 1, 1, 10, 2, 11, 3, 12]),
        (buffered("unlimited"), [0, 1, 1, 10, 2, 11, 3, 12]),
        (buffered("no-wait"), [0, 1, 9, 10, 10, 11, 11, 20]),
        (bare.with_release_dates(&[2, 0, 15, 0]).unwrap(), [2, 3, 3, 12, 15, 16, 16, 25]),
        (bare.with_ready_times(&[1, 4]).unwrap(), [1, 4, 4, 13, 13, 14, 14, 23]),
        (
            bare.with_family_setups(&[0, 0, 1, 0], &changeovers).unwrap(),
            [0, 1, 1, 11, 13, 15, 20, 29],
        ),
    ] {
        let schedule = Schedule::new(&instance, &[0, 1, 2, 3]).unwrap();
        assert_eq!(Vec::from_iter(schedule.operations().map(|it| it.start)), starts);
        let departures = reference::departures(&instance, &[0, 1, 2, 3]).unwrap();
        assert!(schedule.operations().map(|it| it.departure).eq(departures[1..].concat()));
    }
}

#[test]
fn each_objective_has_the_value_worked_out_by_hand() {
    let instance = Instance::from_jobs(&[[2, 3], [4, 1]])
        .and_then(|it| it.with_release_dates(&[1, 5]))
        .and_then(|it| it.with_due_dates(&[4, 7]))
        .and_then(|it| it.with_weights(&[10, 100]))
        .unwrap();
    // The jobs end at 6 and 10.
    for (&objective, value) in Objective::ALL.iter().zip([10, 5, 10, 550, 320]) {
        assert_eq!(reference::cost(&instance, objective, &[0, 1]), Ok(value));
        assert_eq!(Schedule::new(&instance, &[0, 1]).unwrap().cost(objective), Ok(value));
    }
}

#[test]
fn a_bad_line_is_refused_with_its_cause() {
    let instance = Instance::from_jobs(&[[1, 1], [1, 1]]).unwrap();
    let (huge, table) = (i64::MAX / 2, [[0, 1], [1, 0]]);
    let long = Instance::from_jobs(&vec![[1; 3]; 10_000]).unwrap();
    for (result, cause) in [
        (instance.with_buffers(&"1,2".parse().unwrap()), "expected 1 buffers"),
        (long.with_buffers(&"5000".parse().unwrap()), "make the large buffers unlimited"),
        (instance.with_weights(&[1]), "expected 2 weights"),
        (instance.with_weights(&[1, -1]), "job 1 is negative"),
        (instance.with_release_dates(&[-1, 0]), "job 0 is negative"),
        (instance.with_ready_times(&[0, -1]), "machine 1 is negative"),
        (instance.with_setups(&[table]), "expected 2 setup tables"),
        (instance.with_setups(&[[[0; 3]; 2]; 2]), "expected 2 setups in each row"),
        (instance.with_setups(&[table, [[0, -1], [0, 0]]]), "from 0 to 1 on machine 1"),
        (instance.with_family_setups(&[0, 2], &[table; 2]), "family 2 is out of range"),
        (instance.with_weights(&[huge, huge]), "overflow"),
        (instance.with_release_dates(&[i64::MAX, 0]), "overflow"),
        (instance.with_ready_times(&[0, huge]), "overflow"),
        (instance.with_setups(&[[[huge; 2]; 2]; 2]), "overflow"),
        (instance.with_due_dates(&[-huge, 0]).unwrap().with_weights(&[3, 1]), "overflow"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for spec in ["", "-1", "1,no-wait", "many"] {
        assert!(matches!(spec.parse::<Buffers>(), Err(Error::InvalidValue { .. })), "{spec}");
    }
}

#[test]
fn values_that_change_nothing_leave_an_instance_as_it_was() {
    let instance = Instance::from_jobs(&[[1, 2, 3], [3, 2, 1]]).unwrap();
    let same = instance
        .with_buffers(&"0,0".parse().unwrap())
        .and_then(|it| it.with_weights(&[1, 1]))
        .and_then(|it| it.with_release_dates(&[0, 0]))
        .and_then(|it| it.with_ready_times(&[0, 0, 0]))
        .and_then(|it| it.with_setups(&[[[0; 2]; 2]; 3]));
    assert_eq!(same, Ok(instance));
}

#[test]
fn the_edge_cases_stay_the_same() {
    for (seed, expected) in [(0, 2210977761589835752), (1, 15424385704523545187)] {
        let mut hash = 0u64;
        for (name, instance) in benchmark::edge_cases(seed).take(176) {
            let times = (0..instance.jobs()).flat_map(|job| instance.job_times(job).unwrap());
            let numbers = times.chain(instance.due_dates().unwrap()).copied();
            for value in name.bytes().map(i64::from).chain(numbers) {
                hash = (hash ^ value as u64).wrapping_mul(0x0100_0000_01b3);
            }
        }
        assert_eq!(hash, expected);
    }
}

#[test]
fn published_makespans_are_no_lower_bounds() {
    for (number, value) in [(81, 6171), (85, 6285), (86, 6329), (88, 6357)] {
        let instance = benchmark::taillard(number).unwrap();
        let unlimited = instance.with_buffers(&flowblock::Buffers::UNLIMITED).unwrap();
        assert_eq!(benchmark::published(&unlimited, Objective::Makespan, Table::Best), Some(value));
    }
}
