//! Signals, kills and locks. The tests watch the program through /proc.

use std::{
    fs::{self, File},
    io::Write,
    os::unix::process::ExitStatusExt,
    process::{Child, Output, Stdio},
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use crate::{Desk, assert_says, fields};

const HUP: i32 = 1;
const INT: i32 = 2;
const KILL: i32 = 9;
const TERM: i32 = 15;
/// Only a broken program makes a test wait this long.
const PATIENCE: Duration = Duration::from_secs(120);
/// Its first run is over at once, and its second never.
const ENDLESS_CAMPAIGN: &str = "bench ta051 -a neh -a vbih --time-limit 1e6 -o runs.jsonl";

/// The program in the background. It is killed if a test fails.
struct Running(Option<Child>);

impl Running {
    /// `env` resets the signals, since the tests themselves may run under `nohup`.
    fn start(desk: &Desk, wrapper: &str, line: &str) -> Self {
        let mut command =
            desk.shell(&format!("exec env --default-signal {wrapper} $FLOWBLOCK {line}"));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(Some(command.spawn().unwrap()))
    }

    fn id(&self) -> u32 {
        self.0.as_ref().unwrap().id()
    }

    fn status_field(&self, name: &str) -> String {
        let status = fs::read_to_string(format!("/proc/{}/status", self.id())).unwrap();
        status.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim().to_owned()
    }

    /// The thread that waits for signals is the program's second.
    fn wait_until_listening(&self) {
        wait_until(|| self.status_field("Threads:") != "1");
    }

    fn send(&self, desk: &Desk, signal: i32) {
        assert!(desk.shell(&format!("kill -{signal} {}", self.id())).status().unwrap().success());
    }

    fn has_ended(&mut self) -> bool {
        self.0.as_mut().unwrap().try_wait().unwrap().is_some()
    }

    fn finish(mut self) -> Output {
        wait_until(|| self.has_ended());
        self.0.take().unwrap().wait_with_output().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let began = Instant::now();
    while !condition() {
        assert!(began.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn whole_lines(desk: &Desk) -> usize {
    fs::read_to_string(desk.path("runs.jsonl")).map_or(0, |text| text.matches('\n').count())
}

#[test]
fn a_signal_makes_solve_print_and_save_its_best() {
    for signal in [INT, TERM, HUP] {
        let desk = Desk::new();
        let running = Running::start(&desk, "", "solve ta081 --time-limit 1e6 --json -o best.json");
        running.wait_until_listening();
        running.send(&desk, signal);
        let output = running.finish();
        assert_eq!(output.status.code(), Some(0));
        let printed: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(fields(&printed, ["stopped_by", "jobs"]), json!(["cancelled", 100]));
        assert_eq!(desk.json("eval ta081 --sequence best.json")["value"], printed["value"]);
    }
}

#[test]
fn a_second_signal_quits() {
    let desk = Desk::new();
    // Nothing reads the pipe, so the program cannot finish.
    assert!(desk.shell("mkfifo pipe").status().unwrap().success());
    let mut running = Running::start(&desk, "", "solve ta001 --time-limit 1e6 -o pipe");
    running.wait_until_listening();
    wait_until(|| {
        running.send(&desk, INT);
        running.has_ended()
    });
    assert_eq!(running.finish().status.code(), Some(130));
}

#[test]
fn an_interrupted_campaign_keeps_its_runs_and_fails() {
    for signal in [INT, TERM, HUP] {
        let desk = Desk::new();
        let running = Running::start(&desk, "", ENDLESS_CAMPAIGN);
        wait_until(|| whole_lines(&desk) == 1);
        running.send(&desk, signal);
        let output = running.finish();
        assert_eq!(output.status.code(), Some(128 + signal));
        assert_eq!(output.stderr, b"1 run done, 0 found in runs.jsonl, 1 left\n");
        assert_eq!(desk.column("runs.jsonl --summary", "algorithm"), ["neh"]);
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for (ignored, heeded) in [(HUP, TERM), (INT, TERM), (TERM, HUP)] {
        let desk = Desk::new();
        let running =
            Running::start(&desk, &format!("--ignore-signal={ignored}"), ENDLESS_CAMPAIGN);
        wait_until(|| whole_lines(&desk) == 1);
        let mask = u64::from_str_radix(&running.status_field("SigIgn:"), 16).unwrap();
        assert_eq!(mask >> (ignored - 1) & 1, 1);
        running.send(&desk, ignored);
        running.send(&desk, heeded);
        assert_eq!(running.finish().status.code(), Some(128 + heeded));
    }
}

#[test]
fn a_campaign_resumes_after_a_kill() {
    let desk = Desk::new();
    let campaign = |last: usize| format!("bench ta001 -a nspt --seeds 1..{last} -o runs.jsonl");
    let running = Running::start(&desk, "", &campaign(usize::MAX));
    wait_until(|| whole_lines(&desk) >= 3);
    running.send(&desk, KILL);
    assert_eq!(running.finish().status.signal(), Some(KILL));

    let found = whole_lines(&desk);
    assert_says(&desk.messages(&campaign(found + 5)), &format!("5 runs done, {found} found"));
    let seeds = desk.records("runs.jsonl").into_iter().map(|record| record["seed"].clone());
    assert_eq!(Vec::from_iter(seeds), Vec::from_iter(1..=found + 5));
}

#[test]
fn a_campaign_waits_for_the_lock_of_a_shard_that_is_writing() {
    let desk = Desk::new();
    desk.run("bench ta001 -a neh -o other.jsonl", 0);
    let line = desk.read("other.jsonl");
    let mut shard = File::create(desk.path("runs.jsonl")).unwrap();
    shard.lock().unwrap();
    shard.write_all(&line.as_bytes()[..50]).unwrap();

    let mut running = Running::start(&desk, "", "bench ta001 ta002 -a neh -o runs.jsonl");
    // It sleeps for nothing else. Without the lock it would take the half line for a torn one.
    wait_until(|| {
        running.has_ended()
            || (running.status_field("Name:") == "flowblock"
                && running.status_field("State:").starts_with('S'))
    });
    shard.write_all(&line.as_bytes()[50..]).unwrap();
    shard.unlock().unwrap();
    assert_eq!(running.finish().stderr, b"1 run done, 1 found in runs.jsonl, 0 left\n");
    assert_eq!(desk.column("runs.jsonl --summary", "runs"), ["2"]);
}

#[test]
fn shards_can_share_a_file() {
    let desk = Desk::new();
    let shards = [1, 2, 3].map(|part| {
        let line = format!("bench ta001..ta010 -a nspt --seeds 1..9 --shard {part}/3 --threads 2");
        Running::start(&desk, "", &format!("{line} -o runs.jsonl"))
    });
    assert!(shards.map(Running::finish).iter().all(|output| output.status.success()));
    assert_eq!(desk.records("runs.jsonl").len(), 90);
    assert_eq!(desk.column("runs.jsonl --summary", "runs"), ["90"]);
}

#[test]
fn a_check_leaves_no_process_behind_however_it_ends() {
    for signal in [None, Some(INT), Some(TERM), Some(HUP), Some(KILL)] {
        let desk = Desk::new();
        // The program and its child heed neither a signal nor the end of their input.
        let answers = if signal.is_none() { "while read line; do echo 0; done" } else { ":" };
        let start = "trap '' INT TERM HUP; sleep 600 & echo $$ $! >ids.new; mv ids.new ids";
        desk.write("script", &format!("{start}; {answers}; exec sleep 600"));
        let running = Running::start(&desk, "", "check --max-time 0 --timeout 600 -- sh script");
        wait_until(|| desk.path("ids").exists());
        signal.into_iter().for_each(|signal| running.send(&desk, signal));
        let status = running.finish().status;
        let expected = signal.map_or(Some(0), |signal| (signal != KILL).then_some(128 + signal));
        assert_eq!(status.code(), expected);
        for id in desk.read("ids").split_whitespace() {
            // A process that has ended has no command line, even before it is reaped.
            wait_until(|| fs::read(format!("/proc/{id}/cmdline")).unwrap_or_default().is_empty());
        }
    }
}
