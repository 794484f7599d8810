//! The command line. It counts jobs from 1, writes results to standard output and everything else
//! to standard error, and exits with 2 on bad input or usage.

mod algorithms;
mod bench;
mod campaign;
mod chart;
mod convert;
mod eval;
mod generate;
mod input;
mod output;
mod published;
mod report;
mod solution;
mod solve;
mod values;

use std::process::ExitCode;

use clap::Parser;

/// Schedules blocking flow shops: jobs pass the machines in order, with no buffers between them.
#[derive(Parser)]
#[command(name = "flowblock", version)]
enum Command {
    /// Find a good sequence for an instance
    Solve(solve::Args),
    /// Give the value of a sequence
    Eval(eval::Args),
    /// List the algorithms, with their parameters and sources
    Algorithms(algorithms::Args),
    /// Run a campaign of instances, algorithms and seeds, resuming where it stopped
    Bench(bench::Args),
    /// Check campaign results and tabulate their deviations and times
    Report(report::Args),
    /// Write an instance in another layout
    Convert(convert::Args),
    /// Make a random instance by Taillard's method
    Generate(generate::Args),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Solve(args) => solve::run(&args),
        Command::Eval(args) => eval::run(&args),
        Command::Algorithms(args) => algorithms::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Generate(args) => generate::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::tell(&format!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
