//! `flowblock check` on `planted.c`, and on scripts that misbehave.

use std::process::Command;

use serde_json::{Value, json};

use crate::{Desk, assert_says, fields};

/// A desk with the program `planted` on it. Rust needs a C compiler too, to link.
fn desk() -> Desk {
    let desk = Desk::new();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/planted.c");
    let mut compile = Command::new("cc");
    compile.args(["-O1", "-fwrapv", source, "-o"]).arg(desk.path("planted"));
    assert!(compile.status().unwrap().success());
    desk
}

/// `problem` is the question, the objective and the buffers.
fn on_planted(problem: &str, fault: &str, flags: &str) -> String {
    let [ask, objective, buffers] = Vec::from_iter(problem.split(' '))[..] else { panic!() };
    let told = format!("--ask {ask} --objective {objective} --buffers {buffers}");
    format!("check {told} {flags} -- ./planted {problem} {fault}")
}

fn json_of(desk: &Desk, line: &str, status: i32) -> Value {
    serde_json::from_slice(&desk.run(line, status).stdout).unwrap()
}

/// The failure of a shell script, which reads each question into `$n`, `$m` and `$rest`.
fn failure_of_script(desk: &Desk, answer: &str) -> Value {
    desk.write("script", &format!("while read n m rest; do {answer}; done"));
    json_of(desk, "check --json --max-time 0 -- sh script", 1)
}

#[test]
fn a_right_program_in_32_bits_passes_every_question_on_every_line() {
    let desk = desk();
    let objectives =
        ["flowtime", "tardiness", "makespan", "weighted-flowtime", "weighted-tardiness"];
    for (turn, ask) in ["cost", "insert", "reinsert", "swap", "block"].into_iter().enumerate() {
        for (offset, buffers) in ["0", "unlimited", "2", "no-wait"].into_iter().enumerate() {
            let problem = format!("{ask} {} {buffers}", objectives[(turn + offset) % 5]);
            let passed = json_of(&desk, &on_planted(&problem, "none", "--json --jobs 1..70"), 0);
            assert_eq!(fields(&passed, ["result", "questions"]), json!(["agreed", 1000]));
        }
    }
    let summary = desk.text("check -- ./planted cost flowtime 0 none");
    assert_says(&summary, "on 1000 questions");
    assert_says(&summary, "500 jobs on 60 machines");
    assert!(!desk.path("flowblock-failure.json").exists());
}

#[test]
fn each_planted_fault_is_shrunk_to_its_least_size_and_saved_for_eval() {
    let desk = desk();
    for (problem, fault, flags, [jobs, machines], most_work) in [
        ("cost flowtime 0", "skipped-zero", "", [2, 1], 1),
        ("cost makespan unlimited", "skipped-zero", "", [2, 1], 1),
        ("cost makespan 0", "none", "--max-time 3000000000", [1, 1], 1i64 << 31),
        ("cost weighted-flowtime 0", "sixteen-bits", "", [1, 1], 1 << 15),
        ("insert flowtime 0", "latest-tie", "", [2, 1], 0),
        ("insert flowtime 0", "missed-last", "", [2, 1], 1),
        ("insert makespan no-wait", "missed-last", "--ties any", [2, 2], 2),
        ("reinsert tardiness 1", "missed-last", "", [2, 1], 0),
        ("block flowtime 0", "block-off-by-one", "", [3, 1], 1),
        ("cost flowtime 0", "sixteen-machines", "", [1, 17], 1),
        ("swap makespan unlimited", "sixteen-machines", "", [1, 17], 1),
    ] {
        for seed in 0..3 {
            let line = on_planted(problem, fault, format!("--json --seed {seed} {flags}").trim());
            let failure = json_of(&desk, &line, 1);
            let times: Vec<Vec<i64>> = serde_json::from_value(failure["times"].clone()).unwrap();
            assert_eq!([times.len(), times[0].len()], [jobs, machines], "{line}");
            assert!(times.concat().iter().sum::<i64>() <= most_work, "{line}: {times:?}");
            assert_eq!(failure["result"], "wrong");

            let (file, objective) = (&failure["file"], &failure["objective"]);
            let saved = desk.json(&format!("eval {file} --objective {objective}").replace('"', ""));
            let [expected, found] = ["expected", "found"].map(|it| failure[it].as_array().unwrap());
            let wrong = (0..expected.len()).find(|&at| found.get(at) != Some(&expected[at]));
            let at = if failure["ask"] == "insert" { 1 } else { wrong.unwrap() };
            assert_eq!(saved["value"], expected[at], "{line}");
        }
    }
}

