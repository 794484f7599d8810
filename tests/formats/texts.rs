//! A text file is a list of instances, and every number in it is used or named.

use flowblock::formats::{Layout, Reader, Shop};

use crate::{DUE, TIMES, detect, typed::*};

const BY_JOB: &str = "5 12 3\n8 2 9\n4 7 7\n11 6 1\n";
const BY_MACHINE: &str = "5 8 4 11\n12 2 7 6\n3 9 7 1\n";
const PAIRS: &str = "0 5 1 12 2 3\n0 8 1 2 2 9\n0 4 1 7 2 7\n0 11 1 6 2 1\n";
const SECOND: &str = "2 3\n6 1 4\n2 9 5\n";
const SECOND_TIMES: [[i64; 3]; 2] = [[6, 1, 4], [2, 9, 5]];

fn both(reader: &Reader, text: &str) -> [Shop; 2] {
    let shops = reader.read(text.as_bytes()).unwrap_or_else(|error| panic!("{text}{error}"));
    let shops: [Shop; 2] = shops.try_into().unwrap_or_else(|all| panic!("{text}{all:?}"));
    assert!(times(&shops[0]) == TIMES && times(&shops[1]) == SECOND_TIMES, "{text}{shops:?}");
    shops
}

#[test]
fn instances_follow_each_other() {
    for text in [
        format!("# week one\n4 3\n{BY_JOB}\n# week two\n{SECOND}"),
        format!("2\n4 3\n{BY_MACHINE}{SECOND}"),
        format!("4\n3\n{BY_JOB}2\n3\n6 1 4\n2 9 5\n"),
        format!("4 3\n{BY_JOB}{SECOND}").replace(' ', ","),
        format!("jobs = 4\nmachines = 3\n{BY_JOB}jobs = 2\nmachines = 3\n6 1 4\n2 9 5\n"),
    ] {
        let shops = both(&Reader::new(), &text);
        assert!(
            shops.iter().all(|it| it.name().is_none() && it.warnings().is_empty()),
            "{shops:?}"
        );
    }
    let two_wide = Reader::new().read(b"3 2\n5 6\n7 8\n9 4\n3 2\n6 5\n8 7\n4 9\n").unwrap();
    assert_eq!(Vec::from_iter(two_wide.iter().map(|shop| times(shop)[2][0])), [9, 4]);
}

#[test]
fn each_instance_has_its_own_name_and_results() {
    let text = format!("Problem 1\n4 3\n{BY_JOB}Makespan: 42\n3 1 2 4\nProblem 2\n{SECOND}33\n");
    let [first, second] = both(&Reader::new(), &text);
    assert_eq!((first.name(), second.name()), (Some("Problem 1"), Some("Problem 2")));
    assert_warns(&first, &["not used: 'Makespan: 42 / 3 1 2 4' in lines 7 to 8"]);
    assert_warns(&second, &["not used: '33' in line 13"]);

    let text = format!("Week one\n4 3\n{PAIRS}+++\ninstance second\n+++\nWeek two\n{SECOND}");
    let [first, second] = both(&Reader::new(), &text);
    assert_eq!((first.name(), second.name()), (Some("Week one"), Some("second")));
}

#[test]
fn a_damaged_instance_does_not_renumber_those_after_it() {
    let short = "2 3\n6 1 4\n2 9\n";
    refused(&Reader::new(), format!("4 3\n{BY_JOB}{short}{SECOND}"), "line 8, column 4: the row");
    refused(&Reader::new(), format!("{short}{SECOND}"), "line 3, column 4: the row is too short");
}

#[test]
fn matrices_without_sizes_are_parted_by_an_empty_line() {
    let reader = Reader::new().layout(Layout::MachineRows);
    both(&reader, &format!("{BY_MACHINE}\n6 2\n1 9\n4 5\n"));
    let alike = reader.read(format!("{BY_MACHINE}\n{BY_MACHINE}").as_bytes()).unwrap();
    assert!(alike.len() == 2 && alike.iter().all(|shop| times(shop) == TIMES));

    let grouped = read_with(&reader, BY_MACHINE.replace("6\n", "6\n\n"));
    assert_eq!(times(&grouped), TIMES);
    assert_warns(&grouped, &["from line 4 on are set apart"]);
    assert_warns(&read_with(&reader, BY_MACHINE.replace('\n', "\n\n")), &[]);
    warned(&format!("{BY_JOB}\n{BY_JOB}").replace(' ', "\t"), "from line 6 on are set apart");
}

