//! Which runs of a campaign count as done.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::{Desk, assert_says, fields};

#[test]
fn a_campaign_resumes_after_a_half_written_line() {
    let desk = Desk::new();
    let campaign = "bench ta001..ta003 orlib.txt -a neh -a ig-mk --seeds 0..1 --iterations 5 --threads 2 -o runs.jsonl";
    desk.run(campaign, 0);
    let whole = desk.read("runs.jsonl");
    assert_eq!(whole.lines().count(), 20);
    let seven_lines = whole.match_indices('\n').nth(6).unwrap().0 + 1;
    for cut in [seven_lines - 1, seven_lines + 5, seven_lines + 90] {
        desk.write("runs.jsonl", &whole[..cut]);
        let runs = |row: &HashMap<String, String>| row["runs"].parse::<usize>().unwrap();
        assert_eq!(desk.report("runs.jsonl --summary").iter().map(runs).sum::<usize>(), 7);
        assert!(
            String::from_utf8(desk.run(campaign, 0).stderr)
                .unwrap()
                .contains("13 runs done, 7 found")
        );
        let mended = desk.read("runs.jsonl");
        assert!(mended.starts_with(&whole[..seven_lines]) && mended.lines().count() == 20);
    }
    desk.write("notes.txt", "not a campaign");
    desk.refuses("bench ta001 -a neh -o notes.txt", "not a campaign's line");
    assert_eq!(desk.read("notes.txt"), "not a campaign");
}

#[test]
fn runs_that_another_program_wrote_count_as_done() {
    let desk = Desk::new();
    let campaign = "bench ta001 shop.csv -a neh --budget 20000 -o runs.jsonl";
    desk.run(campaign, 0);
    let foreign = |mut record: Value| {
        for optional in ["fingerprint", "buffers", "line", "backend"] {
            record.as_object_mut().unwrap().remove(optional).unwrap();
        }
        (record["algorithm"], record["budget"]) = (json!("NEH"), json!("2e4nm ms"));
        (record["memory_limit"], record["line"]) = (json!("plenty"), json!(7));
        format!("{record}\n")
    };
    let (own, records) = (desk.read("runs.jsonl"), desk.records("runs.jsonl"));
    desk.write("own.jsonl", &own);
    desk.write("runs.jsonl", &records.into_iter().map(foreign).collect::<String>());
    assert_eq!(desk.messages(campaign), "0 runs done, 2 found in runs.jsonl, 0 left\n");
    assert_eq!(desk.column("own.jsonl runs.jsonl --summary", "runs"), ["2"]);
    assert_says(
        &desk.messages(&format!("{campaign} --memory-limit 64M")),
        "do not record their memory limit",
    );
    std::fs::remove_file(desk.path("shop.csv")).unwrap();
    assert_says(
        &desk.messages("bench ta001 -a neh -o runs.jsonl"),
        "the runs on shop.csv do not count as done",
    );
}

#[test]
fn another_backend_or_memory_limit_makes_another_run() {
    let desk = Desk::new();
    let bench = |flags: &str| desk.messages(&format!("bench ta001 -a neh -o runs.jsonl {flags}"));
    assert_says(&bench("--backend scalar"), "1 run done, 0 found");
    assert_says(&bench("--backend scalar"), "0 runs done, 1 found");
    let told = bench("--backend auto");
    assert_says(&told, "made with the backend scalar count as done");
    assert_says(&told, "0 runs done, 1 found");
    for flags in ["--backend portable", "--backend portable --memory-limit 64M"] {
        assert_says(
            &bench(flags),
            "another backend or memory limit, and is done again\n1 run done",
        );
    }
    assert_eq!(
        desk.column("runs.jsonl runs.jsonl --summary", "budget"),
        ["portable, 1024 MiB", "portable, 64 MiB", "scalar, 1024 MiB"]
    );
}

#[test]
fn a_run_that_is_named_twice_is_done_once_and_in_one_shard() {
    let desk = Desk::new();
    let runs_of = |part: usize| {
        let campaign = format!(
            "bench ta001 ta002 ta001 -a neh -a NEH --seeds 2..3,0..4,3 --shard {part}/3 -o {part}.jsonl"
        );
        desk.run(&campaign, 0);
        let records = desk.records(&format!("{part}.jsonl"));
        assert_says(&desk.messages(&campaign), &format!("0 runs done, {} found", records.len()));
        Value::from_iter(records.iter().map(|record| fields(record, ["instance", "seed"])))
    };
    assert_eq!(runs_of(1), json!([["ta001", 2], ["ta002", 3], ["ta001", 1], ["ta002", 4]]));
    assert_eq!(runs_of(2), json!([["ta002", 2], ["ta001", 0], ["ta002", 1]]));
    assert_eq!(runs_of(0), json!([["ta001", 3], ["ta002", 0], ["ta001", 4]]));
}
