//! `flowblock check`: the library's check, with a program as the evaluator.

mod result;
mod user_program;

use std::{ffi::OsString, ops::RangeInclusive, path::PathBuf, process::ExitCode, time::Duration};

use anyhow::Result;
use flowblock::{
    Buffers, Objective,
    check::{
        Check, CheckError, Ties,
        respondent::{self, Ask},
    },
};

use crate::{
    output::{OutputFile, OutputKind, counted, note},
    signals::Interruption,
    values::{inclusive_range, seconds},
};
use user_program::UserProgram;

/// The exit status where the program and the reference differ.
const DISAGREEMENT: u8 = 1;

const QUESTIONS: &str = "\
The program reads each question as one line of whole numbers, writes its answer as one line, and
flushes that. It is started once, and again if it ends. Jobs and positions count from 0.

A question has n, m, the times job by job, n due dates for tardiness, n weights for a weighted
objective, k, and a sequence of k jobs.

  --ask     the question goes on with     the answer is
  cost      nothing                       the cost of the sequence
  insert    a job that is not among them  its best position, and the cost there
  reinsert  a position                    the k costs with that job moved to each position
  swap      a position                    the k costs with that job swapped with each
  block     a start and a size            the k - size + 1 costs with that block at each position

Exit status: 0 if all answers agree, 1 for a wrong answer, a crash or a hang, and 2 if the program
cannot be checked.";

#[derive(clap::Args)]
#[command(after_help = QUESTIONS)]
pub struct CheckArgs {
    /// What to ask for: cost, insert, reinsert, swap or block
    #[arg(long, value_name = "KIND", default_value = "cost")]
    ask: Ask,
    /// flowtime, tardiness, makespan, weighted-flowtime or weighted-tardiness
    #[arg(long, default_value = "flowtime")]
    objective: Objective,
    /// The places after each machine: 0 for blocking, another number, unlimited, no-wait, or a list
    /// such as 0,2,unlimited
    #[arg(long, value_name = "SPEC", default_value = "0")]
    buffers: Buffers,
    /// Which of several best insertions is right: earliest, latest or any
    #[arg(long, value_name = "RULE", default_value = "earliest")]
    ties: Ties,
    /// Ask about no partial sequences
    #[arg(long)]
    complete: bool,
    /// The least processing time
    #[arg(long, value_name = "T", default_value_t = 0)]
    min_time: i64,
    /// The greatest processing time [default: as long as keeps each cost under a billion]
    #[arg(long, value_name = "T")]
    max_time: Option<i64>,
    /// The numbers of jobs, or the only one [default: 1..500]
    #[arg(long, short = 'n', value_name = "LOW..HIGH", value_parser = counts)]
    jobs: Option<RangeInclusive<usize>>,
    /// The numbers of machines, or the only one [default: 1..60]
    #[arg(long, short, value_name = "LOW..HIGH", value_parser = counts)]
    machines: Option<RangeInclusive<usize>>,
    /// The generator's seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The effort: how many questions to ask
    #[arg(long, value_name = "N", default_value_t = 1000)]
    cases: usize,
    /// How long a small question may take before that counts as a hang. Large ones get more
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Where to save a failing instance, for `eval` [default: flowblock-failure.json]
    #[arg(long, short, value_name = "FILE.json")]
    output: Option<PathBuf>,
    /// The program and its arguments
    #[arg(last = true, required = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

fn counts(text: &str) -> Result<RangeInclusive<usize>> {
    let (least, most) = inclusive_range(text)?.into_inner();
    Ok(usize::try_from(least)?..=usize::try_from(most)?)
}

impl CheckArgs {
    fn settings(&self) -> Check {
        let mut check = Check::new()
            .objective(self.objective)
            .buffers(self.buffers.clone())
            .ties(self.ties)
            .complete(self.complete)
            .min_time(self.min_time)
            .seed(self.seed)
            .cases(self.cases);
        if let Some(max_time) = self.max_time {
            check = check.max_time(max_time);
        }
        if let Some(jobs) = &self.jobs {
            check = check.jobs(jobs.clone());
        }
        if let Some(machines) = &self.machines {
            check = check.machines(machines.clone());
        }
        check
    }

    fn output_file(&self, path: &std::path::Path) -> Result<OutputFile> {
        OutputFile::new(path, OutputKind::FailingInstance, &self.command)
    }
}

pub fn run(args: &CheckArgs) -> Result<ExitCode> {
    if let Some(path) = &args.output {
        args.output_file(path)?;
    }
    let interruption = Interruption::watch()?;
    let mut program = UserProgram::new(&args.command, interruption.cancel())?;
    let outcome = respondent::run(&args.settings(), args.ask, args.timeout, &mut program);
    let messages = program.finish();
    let status = match outcome {
        Err(CheckError::Failed(failure)) => {
            // The failure stands even if the program could not be started again.
            let messages = messages.inspect_err(|error| note(&format!("{error:#}")));
            result::show_failure(args, &failure, &messages.unwrap_or_default())?;
            DISAGREEMENT
        }
        Err(error) => return Err(error.into()),
        Ok(summary) => {
            result::pass_on(&messages?);
            if summary.questions() == args.cases {
                result::show_agreement(args, &summary)?;
                return Ok(ExitCode::SUCCESS);
            }
            let answers = counted(summary.questions() as u64, "answer", "answers");
            note(&format!("stopped after {answers} of {}, and none was wrong", args.cases));
            DISAGREEMENT
        }
    };
    Ok(ExitCode::from(interruption.status().unwrap_or(status)))
}
