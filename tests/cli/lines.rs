//! Buffers, setups, weights, release dates and ready times, from the file to every output.

use serde_json::{Value, json};

use crate::{Desk, assert_says, fields};

/// Small enough to schedule on paper. The tests' figures for it were worked out that way.
fn whole_line() -> Value {
    json!({
        "times": [[1, 6], [1, 2], [2, 3]],
        "due_dates": [9, 9, 20],
        "buffers": 1,
        "families": [1, 2, 2],
        "setups": [[[0, 1], [1, 0]], [[0, 2], [2, 0]]],
        "weights": [1, 3, 2],
        "release_dates": [0, 0, 4],
        "ready_times": [0, 2],
    })
}

fn desk_with(instance: &Value) -> Desk {
    let desk = Desk::new();
    desk.write("line.json", &instance.to_string());
    desk
}

#[test]
fn each_objective_has_its_value_on_a_line() {
    let desk = desk_with(&whole_line());
    for (objective, value) in [
        ("makespan", 15),
        ("flowtime", 8 + 12 + 11),
        ("tardiness", 3),
        ("weighted-flowtime", 8 + 3 * 12 + 2 * 11),
        ("weighted-tardiness", 3 * 3),
    ] {
        let shown = desk.text(&format!("eval line.json --objective {objective}"));
        let row = shown.lines().find(|row| row.starts_with(objective)).unwrap();
        assert_eq!(Vec::from_iter(row.split_whitespace()), [objective, &value.to_string()]);
        assert_says(&shown, " buffers of 1, setups, release dates, ready times\n");
    }
    desk.refuses("bench ta001 --objective weighted-tardiness -o runs.jsonl", "needs due dates");
}

#[test]
fn the_timetable_and_the_chart_show_setups_and_buffers() {
    let desk = desk_with(&whole_line());
    desk.run("eval line.json -o plan.csv --gantt chart.svg", 0);
    assert_eq!(
        desk.read("plan.csv"),
        "position,job,machine,start,completion,departure,setup_start,setup,buffer_wait\n\
         1,1,M1,0,1,1,0,0,1\n1,1,M2,2,8,8,2,0,0\n\
         2,2,M1,2,3,3,1,1,7\n2,2,M2,10,12,12,8,2,0\n\
         3,3,M1,4,6,10,3,0,2\n3,3,M2,12,15,15,12,0,0\n"
    );
    let svg = desk.read("chart.svg");
    let chart = roxmltree::Document::parse(&svg).unwrap();
    // The makespan of 15 fills the chart, but for 44 pixels at each side.
    let plot = chart.root_element().attribute("width").unwrap().parse::<f64>().unwrap() - 88.0;
    let time = |x: &str| ((x.parse::<f64>().unwrap() - 44.0) / plot * 15.0).round() as i64;
    let spans = |class: &str| {
        let paths = chart.descendants().filter(|node| node.attribute("class") == Some(class));
        let bars = paths.flat_map(|path| path.attribute("d").unwrap().split_terminator('z'));
        let corners = bars.map(|bar| Vec::from_iter(bar.split(['M', ' ', 'H', 'v'])));
        Vec::from_iter(corners.map(|corner| (time(corner[1]), time(corner[3]))))
    };
    assert_eq!(spans("setup"), [(1, 2), (8, 10)]);
    assert_eq!(spans("buffer"), [(1, 2), (3, 10), (10, 12)]);
    desk.write("line.json", &desk.read("line.json").replace("[1,6]", "[1,7]"));
    assert_says(&desk.messages("eval line.json --sequence plan.csv"), "ends at 15, but");
}

#[test]
fn published_sequences_have_their_published_values() {
    let desk = Desk::new();
    // From the repositories librallu/dogs-pfsp (unlimited) and yunbow30944/BFSP-DIWO (blocking).
    for (instance, buffers, objective, value, sequence) in [
        (
            "ta001",
            "unlimited",
            "flowtime",
            14033,
            "3,17,9,15,14,8,19,13,16,6,7,1,2,4,5,18,20,12,11,10",
        ),
        (
            "ta021",
            "unlimited",
            "flowtime",
            33623,
            "16,18,5,10,19,14,4,7,9,15,1,3,17,6,20,2,11,12,13,8",
        ),
        (
            "ta011",
            "unlimited",
            "makespan",
            1582,
            "18,5,2,12,9,10,4,14,13,15,17,3,6,19,8,20,11,7,1,16",
        ),
        ("ta021", "0", "makespan", 2436, "16,18,15,20,1,12,10,14,7,13,8,9,11,5,2,6,17,4,3,19"),
    ] {
        let line = format!("eval {instance} --buffers {buffers} --objective {objective}");
        let evaluated = desk.json(&format!("{line} --sequence {sequence}"));
        assert_eq!(fields(&evaluated, ["value", "best_known"]), json!([value, value]), "{line}");
    }
}

#[test]
fn a_best_known_value_is_for_the_line_that_was_solved() {
    let desk = Desk::new();
    let best = |line: &str| desk.json(&format!("eval {line}"))["best_known"].as_i64();
    for (buffers, makespan, flowtime) in [
        ("0,0,0,0", Some(1374), Some(14953)),
        ("unlimited", Some(1278), Some(14033)),
        ("19", Some(1278), Some(14033)),
        ("no-wait", Some(1486), None),
        ("1", None, None),
        ("0,unlimited,0,0", None, None),
    ] {
        assert_eq!(best(&format!("ta001 --buffers {buffers} --objective makespan")), makespan);
        assert_eq!(best(&format!("ta001 --buffers {buffers}")), flowtime);
    }
    let plain: Value = serde_json::from_str(&desk.text("convert ta001")).unwrap();
    for (key, value) in [
        ("release_dates", json!(vec![1; 20])),
        ("ready_times", json!(vec![1; 5])),
        ("setups", json!(vec![vec![vec![1; 20]; 20]; 5])),
    ] {
        let mut changed = plain.clone();
        (changed[key], changed["version"]) = (value, json!(2));
        desk.write("line.json", &changed.to_string());
        assert_eq!([best("line.json"), best("line.json --buffers unlimited")], [None; 2], "{key}");
    }
}

