use crate::Desk;

#[test]
fn the_heuristics_give_their_published_deviations_up_to_50_jobs() {
    let desk = Desk::new();
    desk.run("bench ta001..ta060 --algorithm flf16 --algorithm nspt --output runs.jsonl", 0);
    let rows = desk.report("runs.jsonl --summary");
    assert_eq!(rows.len(), 70);
    for row in rows {
        let name = row["algorithm"].as_str();
        let excess = row["ours"].parse::<f64>().unwrap() - row["published"].parse::<f64>().unwrap();
        // docs/algorithms.md says why the definitions of these differ from the paper's.
        let allowed = match name {
            "mme-b" => -0.75..0.0,
            _ if name.starts_with("bs") => -0.3..0.55,
            _ if name.starts_with("mme")
                || name.starts_with("pw-neh:")
                || name.starts_with("rz") =>
            {
                -0.25..0.15
            }
            _ => -0.1..0.1,
        };
        assert!(allowed.contains(&excess), "{name} is {excess} from its published deviation");
    }
}

#[test]
fn shards_split_a_campaign_and_the_report_merges_them() {
    let desk = Desk::new();
    for part in 1..=3 {
        desk.run(&format!("bench ta001..ta020:3 --objective tardiness -a lbneh -a fpdneh --shard {part}/3 -o {part}.jsonl"), 0);
    }
    assert_eq!(
        [1, 2, 3].map(|part| desk.read(&format!("{part}.jsonl")).lines().count()),
        [14, 13, 13]
    );
    let rows = desk.report("1.jsonl 2.jsonl 3.jsonl 1.jsonl --against lbneh --svg chart.svg");
    let cells = |key: &str| Vec::from_iter(rows.iter().map(|row| row[key].as_str()));
    assert_eq!(cells("size"), ["20x5:3", "20x10:3", "all"].repeat(2));
    assert_eq!(cells("runs"), ["10", "10", "20"].repeat(2));
    assert_eq!(cells("deviation")[3..], ["0.000"; 3]);
    assert!(
        roxmltree::Document::parse(&desk.read("chart.svg")).is_ok()
            && desk.read("chart.svg").contains("fpdneh")
    );
}

#[test]
fn the_report_trusts_no_stored_value() {
    let desk = Desk::new();
    desk.run("bench shop.csv -a exact -o runs.jsonl", 0);
    desk.write("forged.jsonl", &desk.read("runs.jsonl").replace("\"value\":", "\"value\":1"));
    desk.refuses("report forged.jsonl", "line 1: the stored value is");
    desk.write("shop.csv", &desk.read("shop.csv").replace("5,12", "5,13"));
    desk.refuses("report runs.jsonl", "shop.csv has changed");
}

#[test]
fn every_record_has_the_flowtime_that_it_claims() {
    let lines =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/records/flowtime.jsonl"))
            .unwrap();
    let records: Vec<serde_json::Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(records.len(), 120);
    for (record, number) in records.iter().zip(1..) {
        let instance = flowblock::benchmark::taillard(number).unwrap();
        let sequence = Vec::from_iter(
            record["sequence"]
                .as_array()
                .unwrap()
                .iter()
                .map(|job| job.as_u64().unwrap() as usize - 1),
        );
        instance.check_complete(&sequence).unwrap();
        let flowtime =
            flowblock::reference::cost(&instance, flowblock::Objective::Flowtime, &sequence)
                .unwrap();
        assert_eq!(
            (&record["instance"], &record["value"]),
            (&format!("ta{number:03}").into(), &flowtime.into())
        );
    }
}
