//! The command line, run as a user runs it.

mod campaigns;
mod solving;

use std::process::{Command, Output};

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

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }
}
