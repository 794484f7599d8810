//! One run of the benchmark: what it prints, and what it measures.

use std::fmt::Display;
use std::io::{Write, stdout};

use anyhow::Result;
use flowblock::kernel::Backend;

use crate::machine::{self, Machine};
use crate::outside::cpp::{self, Compiler};
use crate::race::{self, Finish, Race};
use crate::saved::{Figure, Results};

/// Paragraphs are wrapped at this many characters.
const TEXT_WIDTH: usize = 110;

pub struct Run {
    pub backend: Backend,
    pub cpp: Option<Compiler>,
    pub results: Results,
    /// All that has been printed, as Markdown.
    pub page: String,
}

impl Run {
    pub fn start(backend: Backend) -> Self {
        let cpp = Compiler::find();
        let machine = Machine {
            processor: machine::processor(),
            backend: backend.to_string(),
            rust_compiler: machine::rust_compiler(),
            cpp_compiler: match &cpp {
                Ok(compiler) => compiler.describe(),
                Err(why) => {
                    format!("none ({})", why.to_string().lines().next().unwrap_or_default())
                }
            },
            commit: machine::commit(),
            code_hash: machine::code_hash(cpp::FOLDER),
        };
        let results = Results { machine, figures: Vec::new() };
        let mut run = Self { backend, cpp: cpp.ok(), results, page: String::new() };
        run.print(run.results.machine.describe());
        run
    }

    /// Prints whole lines, after an empty one.
    pub fn print(&mut self, lines: impl Display) {
        let text = format!("\n{lines}");
        // Results are still saved if the reader of a pipe has gone.
        _ = stdout().write_all(text.as_bytes());
        self.page += &text;
    }

    pub fn heading(&mut self, title: &str) {
        self.print(format!("### {title}\n"));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.print(
            textwrap::fill(text, textwrap::Options::new(TEXT_WIDTH).break_words(false)) + "\n",
        );
    }

    /// Whom a whole search is measured against, for the heading of its table.
    pub fn rivals(&self) -> &'static str {
        match self.cpp {
            Some(_) => "the faster rival",
            None => "the Rust rival alone (no C++ compiler)",
        }
    }

    pub fn race(&mut self, races: Vec<Race>) -> Result<Vec<Finish>> {
        let names = Vec::from_iter(races.iter().map(|race| (race.name.clone(), race.unit)));
        let finishes = race::run(races)?;
        for ((benchmark, unit), finish) in names.iter().zip(&finishes) {
            self.results.figures.extend(Figure::all_of(benchmark, unit, finish));
        }
        Ok(finishes)
    }

    /// Runs the races of all `rows` together, and gives their finishes in the same rows.
    pub fn race_rows(&mut self, rows: Vec<Vec<Race>>) -> Result<Vec<Vec<Finish>>> {
        let lens = Vec::from_iter(rows.iter().map(Vec::len));
        let mut finishes = self.race(rows.into_iter().flatten().collect())?.into_iter();
        Ok(lens.into_iter().map(|len| finishes.by_ref().take(len).collect()).collect())
    }
}
