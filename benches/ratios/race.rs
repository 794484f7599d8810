//! Timing contestants side by side.
//!
//! The contestants of a race take turns, so that noise falls on all alike. All the races of a table are
//! visited in each of several sweeps, so that a slow second does not fall on one race alone.

use std::hint::black_box;
use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use flowblock::kernel::{Config, profile};

use crate::common::work::Run;

const SWEEPS: u32 = 6;
/// A race goes on for this long in each sweep, or else for one turn of each contestant.
const TIME_IN_SWEEP: Duration = Duration::from_millis(80);
/// A slow contestant sits out sweeps, to stay near this time in all.
const MOST_TIME: Duration = Duration::from_secs(5);
/// Short work is repeated until a turn is this long.
const LEAST_TURN: Duration = Duration::from_millis(2);
/// Longer than the slices in which a system shares a core among programs.
const LONG_TURN: Duration = Duration::from_millis(20);
/// A run of the peak loop takes some tens of microseconds.
const PEAK_STEPS: u32 = 10_000;

pub struct Contestant {
    name: String,
    is_rival: bool,
    /// Takes a turn, and gives the nanoseconds for each of the race's units.
    turn: Box<dyn FnMut() -> Result<f64>>,
    times: Vec<f64>,
    spent: Duration,
}

impl Contestant {
    pub fn self_timed(name: &str, turn: impl FnMut() -> Result<f64> + 'static) -> Self {
        let (name, turn) = (name.to_owned(), Box::new(turn));
        Self { name, is_rival: false, turn, times: Vec::new(), spent: Duration::ZERO }
    }

    /// One `run` does so many `units` of work.
    pub fn new(name: &str, units: f64, mut run: Run) -> Self {
        Self::self_timed(name, move || Ok(time_for_a_run(&mut run, LEAST_TURN) / units))
    }

    /// The vectors of `config` at their peak, for each cell.
    pub fn peak(name: &str, config: Config) -> Self {
        let (cells, run) = peak_loop(config);
        Self::new(name, cells, run)
    }

    /// Speed-ups are over the fastest rival.
    pub fn into_rival(self) -> Self {
        Self { is_rival: true, ..self }
    }

    fn take_turn(&mut self) -> Result<()> {
        let began = Instant::now();
        self.times.push((self.turn)()?);
        self.spent += began.elapsed();
        Ok(())
    }

    fn timing(mut self) -> Timing {
        self.times.sort_by(f64::total_cmp);
        let last = self.times.len() - 1;
        Timing {
            name: self.name,
            is_rival: self.is_rival,
            turns: self.times.len(),
            fastest: self.times[0],
            median: self.times[last / 2].midpoint(self.times[last.div_ceil(2)]),
            upper_quartile: self.times[(3 * last).div_ceil(4)],
        }
    }
}

/// The nanoseconds that `run` takes, when it is repeated for at least `least_time`.
fn time_for_a_run(run: &mut Run, least_time: Duration) -> f64 {
    let (began, mut runs) = (Instant::now(), 0);
    while runs == 0 || began.elapsed() < least_time {
        let batch = runs / 4 + 1;
        (0..batch).for_each(|_| run());
        runs += batch;
    }
    began.elapsed().as_nanos() as f64 / f64::from(runs)
}

/// With the cells in one run.
fn peak_loop(config: Config) -> (f64, Run) {
    let run = move || profile::peak_cells(config, PEAK_STEPS).expect("an available backend");
    (run() as f64, Box::new(move || _ = black_box(run())))
}

pub struct Race {
    /// No two races of a run have one name.
    pub name: String,
    /// What the times are for, such as a call.
    pub unit: &'static str,
    pub contestants: Vec<Contestant>,
}

/// A contestant's nanoseconds for a unit.
pub struct Timing {
    pub name: String,
    is_rival: bool,
    pub turns: usize,
    pub fastest: f64,
    pub median: f64,
    pub upper_quartile: f64,
}

pub struct Finish {
    pub timings: Vec<Timing>,
    /// The nanoseconds for a cell at the machine's peak, as it was during this race.
    pub peak: f64,
    /// The part of that rate that the peak loop kept up in long turns. Other programs lower it.
    pub core_share: f64,
}

impl Finish {
    pub fn time(&self, name: &str) -> Option<f64> {
        self.timings.iter().find(|timing| timing.name == name).map(|timing| timing.median)
    }

    /// The fastest rival's time over that of `name`.
    pub fn speed_up(&self, name: &str) -> Option<f64> {
        let rivals = self.timings.iter().filter(|timing| timing.is_rival);
        Some(rivals.map(|timing| timing.median).reduce(f64::min)? / self.time(name)?)
    }

    /// The share of the peak that `name` reaches, if it computes so many `cells` in a unit.
    pub fn share(&self, name: &str, cells: f64) -> Option<f64> {
        Some(self.peak * cells / self.time(name)?)
    }
}

pub fn run(mut races: Vec<Race>) -> Result<Vec<Finish>> {
    for race in &mut races {
        race.contestants.push(Contestant::peak("peak", Config::new()));
    }
    let (cells, mut peak_loop) = peak_loop(Config::new());
    let mut sustained_peaks = vec![0.0; races.len()];
    for sweep in 1..=SWEEPS {
        for (race, sustained) in races.iter_mut().zip(&mut sustained_peaks) {
            show_progress(&format!("sweep {sweep} of {SWEEPS}: {}", race.name));
            visit(race, MOST_TIME * sweep / SWEEPS).inspect_err(|_| show_progress(""))?;
            *sustained += time_for_a_run(&mut peak_loop, LONG_TURN) / cells / f64::from(SWEEPS);
        }
    }
    show_progress("");
    let finish = |(race, sustained): (Race, f64)| {
        let mut timings = Vec::from_iter(race.contestants.into_iter().map(Contestant::timing));
        let peak = timings.pop().expect("the peak loop").median;
        Finish { timings, peak, core_share: peak / sustained }
    };
    Ok(races.into_iter().zip(sustained_peaks).map(finish).collect())
}

/// Gives turns to the contestants that have not used up their `allowance`.
fn visit(race: &mut Race, allowance: Duration) -> Result<()> {
    let began = Instant::now();
    loop {
        for contestant in race.contestants.iter_mut().filter(|it| it.spent < allowance) {
            contestant
                .take_turn()
                .with_context(|| format!("{}, in {}", contestant.name, race.name))?;
        }
        if began.elapsed() >= TIME_IN_SWEEP {
            return Ok(());
        }
    }
}

/// Writes over the last such line, on a terminal.
pub fn show_progress(text: &str) {
    // A line that wraps could not be written over.
    const WIDTH: usize = 78;
    if stderr().is_terminal() {
        eprint!("{text:WIDTH$.WIDTH$}\r");
    }
}
