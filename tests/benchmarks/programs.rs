//! An outside program is held to its answers, and each way of failing is named.

use std::{process::Command, time::Duration};

use flowblock::{Instance, Objective, check::program::Program};

use crate::common::Shop;
use crate::common::search::{Plan, Round};
use crate::contestants::Search;
use crate::outside::question::{Question, answer};

fn shell(script: &str) -> Program {
    let mut command = Command::new("sh");
    command.args(["-c", script]);
    Program::start(command).unwrap()
}

/// The example of docs/racing.md.
fn ask(script: &str) -> Result<f64, String> {
    let instance = Instance::from_jobs(&[[2, 4], [3, 1], [1, 2]]).unwrap();
    let round = Round { removals: vec![1], reinsertions: vec![2, 0, 1] };
    let plan = Plan { start: vec![0, 1, 2], rounds: vec![round] };
    let Search { shop, plan, expected } =
        Search::new(Shop::in_given_order(instance, Objective::Flowtime), plan);
    Question::new(&shop, &plan, expected).ask(&mut shell(script)).map_err(|error| error.to_string())
}

#[test]
fn the_documented_question_gets_the_documented_answer() {
    let (question, answer) = ("3 2 2 4 3 1 1 2 3 0 1 2 1 1 1 3 2 0 1", "850 18 2 0 1");
    let page = include_str!("../../docs/racing.md");
    assert!(page.contains(question) && page.contains(answer));
    assert_eq!(
        ask(&format!("read line; [ \"$line\" = '{question}' ] && echo {answer}")),
        Ok(850.0)
    );
}

#[test]
fn each_wrong_answer_is_named() {
    for (script, message) in [
        ("read line; echo 850 19 2 0 1", "round 1 ends with the cost 19, and ours with 18"),
        ("read line; echo 850 18 2 1 0", "position 1 has job 1, and in ours job 0"),
        ("read line; echo 850 18 2 0", "has 4 numbers, but must have 5"),
        ("read line; echo 0.5 18 2 0 1", "\"0.5\" is no whole number"),
        ("read line; echo -1 18 2 0 1", "it says that it took -1 ns"),
        ("read line; echo 900000000000000 18 2 0 1", "but its answer came after"),
        ("read line; exit 3", "ended without an answer (exit status: 3)"),
    ] {
        let error = ask(script).unwrap_err();
        assert!(error.contains(message), "{script}: {error}");
    }
}

#[test]
fn a_program_that_does_not_flush_is_told_from_one_that_hangs() {
    let error =
        |script| answer(&mut shell(script), &"1\n".into(), Duration::from_millis(50)).unwrap_err();
    assert!(error("cat >/dev/null; echo 1").to_string().contains("flush"));
    assert!(error("exec sleep 600").to_string().contains("no answer"));
}

#[test]
fn a_program_that_ignores_the_end_of_its_input_is_not_left_behind() {
    let mut program = shell("echo $$; exec sleep 600");
    let id = answer(&mut program, &"\n".into(), Duration::from_secs(60)).unwrap()[0];
    let is_alive = || {
        Command::new("sh").args(["-c", &format!("kill -0 {id}")]).output().unwrap().status.success()
    };
    assert!(is_alive());
    drop(program);
    assert!(!is_alive());
}
