//! What the command line says of a planner's sheet, and remembers of it.

use serde_json::json;

use crate::{Desk, assert_says, fields};

#[test]
fn numbers_that_could_be_the_sheets_own_ids_get_a_warning() {
    let desk = Desk::new();
    desk.write("ids.csv", "id,saw,paint\n3,5,2\n1,3,6\n2,4,4\n");
    let read = |line: &str| {
        let (solution, told) = desk.json_and_messages(line);
        (solution["sequence"].clone(), told.contains("--jobs-by"))
    };
    assert_eq!(read("eval ids.csv --sequence 1,2,3"), (json!([1, 2, 3]), true));
    assert_eq!(read("eval ids.csv --sequence 1,2,3 --jobs-by number"), (json!([1, 2, 3]), false));
    assert_eq!(read("eval ids.csv --sequence 1,2,3 --jobs-by name"), (json!([2, 3, 1]), false));
    assert_eq!(read("solve ids.csv -a neh --hint 1,2,3 --fix 3"), (json!([2, 3, 1]), true));
    assert_eq!(read("eval shop.csv --sequence 2,1,3,4"), (json!([2, 1, 3, 4]), false));
    desk.write("ids.csv", "id,saw,paint\n30,5,2\n10,3,6\n20,4,4\n");
    assert_eq!(read("eval ids.csv --sequence 10,20,30"), (json!([2, 3, 1]), false));
    desk.refuses("eval ids.csv --sequence 1,2,3 --jobs-by name", "no job called '1'");
}

#[test]
fn the_output_says_how_a_sheet_was_read_and_in_what_unit() {
    let desk = Desk::new();
    desk.write("orders.csv", "Job,Saw (min),Paint (min),Due\nDoor,30,45,2026-03-02 09:00\nFrame,20,10,2026-03-02 10:00\n");
    let line = "eval orders.csv --objective tardiness --plan-start 2026-03-02~08:00";
    let shown = desk.text(&format!("{line} --gantt chart.svg"));
    for part in
        ["\nread as     ", "\nunit        min\n", "2026-03-02 08:00; time runs round the clock"]
    {
        assert_says(&shown, part);
    }
    assert_says(&desk.read("chart.svg"), ">time in min from 2026-03-02 08:00<");
    assert_eq!(
        fields(&desk.json(line), ["value", "unit", "plan_start"]),
        json!([15, "min", "2026-03-02 08:00"])
    );
    assert!(!desk.text("eval ta001").contains("read as"));
    for command in ["eval", "solve", "bench -o runs.jsonl"] {
        desk.refuses(&format!("{command} orders.csv --objective tardiness"), "--plan-start");
    }
}

#[test]
fn a_report_reads_a_sheet_as_its_campaign_did() {
    let desk = Desk::new();
    desk.write("orders.csv", "Job,Saw,Drill,Paint,Colour\nDoor,5,12,3,red\nFrame,8,2,9,blue\n");
    desk.write("changes.csv", ",red,blue\nred,0,4\nblue,6,0\n");
    let flags = "--column ignore=Drill --column family=Colour --changeovers changes.csv";
    desk.run(&format!("bench orders.csv {flags} -a neh -o runs.jsonl"), 0);
    desk.refuses(&format!("eval orders.csv {flags} -o changes.csv"), "also an input");
    std::fs::create_dir(desk.path("moved")).unwrap();
    for name in ["orders.csv", "changes.csv"] {
        std::fs::rename(desk.path(name), desk.path("moved").join(name)).unwrap();
    }
    let rows = desk.report("runs.jsonl --instances moved");
    assert_eq!([&rows[0]["size"], &rows[0]["line"]], ["2x2", "blocking, setups"]);
}

/// A sheet of ten machines, on which each job has setups like no other's.
fn with_setup_columns(jobs: usize) -> String {
    let captions = String::from_iter((1..=10).map(|it| format!(",M{it},M{it} setup")));
    let row = |job: usize| {
        let setup = |machine: u32| job / 7usize.pow(machine) % 7;
        let cells = (0..10).map(|it| format!(",{},{}", 1 + (job + it as usize) % 9, setup(it)));
        format!("J{job}{}\n", String::from_iter(cells))
    };
    format!("Job{captions}\n{}", String::from_iter((0..jobs).map(row)))
}

#[test]
fn columns_of_setups_keep_the_fingerprint_of_their_whole_tables() {
    let desk = Desk::new();
    desk.write("orders.csv", &with_setup_columns(12));
    assert_eq!(desk.json("eval orders.csv")["fingerprint"], "e329cce6eeedb175");
    let file: serde_json::Value = serde_json::from_str(&desk.text("convert orders.csv")).unwrap();
    assert_eq!(file["setups"][0], json!(vec![[0, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4]; 12]));
}

#[cfg(target_os = "linux")]
#[test]
fn columns_of_setups_take_no_table_of_every_pair_of_jobs() {
    let desk = Desk::new();
    let capped = |line: &str| {
        let output = desk.shell(&format!("ulimit -d 100000; $FLOWBLOCK {line}")).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    };
    // The tables of the first are just within what a file may spell out.
    for jobs in [1400, 5000] {
        desk.write("orders.csv", &with_setup_columns(jobs));
        capped("solve orders.csv --time-limit 0.1 --memory-limit 10M -o plan.json");
        capped("eval orders.csv --sequence plan.json");
    }
    capped("convert orders.csv -o orders.json");
    capped("eval orders.json --sequence plan.json");
}