#[test]
fn extras_beside_or_under_the_sizes_are_named() {
    for (text, words) in [
        (format!("4 3\n39 36\n{BY_MACHINE}"), "'39 36' in line 2"),
        (format!("4 3 4711\n{BY_JOB}"), "'4711' in line 1"),
        (format!("4 3 39\n{PAIRS}"), "'39' in line 1"),
        (format!("4 3 4711 {BY_MACHINE}"), "'4711' in line 1"),
        (format!("4\n3\n4711\n{BY_JOB}"), "'4711' in line 3"),
        (format!("Seed: 4711\n4 3\n{BY_JOB}"), "'Seed: 4711' in line 1"),
        (format!("n=4\nm=3\nseed=77\n{BY_JOB}"), "'seed=77' in line 3"),
        (format!("4 3\n{PAIRS}LBCmax: 40\n"), "'LBCmax: 40' in line 6"),
        (format!("4 3\n{BY_JOB}\n{BY_JOB}1 1 1\n"), "all in lines 7 to 11"),
        (format!("4 3\n{PAIRS}Reldue\n{}", "-1 30 7 1\n".repeat(4)), "third number"),
    ] {
        assert_eq!(times(&warned(&text, words)), TIMES, "{text}");
    }
    for head in ["4 3 joinery\n", "joinery 4 3\n", "4 3 ", "Taillard 4 3\n4 3\n", "4 3\nTimes:\n"] {
        clean(&format!("{head}{BY_MACHINE}"));
    }
}

#[test]
fn a_list_with_a_number_for_each_job_is_read() {
    let shop = detect(format!("4\n3\n{BY_JOB}30 20 25 18\n99\n"));
    assert_eq!(shop.instance().due_dates().unwrap(), DUE);
    assert_warns(&shop, &["line 7 has a number for each job", "'99' in line 8"]);

    let lists = "Due dates:\n30 20 25 18\nweights = 1 2 3 1\nRelease\n0\n1\n2\n3\n";
    let shop = clean(&format!("4 3\n{BY_MACHINE}{lists}"));
    assert_eq!(shop.instance().due_dates().unwrap(), DUE);
    assert_eq!(shop.instance().weights().unwrap(), [1, 2, 3, 1]);
    assert_eq!(shop.instance().release_dates().unwrap(), [0, 1, 2, 3]);

    for others in ["Completion times\n20 29 36 41\n", "30 20 25 18\n1 5 1 1\n", "3 1 2 4\n"] {
        let shop = warned(&format!("4 3\n{BY_JOB}{others}"), "not used");
        assert_eq!(shop.instance().due_dates(), None);
    }
}

#[test]
fn the_machines_may_come_first() {
    for (sizes, rows, layout) in [
        ("3\n4\n", BY_MACHINE, Layout::MachineRows),
        ("3 4\n", BY_MACHINE, Layout::MachineRows),
        ("3 4\n", BY_JOB, Layout::JobRows),
    ] {
        let text = format!("{sizes}{rows}");
        warned(&text, &format!("if the machines come first, use --layout {layout}"));
        assert_eq!(times(&read_with(&Reader::new().layout(layout), text)), TIMES);
    }
    clean(&format!("3 4\n{PAIRS}"));
}

#[test]
fn rows_may_be_named_lists() {
    for rows in [
        "row1=5,8,4,11\nrow2=12,2,7,6\nrow3=3,9,7,1\n",
        "row1=5 8 4 11\nrow2=12 2 7 6\nrow3=3 9 7 1\n",
        "a: 5, 12, 3;\nb: 8, 2, 9;\nc: 4, 7, 7;\nd: 11, 6, 1;\n",
    ] {
        clean(&format!("n=4\nm=3\n{rows}"));
    }
    warned(&format!("n=5\nm=3\n{}", plain()), "the sizes at line 1 are 5 jobs on 3 machines");
    assert_eq!(times(&detect("n=3\nm=2\n7,8\n6,1\n4,4\n")), [[7, 8], [6, 1], [4, 4]]);
    let shop = clean(&by_job("Job,Saw,Drill,Paint", "Lot:{n},{a},{b},{c}"));
    assert_eq!(shop.job_name(0), "Lot:1");
}

#[test]
fn a_message_names_a_cause_that_fits_the_numbers() {
    for (text, words) in [
        (
            "4 3\n39 36\n5 8 4 11\n12 2 7\n3 9 7 1\n".into(),
            "line 4, column 7: the row is too short",
        ),
        ("4 3 4711\n5 8 4 11\n12 2 7\n3 9 7 1\n".into(), "line 3, column 7: the row is too short"),
        ("4 3\n5 12 3\n8 2\n4 7 7\n11 6 1\n124\n".into(), "line 3, column 4: the row is too short"),
        (format!("4 3\n{BY_JOB}9 9 9\n"), "line 6, column 1: read as one row per job"),
        (format!("n=5\nm=3\n{BY_MACHINE}"), "expected 5 times, found 4"),
        (format!("4 3 39\n{BY_JOB}"), "the sizes and other numbers"),
        (format!("4 3 {}", BY_JOB.replace('\n', " ")), "a line of its own"),
        ("4 3\n5 12 3 8 2\n9 4 7 7 11\n6 1\n".into(), "a line of its own"),
        ("{\"times\": [[5]], \"due_dates\": [NaN]}".into(), "NaN is no number in JSON; write null"),
        ("[[5, -Infinity]]".into(), "Infinity is no number"),
    ] {
        refused(&Reader::new(), text, words);
    }
}

#[test]
fn a_diagonal_of_setups_is_named() {
    warned("2 2\n0 1 1 1\n0 1 1 1\nSSD\nM0\n0 0\n0 0\nM1\n0 0\n0 50\n", "such as 50, is not used");
    warned("2\n1\n5\n6\n9 1\n2 9\n", "diagonal");
}
