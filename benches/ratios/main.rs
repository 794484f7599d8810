//! `cargo bench`: how fast the kernels are on this machine, and on the user's own work.
//! `cargo bench -- --help` lists the flags, and PERF.md explains the figures.

#[path = "../common/mod.rs"]
mod common;
mod compare;
mod contestants;
mod flags;
mod machine;
mod outside;
#[cfg(feature = "cli")]
mod own_work;
mod page;
mod paths;
mod race;
mod run;
mod saved;
mod sections;
mod table;

use std::{fs, process::ExitCode};

use anyhow::{Context, Result, anyhow, bail, ensure};
use flowblock::kernel::{Backend, Config, profile};

use flags::Flags;
use paths::shown;
use run::Run;
use saved::Results;
use sections::Section;

/// The command line's reader of instances tells of its doubts through this.
#[cfg(feature = "cli")]
mod output {
    pub fn warn(warning: &str) {
        eprintln!("warning: {warning}");
    }
}

fn main() -> ExitCode {
    let outcome = match Flags::from_arguments() {
        Some(flags) => follow(&flags),
        None => common::by_name::run()
            .map_err(|error| anyhow!("{error}\nThe sections of tables are: {}", Section::names())),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn follow(flags: &Flags) -> Result<()> {
    // Whatever can be refused is refused before anything is measured.
    let saved = flags.compare.iter().map(|path| Results::read(path)).collect::<Result<Vec<_>>>()?;
    let backend = flags.backend.unwrap_or_else(Backend::best);
    profile::peak_cells(Config::new().backend(backend), 0)?;
    flags.write.iter().try_for_each(|path| page::filled(path, "").map(drop))?;
    flags.save.iter().try_for_each(|path| Results::check_target(path))?;
    let tasks = tasks(flags)?;
    match &saved[..] {
        [] | [_] => (),
        [before, after] => {
            let has_output = flags.save.is_some() || flags.write.is_some();
            let measures = !tasks.is_empty() || flags.backend.is_some() || has_output;
            ensure!(!measures, "--compare twice measures nothing, and takes no other arguments");
            return compare::report(before, after).map(|report| print!("{report}"));
        }
        _ => bail!("--compare sets two runs side by side, so it takes one file or two"),
    }

    let mut run = Run::start(backend);
    if tasks.is_empty() {
        Section::PLAIN.iter().try_for_each(|section| section.print(&mut run))?;
    }
    tasks.into_iter().try_for_each(|task| task(&mut run))?;

    if let Some(path) = &flags.save {
        run.results.write(path)?;
    }
    if let Some(path) = &flags.write {
        fs::write(path, page::filled(path, &run.page)?)
            .with_context(|| format!("cannot write {}", shown(path)))?;
    }
    if let Some(before) = saved.first() {
        let report = compare::report(before, &run.results)?;
        run.heading("Compared with the saved run");
        run.print(report);
    }
    Ok(())
}

type Task<'a> = Box<dyn FnOnce(&mut Run) -> Result<()> + 'a>;

/// What the flags ask to have measured.
fn tasks(flags: &Flags) -> Result<Vec<Task<'_>>> {
    let mut tasks: Vec<Task> = Vec::new();
    for section in Section::each_once(&flags.sections) {
        tasks.push(Box::new(move |run| section.print(run)));
    }
    if let Some(path) = &flags.chart {
        tasks.push(Box::new(move |run| sections::chart::draw(run, path)));
    }
    #[cfg(feature = "cli")]
    for problem in flags.own.problems()? {
        tasks.push(Box::new(move |run| own_work::measure(run, problem, &flags.own.program)));
    }
    Ok(tasks)
}
