//! The command line, and which arguments are for criterion instead.

use std::{ffi::OsString, path::PathBuf};

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, ValueEnum};
use flowblock::kernel::Backend;

use crate::sections::Section;

/// Measures flowblock's kernels on this machine, against scalar code in Rust and C++.
///
/// With no arguments it prints the sections `peak` and `searches`. Any other word than a section is a
/// filter for the benchmarks of single kernels, such as BestSwap/flowtime/500x20, and goes to
/// criterion with its flags. Paths are relative to the folder of Cargo.toml.
#[derive(Parser)]
#[command(name = "cargo bench --", bin_name = "cargo bench --")]
pub struct Flags {
    /// The tables to print
    #[arg(value_name = "SECTION")]
    pub sections: Vec<Section>,
    /// Run our kernels on scalar, portable, avx2 or avx512 [default: the widest that there is]
    #[arg(long)]
    pub backend: Option<Backend>,
    /// Write the results, with the processor, the compilers and the commit
    #[arg(long, value_name = "FILE.csv")]
    pub save: Option<PathBuf>,
    /// Set this run beside a saved one. Given twice, it compares two saved runs and measures nothing
    #[arg(long, value_name = "FILE.csv")]
    pub compare: Vec<PathBuf>,
    /// Put the tables between the two marks of a page, as in PERF.md
    #[arg(long, value_name = "FILE.md")]
    pub write: Option<PathBuf>,
    /// Draw the speed-up of the scans against the number of jobs
    #[arg(long, value_name = "FILE.svg")]
    pub chart: Option<PathBuf>,
    #[cfg(feature = "cli")]
    #[command(flatten, next_help_heading = "Your own work")]
    pub own: crate::own_work::Flags,
    /// Your own work needs the default features
    #[cfg(not(feature = "cli"))]
    #[arg(long, value_parser = |_: &str| Err::<String, _>("this flag needs the default features"))]
    instance: Option<String>,
}

impl Flags {
    /// `None` if the arguments are for criterion. It exits on a wrong one, or after the help.
    pub fn from_arguments() -> Option<Self> {
        let mut arguments = Vec::from_iter(std::env::args_os());
        // Cargo puts this last, even after an outside program's own arguments. Without it, as in
        // `cargo test --benches`, criterion runs each of its benchmarks once.
        let is_from_cargo = arguments.pop_if(|last| last == "--bench").is_some();
        let is_plain = is_from_cargo && arguments.len() == 1;
        (is_plain || arguments.windows(2).any(|pair| is_own(&pair[0], &pair[1]))).then(|| {
            let after_dashes =
                arguments.iter().position(|it| it == "--").unwrap_or(arguments.len());
            let program = arguments.split_off(after_dashes);
            let arguments = arguments.into_iter().filter(|it| it != "--bench").chain(program);
            Self::try_parse_from(arguments).unwrap_or_else(|error| with_tip(error).exit())
        })
    }
}

/// Where a word is no section, the user may have meant it as a filter.
fn with_tip(mut error: clap::Error) -> clap::Error {
    const TIP: &str =
        "a filter for single kernels takes only criterion's flags, such as --save-baseline";
    if error.get(ContextKind::InvalidArg).is_some_and(|it| it.to_string().contains("SECTION")) {
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![TIP.into()]));
    }
    error
}

fn is_own(previous: &OsString, argument: &OsString) -> bool {
    // One of criterion's baselines may have a section's name.
    let may_be_value = previous != "--bench" && previous.to_string_lossy().starts_with('-');
    let argument = argument.to_string_lossy();
    match argument.strip_prefix("--").map(|flag| flag.split('=').next()) {
        Some(Some("" | "help")) => true,
        Some(name) => Flags::command().get_arguments().any(|flag| flag.get_long() == name),
        None => argument == "-h" || (!may_be_value && Section::from_str(&argument, false).is_ok()),
    }
}
