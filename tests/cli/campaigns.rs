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
fn a_report_merges_budgets_and_algorithms_when_asked() {
    let desk = Desk::new();
    desk.run("bench ta001 ta002 -a ig -a vbih --iterations 1 -o runs.jsonl", 0);
    desk.run("bench ta001 -a ig --iterations 2 -o runs.jsonl", 0);
    assert_eq!(desk.column("runs.jsonl --summary", "runs"), ["2", "1", "2"]);
    assert_eq!(desk.column("runs.jsonl --summary --merge budgets", "runs"), ["3", "2"]);
    assert_eq!(desk.column("runs.jsonl --summary --merge algorithms", "runs"), ["4", "1"]);
    assert_eq!(desk.column("runs.jsonl --summary --merge budgets,algorithms", "budget"), ["any"]);
    desk.refuses("report runs.jsonl --merge seeds", "budgets, algorithms");
}

#[test]
fn a_report_saves_the_best_run_of_each_problem() {
    let desk = Desk::new();
    desk.run("bench shop.csv ta001 -a pf -a ig --iterations 50 -o runs.jsonl", 0);
    desk.run("bench shop.csv -a exact -o runs.jsonl", 0);
    desk.run("bench ta001 -a neh --objective makespan -o runs.jsonl", 0);
    desk.run("report runs.jsonl --save-best best.jsonl", 0);
    let kept =
        Vec::from_iter(desk.records("best.jsonl").into_iter().map(|it| it["algorithm"].clone()));
    assert_eq!(kept, ["exact", "ig", "neh"]);
    assert!(desk.read("best.jsonl").lines().all(|line| desk.read("runs.jsonl").contains(line)));
    desk.refuses("report runs.jsonl --save-best runs.jsonl", "runs.jsonl");
    desk.refuses("report runs.jsonl --save-best both --svg both", "the same file");
}

#[test]
fn a_run_that_was_made_twice_is_saved_at_its_better_value() {
    let desk = Desk::new();
    desk.run("bench ta001 -a pf -o first.jsonl", 0);
    desk.run("bench ta001 -a rz-lw -o better.jsonl", 0);
    desk.write("again.jsonl", &desk.read("better.jsonl").replace("rz-lw", "pf"));
    let value = |file| desk.records(file)[0]["value"].as_i64().unwrap();
    assert!(value("again.jsonl") < value("first.jsonl"));
    for files in ["first.jsonl again.jsonl", "again.jsonl first.jsonl"] {
        desk.run(&format!("report {files} --save-best best.jsonl"), 0);
        assert_eq!(desk.read("best.jsonl"), desk.read("again.jsonl"));
    }
}

#[test]
fn a_report_never_writes_over_an_instance_of_its_runs() {
    let desk = Desk::new();
    let shop = desk.read("shop.csv");
    desk.run("bench shop.csv -a pf -o runs.jsonl", 0);
    for flag in ["--svg", "--save-best"] {
        desk.refuses(&format!("report runs.jsonl {flag} ./shop.csv"), "also an input");
        assert_eq!(desk.read("shop.csv"), shop);
    }
}
