//! The command line, run as a user runs it.

mod campaigns;
#[cfg(unix)]
mod checking;
mod converting;
mod limits;
mod lines;
#[cfg(target_os = "linux")]
mod outputs;
mod records;
mod replanning;
mod resuming;
mod sheets;
mod solving;
#[cfg(target_os = "linux")]
mod stopping;
mod workbooks;

use std::{
    collections::HashMap,
    path::PathBuf,
    process::{Command, Output},
};

use serde_json::Value;
use tempfile::TempDir;

/// A scratch folder with the fixtures in it.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"))
            .unwrap()
            .flatten()
        {
            std::fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    /// Blanks separate the arguments, and `~` stands for a blank within one.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flowblock"));
        command
            .current_dir(self.0.path())
            .args(line.split(' ').map(|argument| argument.replace('~', " ")));
        command
    }

    fn run(&self, line: &str, status: i32) -> Output {
        let output = self.command(line).output().unwrap();
        assert_eq!(
            output.status.code(),
            Some(status),
            "{line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        output
    }

    fn text(&self, line: &str) -> String {
        String::from_utf8(self.run(line, 0).stdout).unwrap()
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    fn refuses(&self, line: &str, cause: &str) {
        let output = self.run(line, 2);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.stdout.is_empty() && message.contains(cause), "{line}: {message}");
    }

    /// The JSON that a command prints, and what it says besides.
    fn json_and_messages(&self, line: &str) -> (Value, String) {
        let output = self.run(&format!("{line} --json"), 0);
        (serde_json::from_slice(&output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
    }

    fn messages(&self, line: &str) -> String {
        String::from_utf8(self.run(line, 0).stderr).unwrap()
    }

    fn report(&self, arguments: &str) -> Vec<HashMap<String, String>> {
        let table = self.text(&format!("report {arguments} --format csv"));
        csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// One column of a report.
    fn column(&self, arguments: &str, caption: &str) -> Vec<String> {
        self.report(arguments).iter().map(|row| row[caption].clone()).collect()
    }

    fn records(&self, name: &str) -> Vec<Value> {
        self.read(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// A shell script, in which `$FLOWBLOCK` is the program.
    #[cfg(target_os = "linux")]
    fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.current_dir(self.0.path()).env("FLOWBLOCK", env!("CARGO_BIN_EXE_flowblock"));
        command.args(["-c", script]);
        command
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

/// Some fields of a JSON object, as a list.
fn fields<const N: usize>(object: &Value, keys: [&str; N]) -> Value {
    Value::from_iter(keys.map(|key| object[key].clone()))
}
