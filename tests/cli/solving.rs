use std::{io::Write, process::Stdio};

use serde_json::json;

use crate::Desk;

#[test]
fn eval_and_solve_keep_their_contract() {
    let desk = Desk::new();
    let evaluated = desk.json("eval ta001:3 --objective tardiness");
    assert_eq!(
        json!(["objective", "value", "jobs", "machines"].map(|key| &evaluated[key])),
        json!(["tardiness", 7135, 20, 5])
    );
    assert_eq!(evaluated["sequence"], json!(Vec::from_iter(1..=20)));

    let solved =
        desk.json("solve ta001 --algorithm bs:x=n --backend portable --seed 3 --threads 2");
    assert_eq!(
        json!(["algorithm", "backend", "optimal", "cut_off"].map(|key| &solved[key])),
        json!(["bs:x=n", "portable", false, false])
    );
    assert!(solved["seconds"].is_f64());
    assert_eq!(
        desk.json(&format!("eval ta001 --sequence {}", solved["sequence"]))["value"],
        solved["value"]
    );

    let shown = desk.text("solve ta001 --iterations 20");
    assert!(
        ["flowtime    14953", "gap +0.00%", "time ", "backend ", "sequence "]
            .iter()
            .all(|part| shown.contains(part)),
        "{shown}"
    );
    assert!(
        desk.text("solve ta111 --algorithm frb5 --time-limit 0")
            .contains("cut off by the time limit")
    );
    assert_eq!(desk.json("solve pairs.txt --algorithm exact")["optimal"], true);
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let desk = Desk::new();
    for (line, cause) in [
        ("solve ta151", "ta001 to ta150"),
        ("solve absent.txt", "cannot read absent.txt"),
        ("solve ta001 --objective tardiness", "needs due dates"),
        ("solve ta001 --algorithm vbhi", "the nearest is 'vbih'"),
        ("solve ta001 --time-limit nan", "expected a number"),
        ("solve ta001 --threads 0", "1 to 1024"),
        ("solve ta001 --time-limit 1e6 --output absent/out.json", "cannot write absent/out.json"),
        ("solve shop.csv --output shop.csv", "also an input"),
        ("eval orlib.txt", "--instance:\n  1: doors, 4 jobs, 3 machines\n  2: chairs"),
        ("eval orlib.txt --instance 3", "has no instance '3'"),
        ("eval shop.csv --sequence 1~2~2~3", "job 2 (Frame) is repeated"),
        ("eval pairs.txt --sequence 4~1~2", "job 3 is missing"),
        ("eval pairs.txt --sequence 0~1~2~3", "there is no job 0"),
        ("convert ta001 --to naderi", "needs due dates"),
    ] {
        desk.refuses(line, cause);
    }
}

#[test]
fn names_and_units_reach_the_output() {
    let desk = Desk::new();
    assert!(
        desk.text("eval shop.csv --sequence Shelf,Café~table,Door,Frame")
            .contains("sequence    4 3 1 2\njobs        Shelf, Café table, Door, Frame")
    );
    assert!(
        desk.text("eval decimals.csv --objective makespan --json --output out.csv --gantt out.svg")
            .contains("\"value\":1254.35,")
    );
    assert!(
        desk.read("out.csv").ends_with("3,c,sand,1254.25,1254.35,1254.35\n")
            && desk.read("out.svg").contains(">sand<")
    );
    assert_eq!(desk.json("eval orlib.txt --instance CHAIRS")["jobs"], 3);
    desk.write("from-0.txt", &desk.read("orlib.txt").replace("doors", "0").replace("chairs", "1"));
    crate::assert_says(
        &desk.messages("eval from-0.txt --instance 1"),
        "named '1', use --instance 2",
    );
    assert!(!desk.text("eval taillard.txt").contains("best known"));
}

#[test]
fn a_saved_solution_is_taken_back_by_its_own_instance_only() {
    let desk = Desk::new();
    let solved =
        desk.json("solve ta031:3 --objective tardiness --iterations 10 --output saved.json");
    let evaluated = desk.json("eval ta031:3 --sequence saved.json");
    assert_eq!(
        (&evaluated["objective"], &evaluated["value"]),
        (&solved["objective"], &solved["value"])
    );
    assert_eq!(
        desk.json("solve ta031:3 --objective tardiness --algorithm pf --start saved.json")["value"],
        solved["value"]
    );
    desk.refuses("eval ta032:3 --sequence saved.json", "belongs to another instance (ta031:3)");
    desk.write("future.json", &desk.read("saved.json").replace("\"version\":1", "\"version\":3"));
    desk.refuses("solve ta031:3 --start future.json", "version 3");
}

#[test]
fn version_1_of_each_stored_format_opens() {
    let desk = Desk::new();
    assert_eq!(desk.json("eval shop-v1.json --sequence solution-v1.json")["value"], 25);
    assert!(
        desk.text("report campaign-v1.jsonl --format csv").contains("flowtime,neh-wpt,,20x5,1,")
    );
}

#[test]
fn version_2_of_solutions_and_runs_opens() {
    let desk = Desk::new();
    assert_eq!(desk.json("eval shop-v1.json --sequence solution-v2.json")["value"], 113);
    assert!(
        desk.text("report campaign-v2.jsonl --format csv")
            .contains("flowtime,no-wait,exact,,4x2,1,")
    );
}

#[test]
fn generated_instances_are_taillards_and_survive_a_pipe() {
    let desk = Desk::new();
    let generated =
        desk.text("generate --jobs 20 --machines 5 --seed 873654221 --scenario 3 --to reldue");
    assert_eq!(generated, desk.text("convert ta001:3 --to pairs"));
    let mut child = desk
        .command("eval - --objective tardiness")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(generated.as_bytes()).unwrap();
    assert!(
        String::from_utf8(child.wait_with_output().unwrap().stdout)
            .unwrap()
            .contains("tardiness   7135")
    );
    assert!(
        String::from_utf8(desk.run("convert shop.csv --to taillard", 0).stderr)
            .unwrap()
            .contains("due dates")
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let (desk, (reader, writer)) = (Desk::new(), std::io::pipe().unwrap());
    drop(reader);
    let output = desk.command("algorithms").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_manual_covers_every_algorithm_and_parameter() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/algorithms.md"))
            .unwrap();
    for entry in Desk::new().json("algorithms").as_array().unwrap() {
        let name = format!("`{}`", entry["name"].as_str().unwrap());
        let row = manual
            .lines()
            .find(|line| line.split('|').nth(1).is_some_and(|names| names.contains(&name)))
            .expect(&name);
        for parameter in entry["parameters"].as_array().unwrap() {
            let setting = format!(
                "{}={}",
                parameter["name"].as_str().unwrap(),
                parameter["default"].as_str().unwrap()
            );
            assert!(row.contains(&setting), "{name} lacks {setting}");
        }
    }
}
