//! The command line. It counts jobs from 1, writes results to standard output and everything else
//! to standard error. `docs/cli.md` lists the exit statuses.

mod algorithms;
mod bench;
mod campaign;
mod check;
mod convert;
mod eval;
mod fingerprint;
mod generate;
mod input;
mod line;
mod output;
mod published;
mod report;
mod sequence;
mod settings;
mod signals;
mod solution;
mod solve;
mod stored;
mod values;
mod workbook;

use std::process::ExitCode;

use clap::Parser;

/// The exit status for every error, which is also clap's for bad usage.
const FAILURE: u8 = 2;

const EXIT_STATUSES: &str = "\
Exit status:
  0              success, also when a signal stopped `solve` and it gave its best so far
  1              `check` found a wrong answer, a crash or a hang
  2              bad input or usage, or an output that could not be written
  129, 130, 143  SIGHUP, Ctrl-C or SIGTERM left work undone";

/// Schedules flow shops: jobs pass the machines in order, by default with no buffers between them.
#[derive(Parser)]
#[command(name = "flowblock", version, after_help = EXIT_STATUSES)]
enum Command {
    /// Find a good sequence for an instance
    Solve(solve::SolveArgs),
    /// Give the value of a sequence
    Eval(eval::EvalArgs),
    /// Fuzz your own evaluator against the reference, and shrink what fails
    Check(check::CheckArgs),
    /// List the algorithms, with their parameters and sources
    Algorithms(algorithms::AlgorithmsArgs),
    /// Run a campaign of instances, algorithms and seeds, resuming where it stopped
    Bench(bench::BenchArgs),
    /// Check campaign results and tabulate their deviations and times
    Report(report::ReportArgs),
    /// Write an instance in another layout
    Convert(convert::ConvertArgs),
    /// Make a random instance by Taillard's method
    Generate(generate::GenerateArgs),
}

fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Solve(args) => solve::run(&args)?,
        Command::Eval(args) => eval::run(&args)?,
        Command::Check(args) => return check::run(&args),
        Command::Algorithms(args) => algorithms::run(&args)?,
        Command::Bench(args) => return bench::run(&args),
        Command::Report(args) => report::run(&args)?,
        Command::Convert(args) => convert::run(&args)?,
        Command::Generate(args) => generate::run(&args)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Command::parse()).unwrap_or_else(|error| {
        output::tell(&format!("error: {error:#}"));
        ExitCode::from(FAILURE)
    })
}
