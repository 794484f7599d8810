//! A program that answers each line of whole numbers on its input with one on its output.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    num::IntErrorKind::{NegOverflow, PosOverflow},
    process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio},
    sync::{
        Arc, Mutex,
        mpsc::{Receiver, RecvTimeoutError, Sender, SyncSender, channel, sync_channel},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

/// What a program gets to end by itself, once its input has ended.
const TIME_TO_END: Duration = Duration::from_secs(1);
const END_POLL: Duration = Duration::from_micros(200);
const STOP_POLL: Duration = Duration::from_millis(20);
/// No right answer is nearly this long.
const MOST_BYTES_IN_LINE: u64 = 1 << 24;
const MOST_BYTES_OF_MESSAGES: usize = 8192;
const MOST_CHARACTERS_QUOTED: usize = 100;

/// What to tell the user of a program that [`Program::answers_once_its_input_ends`].
pub const FLUSH_ADVICE: &str = "it answered only once its input had ended; it must read one line at \
                                a time, and flush its output after each answer and its line break";

/// Dropping it ends the program, and on Unix all that the program has started.
pub struct Program {
    child: Child,
    questions: Option<Sender<Arc<str>>>,
    answers: Receiver<String>,
    /// The end of its standard error, if that is piped, and the thread that reads it.
    messages: Arc<Mutex<Vec<u8>>>,
    listener: Option<JoinHandle<()>>,
    group_leader: Option<Child>,
}

/// Why a question got no answer.
#[derive(Clone, Copy, Debug)]
pub enum Silence {
    /// The program ended.
    Ended(ExitStatus),
    /// It closed its output, and went on running.
    ClosedOutput,
    /// The time ran out.
    TimedOut,
    /// The caller stopped waiting.
    Stopped,
}

impl Program {
    /// Starts `command`. If its standard error is piped, [`Self::messages`] gives what was written there.
    ///
    /// # Errors
    /// If the system cannot start it.
    pub fn start(mut command: Command) -> io::Result<Self> {
        let mut group_leader = lead_group(&mut command);
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started.inspect_err(|_| end_group(&mut group_leader))?;
        let (input, output, errors) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let ((questions, to_write), (read, answers)) = (channel(), sync_channel(1));
        let (questions, messages) = (Some(questions), Arc::default());
        let mut program =
            Self { child, questions, answers, messages, listener: None, group_leader };
        // A pipe can block for ever, so each has a thread.
        if let Some((input, output)) = input.zip(output) {
            thread::Builder::new().spawn(move || write_each(&to_write, input))?;
            thread::Builder::new().spawn(move || read_each(output, &read))?;
        }
        if let Some(errors) = errors {
            let messages = program.messages.clone();
            let listener = thread::Builder::new().spawn(move || keep_the_end(errors, &messages))?;
            program.listener = Some(listener);
        }
        Ok(program)
    }

    /// Sends `question`, which ends with a line break, and gives the next line of output.
    ///
    /// # Errors
    /// If no line comes within `patience`, or before `must_stop` says so.
    pub fn ask(
        &mut self,
        question: &Arc<str>,
        patience: Duration,
        must_stop: &dyn Fn() -> bool,
    ) -> Result<String, Silence> {
        // If the program no longer reads, the lack of an answer tells why.
        _ = self.questions.as_ref().map(|questions| questions.send(question.clone()));
        let began = Instant::now();
        loop {
            match self.answers.recv_timeout(STOP_POLL) {
                Ok(line) => return Ok(line),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(self.end_input().map_or(Silence::ClosedOutput, Silence::Ended));
                }
                Err(_) if must_stop() => return Err(Silence::Stopped),
                Err(_) if began.elapsed() > patience => return Err(Silence::TimedOut),
                Err(_) => {}
            }
        }
    }

    /// After a question has timed out, tells a program that does not flush from one that hangs.
    pub fn answers_once_its_input_ends(&mut self) -> bool {
        self.questions = None;
        self.answers.recv_timeout(TIME_TO_END).is_ok()
    }

    /// Ends the program at once, and waits for its last messages.
    pub fn kill(&mut self) {
        end_group(&mut self.group_leader);
        _ = self.child.kill();
        _ = self.child.wait();
        if let Some(listener) = self.listener.take() {
            wait_briefly(|| listener.is_finished().then_some(()));
        }
    }

    /// The end of what it has written to a piped standard error so far.
    pub fn messages(&self) -> String {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
        self.messages.lock().map(|bytes| text(&bytes)).unwrap_or_default()
    }

    /// Gives the program's status if it then ends in time.
    fn end_input(&mut self) -> Option<ExitStatus> {
        self.questions = None;
        wait_briefly(|| self.child.try_wait().ok().flatten())
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.end_input();
        self.kill();
    }
}

/// Puts `command` into a new process group, whose leader kills all of it once its own input ends.
/// That happens however this process ends, even if it is killed.
#[cfg(unix)]
fn lead_group(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;

    let mut leader = Command::new("/bin/sh");
    leader.args(["-c", "read line; kill -s KILL 0"]).process_group(0);
    let leader = leader.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let leader = leader.spawn().ok()?;
    command.process_group(leader.id() as i32);
    Some(leader)
}

#[cfg(not(unix))]
fn lead_group(_: &mut Command) -> Option<Child> {
    None
}

fn end_group(leader: &mut Option<Child>) {
    // Waiting for a child first closes its input.
    _ = leader.take().map(|mut leader| leader.wait());
}

fn wait_briefly<T>(mut outcome: impl FnMut() -> Option<T>) -> Option<T> {
    let began = Instant::now();
    loop {
        match outcome() {
            None if began.elapsed() < TIME_TO_END => thread::sleep(END_POLL),
            outcome => return outcome,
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

fn keep_the_end(mut errors: ChildStderr, messages: &Mutex<Vec<u8>>) {
    let mut chunk = [0; MOST_BYTES_OF_MESSAGES];
    while let Ok(count @ 1..) = errors.read(&mut chunk) {
        let Ok(mut kept) = messages.lock() else { return };
        kept.extend_from_slice(&chunk[..count]);
        let excess = kept.len().saturating_sub(MOST_BYTES_OF_MESSAGES);
        kept.drain(..excess);
    }
}

/// The numbers in an answer. Programs that compute in floats may write them as `12.0`.
///
/// # Errors
/// With words for the first that is no whole number.
pub fn whole_numbers(line: &str) -> Result<Vec<i64>, String> {
    let quoted = |text: &str| format!("{:?}", format!("{:.MOST_CHARACTERS_QUOTED$}", text.trim()));
    let number = |word: &str| {
        let digits = word.trim_end_matches('0').strip_suffix('.').unwrap_or(word);
        digits.parse::<i64>().map_err(|error| {
            let is_too_large = matches!(error.kind(), PosOverflow | NegOverflow);
            let fault = if is_too_large { "does not fit 64 bits" } else { "is no whole number" };
            let context = format!(", in the answer that begins {}", quoted(line));
            format!("{} {fault}{}", quoted(word), if word == line.trim() { "" } else { &context })
        })
    };
    line.split_whitespace().map(number).collect()
}
