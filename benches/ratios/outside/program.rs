//! A program that answers each line of whole numbers on its input with one on its output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, SyncSender, channel, sync_channel};
use std::time::{Duration, Instant};
use std::{sync::Arc, thread};

use anyhow::{Context, Result, anyhow, bail};

/// What a program gets to end by itself, once its input has ended.
const TIME_TO_END: Duration = Duration::from_secs(1);
/// No right answer is nearly this long.
const MOST_BYTES_IN_LINE: u64 = 1 << 26;
const MOST_CHARACTERS_QUOTED: usize = 60;

/// Its standard error stays that of this process. Dropping it ends the program.
pub struct Program {
    child: Child,
    questions: Option<Sender<Arc<str>>>,
    answers: Receiver<String>,
}

impl Program {
    pub fn start(mut command: Command) -> Result<Self> {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child =
            started.with_context(|| format!("cannot start {}", command.get_program().display()))?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("two pipes");
        let ((questions, to_write), (read, answers)) = (channel(), sync_channel(1));
        // A pipe can block for ever, so each has a thread.
        thread::spawn(move || write_each(&to_write, input));
        thread::spawn(move || read_each(output, &read));
        Ok(Self { child, questions: Some(questions), answers })
    }

    /// `question` ends with a line break.
    pub fn ask(&mut self, question: &Arc<str>, patience: Duration) -> Result<Vec<i64>> {
        // If the program no longer reads, the lack of an answer tells why.
        _ = self.questions.as_ref().map(|questions| questions.send(question.clone()));
        match self.answers.recv_timeout(patience) {
            Ok(line) => line.split_whitespace().map(|word| whole_number(word, &line)).collect(),
            Err(RecvTimeoutError::Disconnected) => match self.end() {
                Some(status) => bail!("it ended without an answer ({status})"),
                None => bail!("it closed its output without an answer"),
            },
            Err(RecvTimeoutError::Timeout) => {
                self.questions = None;
                match self.answers.recv_timeout(TIME_TO_END) {
                    Ok(_) => bail!(
                        "it answered only once its input had ended; it must read one line at a \
                         time, and flush its output after each answer and its line break"
                    ),
                    Err(_) => bail!(
                        "it gave no answer in {} s; it may hang, or wait for more numbers than \
                         this line and objective have",
                        patience.as_secs()
                    ),
                }
            }
        }
    }

    /// Ends its input, and gives its status if it then ends in time.
    fn end(&mut self) -> Option<std::process::ExitStatus> {
        self.questions = None;
        let began = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if began.elapsed() < TIME_TO_END => {
                    thread::sleep(Duration::from_millis(1))
                }
                ended => return ended.ok().flatten(),
            }
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if self.end().is_none() {
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}

fn write_each(questions: &Receiver<Arc<str>>, mut input: ChildStdin) {
    _ = questions.iter().try_for_each(|question| input.write_all(question.as_bytes()));
}

fn read_each(output: ChildStdout, answers: &SyncSender<String>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let read = output.by_ref().take(MOST_BYTES_IN_LINE).read_until(b'\n', &mut line);
        if !matches!(read, Ok(1..)) || answers.send(String::from_utf8_lossy(&line).into()).is_err()
        {
            return;
        }
    }
}

fn whole_number(word: &str, line: &str) -> Result<i64> {
    let quoted = |text: &str| format!("{:?}", format!("{:.MOST_CHARACTERS_QUOTED$}", text.trim()));
    word.parse().map_err(|_| {
        anyhow!("{} is no whole number, in the answer that begins {}", quoted(word), quoted(line))
    })
}
