use std::fmt;

use super::{
    examiner::Exchange,
    question::Ask,
    scope::{Scope, Size, counted},
};

/// What a check that passed has tried. It prints as a few lines.
#[derive(Clone, Debug)]
pub struct Summary {
    scope: Scope,
    questions: usize,
    partial_sequences: usize,
    with_zero_times: usize,
    with_ties: usize,
    largest: Size,
    longest_time: i64,
    greatest_cost: i64,
}

impl Summary {
    pub(super) fn new(scope: &Scope) -> Self {
        Self {
            scope: scope.clone(),
            questions: 0,
            partial_sequences: 0,
            with_zero_times: 0,
            with_ties: 0,
            largest: Size { jobs: 0, machines: 0 },
            longest_time: 0,
            greatest_cost: 0,
        }
    }

    /// How many answers agreed with the reference.
    pub fn questions(&self) -> usize {
        self.questions
    }

    pub(super) fn count(&mut self, Exchange { case, question, expected, .. }: &Exchange) {
        let (size, costs) = (case.size(), || expected.costs.iter().copied());
        let least = costs().min();
        self.questions += 1;
        self.partial_sequences += usize::from(case.placed_jobs() < size.jobs);
        self.with_zero_times += usize::from(question.instance.times_by_job().contains(&0));
        self.with_ties += usize::from(costs().filter(|&cost| Some(cost) == least).count() > 1);
        self.largest.jobs = self.largest.jobs.max(size.jobs);
        self.largest.machines = self.largest.machines.max(size.machines);
        self.longest_time = self.longest_time.max(question.instance.longest_time());
        self.greatest_cost = costs().fold(self.greatest_cost, i64::max);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = match self.scope.ask {
            Ask::Cost => "costs of sequences",
            Ask::Insert => "best insertions",
            Ask::Reinsert => "costs of reinsertions",
            Ask::Swap => "costs of swaps",
            Ask::Block => "costs of block moves",
        };
        let (questions, problem) = (counted(self.questions, "question"), self.scope.problem());
        writeln!(f, "The evaluator agreed with the reference on {questions}.")?;
        writeln!(f, "They asked for {subject}, for {problem}.")?;
        writeln!(
            f,
            "They had up to {}, times up to {} and costs up to {}.",
            self.largest, self.longest_time, self.greatest_cost
        )?;
        if self.scope.ask == Ask::Insert {
            write!(f, "{} had a tie, ", self.with_ties)?;
        }
        let Self { with_zero_times, partial_sequences, .. } = self;
        write!(
            f,
            "{with_zero_times} had a time of 0 and {partial_sequences} had a partial sequence."
        )
    }
}
