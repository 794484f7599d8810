//! The sequences in `records/`, and what the command line says of the proved ones.

use flowblock::benchmark::{Table, by_name, published};
use flowblock::{Objective, reference};
use serde_json::Value;

use crate::Desk;

/// Each file, with its buffers, its objective and the scenarios of its instances.
const FILES: [(&str, &str, Objective, &[&str]); 6] = [
    ("flowtime", "0", Objective::Flowtime, &[""]),
    ("makespan", "0", Objective::Makespan, &[""]),
    ("tardiness", "0", Objective::Tardiness, &[":1", ":2", ":3", ":4"]),
    ("unlimited-flowtime", "unlimited", Objective::Flowtime, &[""]),
    ("unlimited-makespan", "unlimited", Objective::Makespan, &[""]),
    ("no-wait-makespan", "no-wait", Objective::Makespan, &[""]),
];
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/records");

#[test]
fn every_record_has_the_value_that_it_claims() {
    assert_eq!(std::fs::read_dir(FOLDER).unwrap().count(), FILES.len());
    for (file, buffers, objective, scenarios) in FILES {
        let text = std::fs::read_to_string(format!("{FOLDER}/{file}.jsonl")).unwrap();
        let last = if file == "flowtime" { 150 } else { 120 };
        let names = (1..=last)
            .flat_map(|number| scenarios.iter().map(move |it| format!("ta{number:03}{it}")));
        assert_eq!(text.lines().count(), names.clone().count(), "{file}");
        for (line, name) in text.lines().zip(names) {
            let record: Value = serde_json::from_str(line).unwrap();
            let instance = by_name(&name).unwrap().unwrap();
            let instance = instance.with_buffers(&buffers.parse().unwrap()).unwrap();
            let jobs = record["sequence"].as_array().unwrap().iter();
            let sequence = Vec::from_iter(jobs.map(|job| job.as_u64().unwrap() as usize - 1));
            instance.check_complete(&sequence).unwrap();
            let value = reference::cost(&instance, objective, &sequence).unwrap();
            assert_eq!(
                (&record["instance"], &record["value"]),
                (&name.as_str().into(), &value.into())
            );
            if let Some(optimum) = published(&instance, objective, Table::Optimal) {
                assert!(record["optimal"] == true && value == optimum, "{file} {name}");
            }
        }
    }
}

#[test]
fn a_best_known_value_says_whether_it_is_proved() {
    let desk = Desk::new();
    for (line, is_proved) in [
        ("ta030", true),
        ("ta031", false),
        ("ta001 --buffers 1", false),
        ("ta120 --buffers no-wait --objective makespan", true),
        ("ta100 --buffers unlimited --objective makespan", true),
        ("ta100 --buffers unlimited", false),
        ("ta101 --buffers unlimited --objective makespan", false),
    ] {
        let line = format!("solve {line} -a neh");
        assert_eq!(desk.json(&line)["best_known_is_optimal"], is_proved);
        assert_eq!(desk.text(&line).contains("proved optimal"), is_proved);
    }
}

#[test]
fn the_instances_that_rc15_adds_are_compared_with_its_table() {
    let desk = Desk::new();
    assert_eq!(desk.json("solve ta121 -a spt")["best_known"], 1077132);
    desk.run("bench ta120..ta150 -a spt -o runs.jsonl", 0);
    let rows = desk.report("runs.jsonl --against rc15");
    let sizes = Vec::from_iter(rows.iter().map(|row| row["size"].as_str()));
    assert_eq!(sizes, ["200x5", "500x5", "500x10", "500x20", "all"]);
    // Against its own values, which stand in where a table has none, each would be 0.
    assert!(rows.iter().all(|row| row["deviation"].parse::<f64>().unwrap() > 0.0));
}
