//! The user's program as the respondent of a check, with its progress bar.

use std::{
    ffi::OsString,
    process::{Command, Stdio},
    sync::Arc,
    time::Duration,
};

use anyhow::{Context, Result, bail};
use flowblock::{
    check::{
        program::{FLUSH_ADVICE, Program, Silence, whole_numbers},
        respondent::{Progress, Question, Reply, Respondent, Stopped},
    },
    search::Cancel,
};
use indicatif::{ProgressBar, ProgressStyle};

const REDRAW: Duration = Duration::from_millis(100);
/// A message may follow the answer that it belongs to.
const TIME_FOR_MESSAGES: Duration = Duration::from_millis(50);

const CRASH_ADVICE: &str =
    "Check that the command starts it, and that it reads this kind of question.";
const HANG_ADVICE: &str = "It may not flush its output, wait for more numbers than the question has, \
                           or need a longer --timeout to start.";
const UNFLUSHED_OR: &str = "If it does, it may wait for more numbers than the question has, or need a \
                            longer --timeout to start";

pub struct UserProgram<'a> {
    /// The program and its arguments.
    command: &'a [OsString],
    cancel: &'a Cancel,
    /// The process that gave the last answer.
    running: Option<Program>,
    has_ever_answered: bool,
    /// Why it cannot be checked any further.
    trouble: Option<anyhow::Error>,
    bar: ProgressBar,
}

impl<'a> UserProgram<'a> {
    pub fn new(command: &'a [OsString], cancel: &'a Cancel) -> Result<Self> {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} {elapsed} {msg}")?;
        let bar = ProgressBar::no_length().with_style(style);
        bar.enable_steady_tick(REDRAW);
        Ok(Self { command, cancel, running: None, has_ever_answered: false, trouble: None, bar })
    }

    /// Ends the program. If it had answered the last question, gives what it wrote to standard error.
    pub fn finish(self) -> Result<String> {
        self.bar.finish_and_clear();
        // Once its input ends, a right program may complain of that.
        let messages = self.running.map_or(String::new(), |program| {
            std::thread::sleep(TIME_FOR_MESSAGES);
            program.messages()
        });
        self.trouble.map_or(Ok(messages), Err)
    }

    fn start(&self) -> Result<Program> {
        let (name, arguments) = self.command.split_first().context("no program was given")?;
        let mut command = Command::new(name);
        command.args(arguments).stderr(Stdio::piped());
        Program::start(command).with_context(|| {
            let path = std::path::Path::new(name);
            let is_here = path.components().count() == 1 && path.is_file();
            let advice = if is_here {
                format!(" (write ./{} for this file)", name.display())
            } else {
                String::new()
            };
            format!("cannot start {}{advice}", name.display())
        })
    }

    /// `None` if a signal has come.
    fn reply(&mut self, line: &Arc<str>, patience: Duration) -> Result<Option<Reply>> {
        let is_new = self.running.is_none();
        let mut program = self.running.take().map_or_else(|| self.start(), Ok)?;
        let silence = match program.ask(line, patience, &|| self.cancel.is_cancelled()) {
            Ok(answer) => {
                (self.running, self.has_ever_answered) = (Some(program), true);
                return Ok(Some(read(&answer)));
            }
            Err(silence) => silence,
        };
        let (reply, fault, advice): (fn(String) -> Reply, _, _) = match silence {
            Silence::Stopped => {
                program.kill();
                return Ok(None);
            }
            // A program may end after any answer.
            Silence::Ended(status) if status.success() && !is_new => {
                drop(program);
                return self.reply(line, patience);
            }
            Silence::Ended(status) => (Reply::Crash, format!("it ended ({status})"), CRASH_ADVICE),
            Silence::ClosedOutput => (Reply::Crash, "it closed its output".into(), CRASH_ADVICE),
            Silence::TimedOut
                if !self.has_ever_answered && program.answers_once_its_input_ends() =>
            {
                bail!("the program cannot be checked: {FLUSH_ADVICE}. {UNFLUSHED_OR}")
            }
            Silence::TimedOut => {
                (Reply::Hang, format!("it took over {:.1} s", patience.as_secs_f64()), HANG_ADVICE)
            }
        };
        program.kill();
        let messages = program.messages();
        let mut text = format!("no answer: {fault}");
        if !self.has_ever_answered {
            text += &format!("\nIt has answered no question at all. {advice}");
        }
        if !messages.is_empty() {
            text += &format!("\nOn standard error it wrote:\n{messages}");
        }
        Ok(Some(reply(text)))
    }
}

fn read(answer: &str) -> Reply {
    match whole_numbers(answer) {
        Ok(numbers) if numbers.is_empty() => Reply::Unreadable("an empty line".into()),
        Ok(numbers) => Reply::Numbers(numbers),
        Err(fault) => Reply::Unreadable(fault),
    }
}

impl Respondent for UserProgram<'_> {
    fn answer(&mut self, question: &Question, patience: Duration) -> Result<Reply, Stopped> {
        let reply = self.reply(&(question.line() + "\n").into(), patience);
        reply.map_err(|error| self.trouble = Some(error)).ok().flatten().ok_or(Stopped)
    }

    fn must_stop(&mut self) -> bool {
        self.cancel.is_cancelled() || self.trouble.is_some()
    }

    fn start_afresh(&mut self) {
        if let Some(mut program) = self.running.take() {
            program.kill();
        }
    }

    fn observe(&mut self, progress: Progress) {
        match progress {
            Progress::Agreed { questions, cases } => {
                self.bar.set_length(cases as u64);
                self.bar.set_position(questions as u64);
            }
            Progress::Shrinking { jobs, machines } => {
                self.bar.set_message(format!("shrinking a failure, now {jobs}x{machines}"));
            }
        }
    }
}