#[test]
fn a_fingerprint_covers_what_the_value_depends_on() {
    let desk = desk_with(&whole_line());
    desk.run("eval line.json --objective weighted-tardiness -o weighted.json", 0);
    desk.run("eval line.json --objective makespan -o makespan.json", 0);
    // Stored files depend on it.
    assert_eq!(desk.records("weighted.json")[0]["fingerprint"], "76c15aeb6e15b532");
    for (key, value, changes_makespan) in [
        ("buffers", json!(0), true),
        ("families", json!([1, 1, 2]), true),
        ("setups", json!([[[0, 1], [1, 0]], [[0, 2], [3, 0]]]), true),
        ("release_dates", json!([0, 1, 4]), true),
        ("ready_times", json!([0, 0]), true),
        ("weights", json!([1, 3, 3]), false),
        ("due_dates", json!([9, 9, 21]), false),
    ] {
        let mut changed = whole_line();
        changed[key] = value;
        desk.write("line.json", &changed.to_string());
        desk.refuses("solve line.json --start weighted.json", "--hint");
        desk.run(
            "solve line.json -a neh --start makespan.json",
            if changes_makespan { 2 } else { 0 },
        );
    }
}

#[test]
fn a_solution_remembers_its_line() {
    let desk = Desk::new();
    let solved = desk.json("solve ta001 --buffers unlimited -a neh -o saved.json");
    assert_eq!(
        fields(&solved, ["version", "buffers", "line"]),
        json!([2, "unlimited", "unlimited buffers"])
    );
    let (evaluated, told) = desk.json_and_messages("eval ta001 --sequence saved.json");
    assert_eq!(fields(&evaluated, ["value", "buffers"]), fields(&solved, ["value", "buffers"]));
    assert_says(&told, "for the line 'unlimited buffers'");
    desk.refuses("eval ta001 --sequence saved.json --buffers no-wait", "needs --buffers unlimited");
    desk.refuses("solve ta001 --start saved.json", "needs --buffers unlimited");
    assert_eq!(desk.json("solve ta001 -a neh --hint saved.json")["line"], "blocking");
    assert_eq!(
        fields(&desk.json("eval ta001"), ["version", "fingerprint"]),
        json!([1, "5abb906981cf561a"])
    );
}

#[test]
fn version_1_stays_on_the_bare_line_where_release_dates_now_count() {
    let desk = Desk::new();
    desk.run("eval reldue.txt -o modern.json", 0);
    desk.write("late.txt", &desk.read("reldue.txt").replace("-1 20 -1 1", "50 20 -1 1"));
    let (evaluated, told) = desk.json_and_messages("eval late.txt --sequence solution-v1.json");
    assert_eq!(fields(&evaluated, ["value", "line"]), json!([25, "blocking"]));
    assert_says(&told, "a version-1 solution is for the bare blocking line");
    let (solved, told) = desk.json_and_messages("solve late.txt -a neh --start solution-v1.json");
    assert_eq!(solved["line"], "blocking, release dates");
    assert_says(&told, "its value may differ");
    // This one says that its instance had no release dates.
    desk.refuses("eval late.txt --sequence modern.json", "belongs to another instance");

    let mut run = desk.records("solution-v1.json").remove(0);
    (run["format"], run["instance"]) = (json!("flowblock-run"), json!("late.txt"));
    desk.write("runs.jsonl", &format!("{run}\n"));
    assert_says(
        &desk.messages("report runs.jsonl"),
        "version-1 runs are for the bare blocking line",
    );
    let campaign = "bench late.txt --objective tardiness -a exact -o runs.jsonl";
    assert_says(&desk.messages(campaign), "1 run done, 0 found");
    assert_eq!(
        desk.column("runs.jsonl --summary", "line"),
        ["blocking", "blocking, release dates"]
    );
}

#[test]
fn a_report_keeps_the_lines_apart() {
    let desk = Desk::new();
    for buffers in ["0", "unlimited", "2"] {
        let campaign = format!("bench ta001 -a neh-wpt --buffers {buffers} -o runs.jsonl");
        assert_says(&desk.messages(&campaign), "1 run done, 0 found");
        assert_says(&desk.messages(&campaign), "0 runs done, 1 found");
    }
    let column = |caption| desk.column("runs.jsonl --summary", caption);
    assert_eq!(column("line"), ["blocking", "buffers of 2", "unlimited buffers"]);
    assert_eq!(column("source"), ["FLF16 on rc15", "", ""]);
    let unlimited = desk.records("runs.jsonl")[1]["value"].as_f64().unwrap();
    let expected = format!("{:.3}", 100.0 * (unlimited / 14033.0 - 1.0));
    assert_eq!(column("deviation"), ["2.535", "0.000", &expected]);
    assert_eq!(desk.column("runs.jsonl --summary --buffers unlimited", "deviation"), [expected]);
    assert!(!desk.report("runs.jsonl --buffers 0")[0].contains_key("line"));
    desk.write(
        "forged.jsonl",
        &desk.read("runs.jsonl").replace(r#""buffers":"2""#, r#""buffers":"3""#),
    );
    desk.refuses("report forged.jsonl", "another line");
}