#[test]
fn the_flags_excuse_what_a_program_is_not_meant_for() {
    let desk = desk();
    for (problem, fault, flags) in [
        ("cost flowtime 0", "skipped-zero", "--min-time 1"),
        ("cost flowtime 0", "sixteen-machines", "--machines 1..16"),
        ("cost flowtime 0", "sixteen-bits", "--max-time 99 --jobs 10 --machines 5"),
        ("insert flowtime 0", "latest-tie", "--ties any --jobs 1..40"),
        ("insert flowtime 0", "latest-tie", "--ties latest --jobs 1..40"),
    ] {
        desk.run(&on_planted(problem, fault, flags), 0);
    }
    desk.write(
        "script",
        "while read n m rest; do set -- $rest; shift $((n * m)); echo $(($1 - n)); done",
    );
    desk.run("check --max-time 0 --jobs 1..9 --complete -- sh script", 0);
    desk.run("check --max-time 0 --jobs 1..9 -- sh script", 1);
}

#[test]
fn the_manual_shows_the_report_as_it_is() {
    let line = "check --ask insert --objective makespan -- ./planted insert makespan 0 missed-last";
    let report = String::from_utf8(desk().run(line, 1).stdout).unwrap();
    assert_says(include_str!("../../docs/checking.md"), &report);
}

#[test]
fn a_crash_a_hang_and_a_word_are_shrunk_with_the_program_s_message() {
    let desk = desk();
    for (fault, result, times, message) in [
        ("crash", "crash", json!(vec![[0; 3]; 5]), "no room for 5 jobs"),
        ("quits", "crash", json!(vec![[0]; 4]), "it ended (exit status: 0)"),
        ("not-a-number", "unreadable", json!([[51]]), "\"nan\" is no whole number"),
        ("hang", "hang", json!(vec![[0; 2]; 3]), "it took over 2.0 s"),
    ] {
        let failure =
            json_of(&desk, &on_planted("cost flowtime 0", fault, "--json --timeout 2"), 1);
        assert_eq!(fields(&failure, ["result", "times", "found"]), json!([result, times, null]));
        assert_says(failure["message"].as_str().unwrap(), message);
        assert_says(failure["report"].as_str().unwrap(), message);
    }
}

#[test]
fn each_odd_answer_is_named() {
    let desk = Desk::new();
    for (answer, message) in [
        ("echo", "an empty line"),
        ("echo 18446744073709551615", "does not fit 64 bits"),
        ("echo 0.5", "\"0.5\" is no whole number"),
        ("echo \"$n is too many\" >&2; echo sorry", "1 is too many"),
        ("echo 0 0", "the answer has 2 numbers, and should have 1"),
        ("echo 'no such file' >&2; exit 2", "It has answered no question at all"),
    ] {
        let failure = failure_of_script(&desk, answer);
        assert_says(
            &format!("{} {}", failure["message"], failure["report"]).replace('\\', ""),
            message,
        );
    }
    desk.write("script", "while read line; do echo careful >&2; printf '0.00\\r\\n'; done");
    assert_says(&desk.messages("check --max-time 0 --cases 9 -- sh script"), "careful");
}

#[test]
fn a_program_that_keeps_state_between_questions_is_told_so() {
    let output = desk().run("check -- ./planted cost flowtime 0 stale-row", 1);
    assert_says(
        &String::from_utf8(output.stdout).unwrap(),
        "keeps something from earlier questions",
    );
}

#[test]
fn a_program_is_started_once_and_again_if_it_ends() {
    let desk = desk();
    for (fault, starts) in [("none", 1), ("one-question", 40)] {
        desk.write("script", &format!("echo >>{fault}; exec ./planted cost flowtime 0 {fault}"));
        desk.run("check --cases 40 -- sh script", 0);
        assert_eq!(desk.read(fault).len(), starts);
    }
}

#[test]
fn a_program_that_cannot_be_checked_is_bad_input() {
    let desk = desk();
    desk.refuses("check -- ./missing", "cannot start ./missing");
    desk.refuses("check -- planted", "write ./planted");
    desk.refuses("check --timeout 0.5 -- ./planted cost flowtime 0 no-flush", "flush its output");
    desk.refuses("check --ask insret -- ./planted", "the nearest is 'insert'");
    desk.refuses("check --min-time 5 --max-time 4 -- ./planted", "under the least time");
    desk.refuses("check -o planted -- ./planted", "it is also an input");
    desk.refuses("check -o failure.csv -- ./planted", "written as .json");
}
