//! What a check prints and saves.

use std::path::Path;

use anyhow::Result;
use flowblock::check::{Failure, Summary, respondent::Reply};
use serde::Serialize;

use super::CheckArgs;
use crate::output::{note, print, warn};

const FORMAT: &str = "flowblock-check";
const VERSION: u64 = 1;
const DEFAULT_FILE: &str = "flowblock-failure.json";
/// A longer question is only in the JSON.
const LONGEST_QUESTION_PRINTED: usize = 2000;
/// Of the messages of a program that passes.
const LINES_PASSED_ON: usize = 5;

#[derive(Serialize)]
struct Document<'a, Details> {
    format: &'static str,
    version: u64,
    result: &'static str,
    ask: &'static str,
    objective: &'static str,
    buffers: String,
    seed: u64,
    #[serde(flatten)]
    details: &'a Details,
}

#[derive(Serialize)]
struct Agreement {
    questions: usize,
}

#[derive(Serialize)]
struct Disagreement<'a> {
    jobs: usize,
    machines: usize,
    times: Vec<&'a [i64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    due_dates: Option<&'a [i64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<&'a [i64]>,
    sequence: &'a [usize],
    #[serde(rename = "move")]
    move_numbers: Vec<usize>,
    question: String,
    expected: &'a [i64],
    found: Option<&'a [i64]>,
    message: String,
    file: Option<String>,
    report: String,
}

fn print_json(args: &CheckArgs, result: &'static str, details: &impl Serialize) -> Result<()> {
    let document = Document {
        format: FORMAT,
        version: VERSION,
        result,
        ask: args.ask.name(),
        objective: args.objective.name(),
        buffers: args.buffers.to_string(),
        seed: args.seed,
        details,
    };
    print(&(serde_json::to_string(&document)? + "\n"))
}

pub fn show_agreement(args: &CheckArgs, summary: &Summary) -> Result<()> {
    if args.json {
        print_json(args, "agreed", &Agreement { questions: summary.questions() })
    } else {
        print(&format!("{summary}\n"))
    }
}

/// A program may answer rightly and still have something to say, as a sanitiser does.
pub fn pass_on(messages: &str) {
    let lines = Vec::from_iter(messages.lines());
    if !lines.is_empty() {
        let last = lines[lines.len().saturating_sub(LINES_PASSED_ON)..].join("\n");
        note(&format!("the program's standard error ended with:\n{last}"));
    }
}

/// `messages` are what the program wrote to standard error, unless the failure has them already.
pub fn show_failure(args: &CheckArgs, failure: &Failure, messages: &str) -> Result<()> {
    let file = save(args, failure).inspect_err(|error| warn(&format!("{error:#}"))).ok();
    let question = failure.question().line();
    let messages = match messages {
        "" => String::new(),
        _ => format!("On standard error it wrote:\n{messages}\n"),
    };
    if !args.json {
        let question = match question.len() {
            ..=LONGEST_QUESTION_PRINTED => format!("The program was sent this line:\n  {question}"),
            _ => "The line that the program was sent is long; --json gives it.".to_owned(),
        };
        let saved = file.map_or(String::new(), |file| {
            let command =
                format!("flowblock eval {} --objective {}", for_shell(&file), args.objective);
            format!("The jobs of that timetable are saved in its order, for:\n  {command}\n")
        });
        return print(&format!("{failure}\n\n{question}\n{messages}{saved}"));
    }
    let (result, fault) = match failure.reply() {
        Reply::Numbers(_) => ("wrong", ""),
        Reply::Unreadable(fault) => ("unreadable", fault.as_str()),
        Reply::Crash(fault) => ("crash", fault.as_str()),
        Reply::Hang(fault) => ("hang", fault.as_str()),
    };
    let instance = failure.instance();
    let details = Disagreement {
        jobs: instance.jobs(),
        machines: instance.machines(),
        times: (0..instance.jobs()).map(|job| instance.job_times(job)).collect::<Result<_, _>>()?,
        due_dates: instance.due_dates(),
        weights: instance.weights(),
        sequence: failure.sequence(),
        move_numbers: failure.question().move_numbers(),
        question,
        expected: failure.expected(),
        found: failure.found(),
        message: format!("{fault}\n{messages}").trim().to_owned(),
        file,
        report: failure.to_string(),
    };
    print_json(args, result, &details)
}

/// Gives the file's name.
fn save(args: &CheckArgs, failure: &Failure) -> Result<String> {
    let path = args.output.as_deref().unwrap_or(Path::new(DEFAULT_FILE));
    args.output_file(path)?.write(failure.instance_file()?)?;
    Ok(path.display().to_string())
}

fn for_shell(path: &str) -> String {
    let is_plain = path.chars().all(|it| it.is_alphanumeric() || "/._-".contains(it));
    if is_plain { path.to_owned() } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
