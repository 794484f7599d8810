//! Each limit ends a search, and the result says which did.

use serde_json::json;

use crate::{Desk, assert_says, fields};

#[test]
fn a_time_limit_expires() {
    let desk = Desk::new();
    let ending = |line: &str| fields(&desk.json(line), ["stopped_by", "cut_off", "optimal"]);
    assert_eq!(ending("solve ta051 -a exact --time-limit 0.05"), json!(["time", true, false]));
    let solved = desk.json("solve ta051 -a vbih --time-limit 0.05 --iterations 1000000000000");
    assert_eq!(solved["stopped_by"], "time");
    assert_eq!(
        ending("solve ta001 -a vbih --time-limit 1e6 --iterations 2"),
        json!(["iterations", false, false])
    );
}

#[test]
fn a_stopped_proof_has_the_best_sequence_of_the_heuristics() {
    // Its own search stays at 2495 for a long time.
    let line = "solve no-wait-correlated.json --objective makespan -a exact --iterations 100";
    assert_eq!(fields(&Desk::new().json(line), ["value", "optimal"]), json!([2493, false]));
}

#[test]
fn a_budget_is_a_time_limit() {
    let desk = Desk::new();
    desk.run("bench ta051 -a exact --budget 0.05 -o runs.jsonl", 0);
    desk.run("bench shop.csv -a exact --budget 1e6 -o runs.jsonl", 0);
    let records = desk.records("runs.jsonl");
    let ending = |record| fields(record, ["budget", "cut_off", "optimal"]);
    assert_eq!(
        Vec::from_iter(records.iter().map(ending)),
        [json!(["0.05nm ms", true, false]), json!(["1000000nm ms", false, true])]
    );
    desk.refuses("bench ta001 --budget 1 --time-limit 1 -o runs.jsonl", "cannot be used with");
}

#[test]
fn a_target_ends_a_search_once_it_is_reached() {
    let desk = Desk::new();
    let solved = desk.json("solve ta001 -a vbih --target 15100 --iterations 1000");
    assert_eq!(solved["stopped_by"], "target");
    assert!(solved["value"].as_i64().unwrap() <= 15100);
    assert_eq!(
        desk.json("solve ta001 -a vbih --target 14952 --iterations 3")["stopped_by"],
        "iterations"
    );
    // A target is in the file's units.
    let search = "solve decimals.csv --objective makespan -a vbih --iterations 3 --start 1,2,3";
    assert_says(&desk.text(&format!("{search} --target 1254.35")), "reached the target");
    assert!(!desk.text(&format!("{search} --target 1000")).contains("reached the target"));
    desk.refuses("solve ta001 --target soon", "invalid number");
}

#[test]
fn a_memory_limit_refuses_a_beam_that_would_pass_it() {
    let desk = Desk::new();
    desk.refuses("solve ta001 -a bs:x=100 --memory-limit 1k", "would pass the memory limit");
    assert_eq!(desk.json("solve ta001 -a bs:x=100 --memory-limit 1")["cut_off"], false);
    desk.refuses("bench ta001 -a bs:x=100 --memory-limit 1k -o runs.jsonl", "the memory limit");
    assert_eq!(
        desk.json("solve ta001 --iterations 3 --memory-limit 1k")["stopped_by"],
        "iterations"
    );
    desk.refuses("solve ta001 --memory-limit 1parsec", "expected MiB");
}

#[test]
fn a_campaign_is_not_listed_in_advance() {
    let desk = Desk::new();
    desk.run(
        "bench ta001 -a neh --seeds 1..3000000000000 --shard 5/1000000000000 -o runs.jsonl",
        0,
    );
    let seeds = Vec::from_iter(desk.records("runs.jsonl").iter().map(|it| it["seed"].clone()));
    assert_eq!(seeds, [5, 1_000_000_000_005, 2_000_000_000_005u64]);
    desk.refuses(&format!("bench ta001 --seeds 0..{} -o runs.jsonl", u64::MAX), "at most");
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_cannot_start_are_an_error() {
    let desk = Desk::new();
    // Stacks this large fail well before anything else does.
    let bench = |seeds: &str| {
        let script = format!(
            "ulimit -v 1000000; RUST_MIN_STACK=100000000 $FLOWBLOCK bench ta001 -a neh --threads 1024 --seeds {seeds} -o runs.jsonl"
        );
        let output = desk.shell(&script).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    };
    let (status, message) = bench("0..9999999");
    assert_says(&message, "of 1024 threads could start");
    assert_eq!(status, Some(2));
    assert_eq!(bench("0..1"), (Some(0), "2 runs done, 0 found in runs.jsonl, 0 left\n".to_owned()));
}
