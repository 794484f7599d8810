//! Building the C++ rival, or a user's copy of it, for one line and objective.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, process::Command};

use anyhow::{Context, Result, anyhow, ensure};
use flowblock::{Buffers, Objective};
use tempfile::TempDir;

use crate::common::Shop;
use crate::common::rivals::layout::{self, Layout};
use crate::{machine::first_line, race::show_progress};

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/cpp");
const USUAL_NAMES: [&str; 3] = ["c++", "g++", "clang++"];
/// Some compilers for Arm and Power know only the second.
const NATIVE_FLAGS: [&str; 2] = ["-march=native", "-mcpu=native"];

/// Nothing is kept from run to run, since a program built for one processor may not suit the next.
pub struct Compiler {
    /// The program and its first arguments.
    command: Vec<String>,
    version: String,
    native_flag: &'static str,
    folder: TempDir,
    /// By the arguments that made each.
    built: HashMap<Vec<OsString>, PathBuf>,
}

impl Compiler {
    /// That of `CXX`, or else the first of the usual names. The error says why there is none.
    pub fn find() -> Result<Self> {
        let words = |command: &str| Vec::from_iter(command.split_whitespace().map(str::to_owned));
        let names = match env::var("CXX") {
            Ok(command) if !command.trim().is_empty() => vec![command],
            _ => USUAL_NAMES.map(str::to_owned).into(),
        };
        let (command, version) = names
            .iter()
            .map(|name| words(name))
            .find_map(|words| first_line(command(&words).arg("--version")).map(|it| (words, it)))
            .ok_or_else(|| anyhow!("no compiler was found as {}", names.join(", ")))?;
        let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).or_else(|_| TempDir::new())?;
        let [native_flag, other_flag] = NATIVE_FLAGS;
        let mut compiler = Self { command, version, native_flag, folder, built: HashMap::new() };
        if let Err(error) = compiler.build(rival_source()) {
            compiler.native_flag = other_flag;
            compiler.build(rival_source()).map_err(|_| error)?;
        }
        Ok(compiler)
    }

    pub fn describe(&self) -> String {
        format!("{} -O3 {}", self.version, self.native_flag)
    }

    pub fn rival(&mut self, shop: &Shop) -> Result<Command> {
        self.program(&rival_source(), shop)
    }

    /// `sources` may also hold flags for the compiler.
    pub fn program(&mut self, sources: &[OsString], shop: &Shop) -> Result<Command> {
        let macros = macros(shop).into_iter().map(OsString::from);
        self.build(macros.chain(sources.iter().cloned()).collect()).map(Command::new)
    }

    fn build(&mut self, arguments: Vec<OsString>) -> Result<PathBuf> {
        if let Some(program) = self.built.get(&arguments) {
            return Ok(program.clone());
        }
        show_progress("compiling C++");
        let name = format!("search-{}{}", self.built.len(), env::consts::EXE_SUFFIX);
        let program = self.folder.path().join(name);
        let output = command(&self.command)
            .args(["-std=c++17", "-O3", self.native_flag, "-I", FOLDER, "-o"])
            .arg(&program)
            .args(&arguments)
            .output();
        show_progress("");
        let output = output.with_context(|| format!("cannot start {}", self.command[0]))?;
        let messages = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{} failed to build it\n{messages}", self.command[0]);
        self.built.insert(arguments, program.clone());
        Ok(program)
    }
}

fn command(words: &[String]) -> Command {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    command
}

fn rival_source() -> Vec<OsString> {
    vec![Path::new(FOLDER).join("search.cpp").into()]
}

/// Those of `problem.hpp`.
fn macros(shop: &Shop) -> Vec<String> {
    let (instance, layout) = (&shop.instance, Layout::of(&shop.instance));
    let places =
        |places: &Option<usize>| places.map_or("UNLIMITED".to_owned(), |it| it.to_string());
    let buffers = match &layout.places[..] {
        _ if *instance.buffers() == Buffers::NoWait => "NO_WAIT".to_owned(),
        all if all.iter().all(|it| *it == all[0]) => places(all.first().unwrap_or(&None)),
        each => Vec::from_iter(each.iter().map(places)).join(","),
    };
    let objective = match shop.objective.unweighted() {
        Objective::Makespan => "MAKESPAN",
        Objective::Tardiness => "TARDINESS",
        _ => "FLOWTIME",
    };
    vec![
        format!("-DMACHINES={}", instance.machines()),
        format!("-DBUFFERS={buffers}"),
        format!("-DOBJECTIVE={objective}"),
        format!("-DHAS_WEIGHTS={}", layout::weights(shop).is_some()),
        format!("-DHAS_RELEASE_DATES={}", instance.release_dates().is_some()),
        format!("-DHAS_READY_TIMES={}", instance.ready_times().is_some()),
        format!("-DHAS_SETUPS={}", layout.setups.is_some()),
        format!("-DTIME_TYPE=std::int{}_t", if layout.has_short_times { 32 } else { 64 }),
        format!("-DHAS_GAP_TABLE={}", layout.has_gap_table),
    ]
}
