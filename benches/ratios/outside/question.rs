//! A search as a line of numbers, and the check of its answer. `docs/racing.md` defines both.

use std::fmt::{Display, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use flowblock::check::program::{FLUSH_ADVICE, Program, Silence, whole_numbers};

use crate::common::Shop;
use crate::common::rivals::layout::{self, Setups};
use crate::common::search::{Outcome, Plan};

/// A program may take this long for each cell, which is ten times what an interpreter needs.
const SECONDS_FOR_CELL: f64 = 2e-6;
/// And it has this long to start, and to read.
const TIME_TO_START: Duration = Duration::from_secs(30);

pub struct Question {
    line: Arc<str>,
    expected: Outcome,
    patience: Duration,
}

impl Question {
    pub fn new(shop: &Shop, plan: &Plan, expected: Outcome) -> Self {
        let cells = plan.steps() as f64 * shop.insertion_cells() as f64;
        let patience = TIME_TO_START + Duration::from_secs_f64(SECONDS_FOR_CELL * cells);
        Self { line: line(shop, plan).into(), expected, patience }
    }

    /// Gives the nanoseconds that `program` says its search took, if it ends as ours does.
    pub fn ask(&self, program: &mut Program) -> Result<f64> {
        let began = Instant::now();
        let answer = answer(program, &self.line, self.patience)?;
        let waited = began.elapsed().as_nanos();
        let (rounds, jobs) = (self.expected.costs.len(), self.expected.sequence.len());
        ensure!(
            answer.len() == 1 + rounds + jobs,
            "its answer has {} numbers, but must have {}: the nanoseconds, {rounds} for the costs \
             of the rounds, and {jobs} for the jobs",
            answer.len(),
            1 + rounds + jobs
        );
        let (time, (costs, sequence)) = (answer[0], answer[1..].split_at(rounds));
        self.check(costs, sequence)?;
        ensure!(
            u128::try_from(time).is_ok_and(|time| time <= waited),
            "it says that it took {time} ns, but its answer came after {waited} ns"
        );
        Ok(time as f64)
    }

    fn check(&self, costs: &[i64], sequence: &[i64]) -> Result<()> {
        const ADVICE: &str = "Check that its line and objective are those of the flags, that jobs \
                              count from 0, and that a tie goes to the earliest position";
        if let Some(round) = (0..costs.len()).find(|&at| costs[at] != self.expected.costs[at]) {
            let (theirs, ours) = (costs[round], self.expected.costs[round]);
            bail!(
                "its round {} ends with the cost {theirs}, and ours with {ours}. {ADVICE}",
                round + 1
            );
        }
        let differs = |&at: &usize| usize::try_from(sequence[at]) != Ok(self.expected.sequence[at]);
        if let Some(at) = (0..sequence.len()).find(differs) {
            let (theirs, ours) = (sequence[at], self.expected.sequence[at]);
            bail!(
                "it ends with another sequence: position {at} has job {theirs}, and in ours job \
                 {ours}. {ADVICE}"
            );
        }
        Ok(())
    }
}

pub fn answer(program: &mut Program, line: &Arc<str>, patience: Duration) -> Result<Vec<i64>> {
    match program.ask(line, patience, &|| false) {
        Ok(line) => whole_numbers(&line).map_err(anyhow::Error::msg),
        Err(Silence::Ended(status)) => bail!("it ended without an answer ({status})"),
        Err(Silence::ClosedOutput) => bail!("it closed its output without an answer"),
        Err(_) if program.answers_once_its_input_ends() => bail!(FLUSH_ADVICE),
        Err(_) => bail!(
            "it gave no answer in {} s; it may hang, or wait for more numbers than this line and \
             objective have",
            patience.as_secs()
        ),
    }
}

fn line(shop: &Shop, plan: &Plan) -> String {
    let (instance, mut line) = (&shop.instance, Numbers::default());
    line.list(&[instance.jobs(), instance.machines()]);
    (0..instance.jobs()).for_each(|job| line.list(instance.job_times(job).expect("a job")));
    line.list(layout::due_dates(shop).unwrap_or_default());
    line.counted_list(&plan.start);
    line.list(&[plan.rounds.len()]);
    for round in &plan.rounds {
        line.counted_list(&round.removals);
        line.counted_list(&round.reinsertions);
    }
    for list in [layout::weights(shop), instance.release_dates(), instance.ready_times()] {
        line.list(list.unwrap_or_default());
    }
    if let Some(setups) = Setups::of(instance) {
        line.list(&setups.families);
        line.list(&[setups.rows(), setups.family_count()]);
        setups.tables.iter().flatten().for_each(|row| line.list(row));
    }
    line.0.trim_end().to_owned() + "\n"
}

#[derive(Default)]
struct Numbers(String);

impl Numbers {
    fn list(&mut self, numbers: &[impl Display]) {
        numbers.iter().for_each(|number| write!(self.0, "{number} ").expect("a string"));
    }

    fn counted_list(&mut self, numbers: &[usize]) {
        self.list(&[numbers.len()]);
        self.list(numbers);
    }
}
