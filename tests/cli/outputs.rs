//! Saving a result destroys nothing else.

use std::{fs, os::unix::fs::symlink};

use crate::{Desk, assert_says};

const SOLUTION: &str = r#"{"format":"flowblock-solution""#;

impl Desk {
    fn script(&self, script: &str) -> String {
        let output = self.shell(script).output().unwrap();
        assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

#[test]
fn an_open_stream_is_added_to() {
    let desk = Desk::new();
    desk.run("bench ta001 -a neh -o runs.jsonl", 0);
    symlink("/dev/fd/3", desk.path("link")).unwrap();
    for (line, opening) in [
        ("eval ta001 -o /dev/stdout >> log", SOLUTION),
        ("eval ta001 -o log >> log", SOLUTION),
        ("eval ta001 -o /dev/fd/3 3>> log", SOLUTION),
        ("eval ta001 -o link 3>> log", SOLUTION),
        ("eval ta001 --gantt /dev/stderr 2>> log", "<svg"),
        ("report runs.jsonl --svg /proc/self/fd/2 2>> log", "<svg"),
        ("convert ta001 --to csv -o /dev/stdout >> log", "job,"),
        ("bench ta001 -a neh -o /dev/stdout >> log", r#"{"format":"flowblock-run""#),
    ] {
        desk.write("log", "earlier\n");
        desk.script(&format!("$FLOWBLOCK {line}"));
        assert!(desk.read("log").starts_with(&format!("earlier\n{opening}")), "{line}");
    }
}

#[test]
fn outputs_that_share_a_stream_follow_each_other() {
    let desk = Desk::new();
    desk.script(
        "{ echo before; $FLOWBLOCK eval ta001 -o /dev/stdout --gantt /dev/stderr; echo after; } > log 2>&1",
    );
    let log = desk.read("log");
    assert!(log.starts_with(&format!("before\n{SOLUTION}")) && log.ends_with("</svg>\nafter\n"));
    assert_says(&log, "}\ninstance    ta001");
    desk.run("eval ta001 -o /dev/null --gantt /dev/null", 0);
    let piped =
        desk.script("mkfifo pipe; cat pipe & $FLOWBLOCK eval ta001 -o pipe > /dev/null; wait");
    assert!(piped.starts_with(SOLUTION));
}

#[test]
fn one_file_under_two_names_is_refused() {
    let desk = Desk::new();
    fs::create_dir(desk.path("folder")).unwrap();
    symlink("x.json", desk.path("dangling")).unwrap();
    for other in ["x.json", "./x.json", "folder/../x.json", "dangling"] {
        desk.refuses(&format!("eval ta001 -o x.json --gantt {other}"), "name the same file");
    }
    assert!(!desk.path("x.json").exists());
    desk.run("eval ta001 -o x.json", 0);
    fs::hard_link(desk.path("x.json"), desk.path("twin")).unwrap();
    desk.refuses("eval ta001 -o x.json --gantt twin", "name the same file");
    desk.refuses("eval ta001 --sequence x.json --gantt ./x.json", "also an input");
    desk.run("solve ta001 -a neh --start x.json -o x.json", 0);
    let from_input = desk.shell("$FLOWBLOCK eval - -o shop.csv < shop.csv").output().unwrap();
    assert_says(&String::from_utf8(from_input.stderr).unwrap(), "also an input");
}

#[test]
fn a_link_is_followed_even_to_a_file_that_does_not_exist() {
    let desk = Desk::new();
    fs::create_dir(desk.path("plans")).unwrap();
    symlink("plans/latest", desk.path("link")).unwrap();
    symlink("monday.json", desk.path("plans/latest")).unwrap();
    for instance in ["ta001", "ta002"] {
        desk.run(&format!("eval {instance} -o link"), 0);
        assert_says(&desk.read("plans/monday.json"), instance);
        assert!(desk.path("link").is_symlink() && desk.path("plans/latest").is_symlink());
    }
    symlink("loop", desk.path("loop")).unwrap();
    for path in ["loop", "plans", "absent/", "absent/.", "/dev/fd/77"] {
        desk.refuses(&format!("eval ta001 -o {path}"), &format!("cannot write {path}"));
    }
}

#[test]
fn a_replaced_file_keeps_its_mode_and_its_owner() {
    let desk = Desk::new();
    desk.write("best.json", "");
    // Only root may give a file away. Anyone else tests the mode alone.
    desk.script("chmod 640 best.json; chown 12:34 best.json || true");
    let before = desk.script("stat -c '%a %u %g' best.json");
    desk.run("eval ta001 -o best.json", 0);
    assert_eq!(desk.script("stat -c '%a %u %g' best.json"), before);
    assert!(desk.read("best.json").starts_with(SOLUTION));
}
