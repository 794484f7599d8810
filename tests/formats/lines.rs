//! Buffers, setups, weights, release dates and ready times in files.

use flowblock::formats::{Layout, Reader, Unit, check_size, write};
use flowblock::{Buffer, Buffers, Instance};

use crate::{TIMES, detect, fixture, typed::*};

#[test]
fn a_version_2_instance_opens_whole() {
    let shop = detect(fixture("shop-v2.json"));
    let instance = shop.instance();
    assert_eq!(times(&shop), TIMES.map(|row| row.map(|time| 10 * time)));
    assert_eq!((instance.due_dates().unwrap()[0], shop.has_due_date(1)), (300, false));
    assert_eq!(instance.release_dates().unwrap(), [0, 25, 0, 60]);
    assert_eq!(instance.ready_times().unwrap(), [0, 0, 200]);
    assert_eq!(instance.weights().unwrap(), [1, 3, 0, 2]);
    assert_eq!(instance.buffers(), &Buffers::Each(vec![Buffer::Places(2), Buffer::Unlimited]));
    assert_eq!(instance.families().unwrap(), [0, 1, 0, 1]);
    assert_eq!(instance.setups().unwrap()[2], [[10, 50], [60, 10]]);
    assert_eq!((shop.unit(), shop.plan_start()), (Some(Unit::Minute), Some("2026-03-02 08:00")));
    assert!(shop.warnings().is_empty());
    assert_eq!(detect(write(&shop, Layout::Json).unwrap()), shop);
}

#[test]
fn only_a_bare_line_is_written_as_version_1() {
    let bare = Instance::from_jobs(&TIMES).unwrap();
    for (instance, version) in [
        (bare.with_due_dates(&[9; 4]), 1),
        (bare.with_buffers(&Buffers::NoWait), 2),
        (bare.with_weights(&[2; 4]), 2),
        (bare.with_release_dates(&[2; 4]), 2),
        (bare.with_ready_times(&[2; 3]), 2),
        (bare.with_setups(&[[[1; 4]; 4]; 3]), 2),
    ] {
        let text = write(&instance.unwrap().into(), Layout::Json).unwrap();
        assert!(text.contains(&format!("\"version\": {version},")), "{text}");
    }
}

#[test]
fn a_faulty_line_is_refused_at_its_place() {
    for (good, bad, words) in [
        ("[1, 2, 1, 2]", "[0, 1, 0, 1]", "line 13, column 16: expected a family from 1 to 2"),
        ("[1, 3, 0, 2]", "[1, 3.5, 0, 2]", "line 9, column 18: the weight '3.5'"),
        ("[1, 3, 0, 2]", "[1, 3]", "expected 4 weights, found 2"),
        ("2.5", "-2.5", "line 8, column 24: the release date '-2.5' is negative"),
        ("[2, \"unlimited\"]", "[2, \"no-wait\"]", "line 11, column 14: invalid buffer"),
        ("[2, \"unlimited\"]", "[2]", "expected 2 buffers"),
        ("[6, 1]", "[6]", "expected 2 setups in each row"),
    ] {
        refused(&Reader::new(), fixture("shop-v2.json").replace(good, bad), words);
    }
}

#[test]
fn setups_follow_the_times_with_or_without_captions() {
    let tables = [[[0, 10], [20, 0]], [[0, 5], [40, 0]]];
    let expected =
        Instance::from_jobs(&[[50, 60], [70, 80]]).unwrap().with_setups(&tables).unwrap();
    for text in [
        "2 2\n0 5 1 6\n0 7 1 8\nSSD\nM0\n0 1\n2 0\nM1\n0 0.5\n4 0\n",
        "2 2\n2 5 1 6\n2 7 1 8\nSSD\nM1\n0 0.5\n4 0\nM2\n0 1\n2 0\n",
        "2\n2\n5 6\n7 8\n0 1\n2 0\n0 0.5\n4 0\n",
    ] {
        assert_eq!(detect(text).instance(), &expected, "{text}");
    }
    refused(
        &Reader::new(),
        "2 2\n0 5 1 6\n0 7 1 8\nSSD\nM0\n0 1\n2 0\n",
        "line 7, column 1: the setups end",
    );
    refused(
        &Reader::new(),
        "2\n3\n5 6 1\n7 8 1\n0 1\n2 0\n",
        "line 5, column 1: 2 more rows follow",
    );
}

#[test]
fn a_layout_names_what_it_leaves_out() {
    let shop = detect(fixture("shop-v2.json"));
    let lost = |layout: Layout| layout.omissions(&shop).join(", ").replace("the ", "");
    assert_eq!(lost(Layout::Json), "");
    assert_eq!(lost(Layout::Csv), "buffers, ready times, setups, families, plan's start");
    assert_eq!(lost(Layout::Reldue), "buffers, ready times, families, unit, plan's start");
    assert!(lost(Layout::Taillard).starts_with("due dates, release dates, weights, buffers"));
}

#[test]
fn a_sheet_has_no_column_for_due_dates_that_are_all_missing() {
    let shop = detect(r#"{"times": [[5, 9]], "due_dates": [null], "job_names": ["Door"]}"#);
    assert_eq!(write(&shop, Layout::Csv).unwrap(), "job,M1,M2\nDoor,5,9\n");
    assert_eq!(Layout::Csv.omissions(&shop), ["the due dates"]);
    assert_eq!(Layout::Tsv.omissions(&shop), ["the due dates"]);
    assert!(Layout::Json.omissions(&shop).is_empty());
}

#[test]
fn sizes_can_be_checked_against_the_readers_limits() {
    assert!(check_size(1_000_000, 20, 1000).is_ok());
    for (jobs, machines, setup_rows) in
        [(1_000_001, 1, 0), (1, 10_001, 0), (1001, 20, 1001), (0, 1, 0)]
    {
        assert!(check_size(jobs, machines, setup_rows).is_err());
    }
}
