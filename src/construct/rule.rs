//! Greedy appending: profile fitting and the indices of Liu and Reeves.

use super::order::{cheapest, sorted_by};
use crate::{
    kernel::{Appender, Weights},
    model::{Instance, Result},
    search::{
        Search,
        parameters::{Limit, Parameters, Slot},
    },
};

/// An index that picks the next job of a partial sequence, with a ranking of first jobs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants' docs cover their fields")]
pub enum Rule {
    /// Profile fitting: the least idle plus blocking time. The shortest job starts.
    Pf,
    /// RC15's HPF1: that time by `mu`, and the completion time by `1 - mu`.
    Hpf1 { mu: f64 },
    /// RC15's HPF2: HPF1 whose first job is ranked by its front delay, by `lambda`, and its length.
    Hpf2 { mu: f64, lambda: f64 },
    /// Pan and Wang's wPF: profile fitting that weighs early machines and positions more.
    Wpf,
    /// Pan and Wang's PW: wPF with a look ahead to the mean of the other jobs.
    Pw,
    /// Liu and Reeves's LR: weighted idle time, with the job's completion and the mean job's.
    Lr,
    /// Fernandez-Viagas and Framinan's FF: idle time over `a`, its weights shifted by `b`, and
    /// the job's completion.
    Ff { a: f64, b: f64 },
    /// T16's tPF: weighted departures by `mu`, and idle plus blocking time by `1 - mu`.
    Tpf { mu: f64 },
}

impl Parameters for Rule {
    fn slots(&mut self) -> Vec<Slot<'_>> {
        let waste = |mu| {
            Slot::new(
                "mu",
                mu,
                Limit::Share,
                "The weight of idle and blocking time against completion.",
            )
        };
        match self {
            Self::Pf | Self::Wpf | Self::Pw | Self::Lr => Vec::new(),
            Self::Hpf1 { mu } => vec![waste(mu)],
            Self::Hpf2 { mu, lambda } => vec![
                waste(mu),
                Slot::new(
                    "lambda",
                    lambda,
                    Limit::Share,
                    "The weight of the first job's front delay.",
                ),
            ],
            Self::Ff { a, b } => vec![
                Slot::new("a", a, Limit::Positive, "The divisor of idle time."),
                Slot::new("b", b, Limit::Share, "The shift of the machines' weights."),
            ],
            Self::Tpf { mu } => {
                vec![Slot::new(
                    "mu",
                    mu,
                    Limit::Share,
                    "The weight of departures against idle and blocking time.",
                )]
            }
        }
    }
}

impl Rule {
    /// HPF1 with its published weight.
    pub const HPF1: Self = Self::Hpf1 { mu: 0.75 };
    /// HPF2 with its published weights.
    pub const HPF2: Self = Self::Hpf2 { mu: 0.75, lambda: 0.65 };
    /// FF with its published parameters.
    pub const FF: Self = Self::Ff { a: 4.0, b: 1.0 };

    /// Every job, the best to start with first.
    ///
    /// # Errors
    /// If a parameter is out of its range.
    pub fn ranking(mut self, search: &mut Search) -> Result<Vec<usize>> {
        self.check()?;
        let instance = search.instance();
        let total = |job: usize| instance.total_times()[job] as f64;
        // Every machine waits for the first job's release.
        let wait = |job: usize| (instance.release(job) - instance.first_row()[0]).max(0) as f64;
        let front_delay = |job: usize| {
            let weighted = instance.row(job).iter().rev().zip(0..).map(|(&time, left)| time * left);
            2.0 * weighted.sum::<i64>() as f64 / (instance.machines() - 1).max(1) as f64
        };
        Ok(match self {
            Self::Pf | Self::Hpf1 { .. } => {
                sorted_by(instance, |job| (wait(job) + total(job), instance.row(job)[0]))
            }
            Self::Wpf => sorted_by(instance, |job| wait(job) + total(job)),
            Self::Hpf2 { lambda, .. } => sorted_by(instance, |job| {
                let length = lambda * front_delay(job) + (1.0 - lambda) * total(job);
                (wait(job) + length, instance.row(job)[0])
            }),
            Self::Tpf { .. } => {
                sorted_by(instance, |job| wait(job) + front_delay(job) + total(job))
            }
            Self::Pw | Self::Lr | Self::Ff { .. } => {
                let mut builder = Builder::new(self, search)?;
                builder.score()?;
                let ties = builder.tie_breaks()?.to_vec();
                sorted_by(instance, |job| (builder.scores[job], ties[job]))
            }
        })
    }

    /// Starts with `first` and appends until `len` jobs, or all, are placed. Once the search is
    /// stopped, the rest follow in any order.
    ///
    /// # Errors
    /// If a parameter is out of its range, or `first` is no job.
    pub fn build(self, search: &mut Search, first: usize, len: usize) -> Result<Vec<usize>> {
        let appender = self.append_while(search, first, &mut |_, placed| placed < len)?;
        let jobs = appender.sequence().iter().chain(appender.unscheduled());
        Ok(jobs.copied().take(len.max(1)).collect())
    }

    /// Starts with `first`, and chooses another job while there is a choice, the search is not
    /// stopped, and `goes_on`, which is told how many are placed.
    pub(crate) fn append_while(
        mut self,
        search: &mut Search,
        first: usize,
        goes_on: &mut dyn FnMut(&mut Search, usize) -> bool,
    ) -> Result<Appender> {
        self.check()?;
        let mut builder = Builder::new(self, search)?;
        builder.push(first)?;
        while builder.appender.unscheduled().len() > 1
            && goes_on(search, builder.appender.sequence().len())
            && !search.stopped()
        {
            search.candidates += builder.appender.unscheduled().len() as u64;
            let job = builder.choose()?;
            builder.push(job)?;
        }
        Ok(builder.appender)
    }
}

struct Builder<'a> {
    rule: Rule,
    instance: &'a Instance,
    appender: Appender,
    /// Each machine's work on the unscheduled jobs.
    loads: Vec<i64>,
    weights: Vec<f64>,
    scores: Vec<f64>,
}

impl<'a> Builder<'a> {
    fn new(rule: Rule, search: &Search<'a>) -> Result<Self> {
        let instance = search.instance();
        let loads =
            (0..instance.machines()).map(|machine| instance.column(machine).iter().sum()).collect();
        let appender = Appender::with_config(instance, search.config())?;
        Ok(Self { rule, instance, appender, loads, weights: Vec::new(), scores: Vec::new() })
    }

    fn push(&mut self, job: usize) -> Result<()> {
        self.appender.push(job)?;
        self.loads.iter_mut().zip(self.instance.row(job)).for_each(|(load, time)| *load -= time);
        Ok(())
    }

    /// Liu and Reeves's weights, which fall along the machines and level out as jobs are placed.
    fn weigh_machines(&mut self, shift: f64, factor: f64) {
        let machines = self.instance.machines() as f64;
        let placed = self.appender.sequence().len() as f64;
        let span = self.instance.jobs().saturating_sub(2).max(1) as f64;
        self.weights.clear();
        self.weights.extend((1..=self.instance.machines()).map(|machine| {
            let place = machine as f64 - shift;
            // FF's first weight has no value, but the first machine of its line is never idle.
            if place < 1.0 {
                0.0
            } else {
                factor * machines / (place + placed * (machines - place) / span)
            }
        }));
    }

    /// The part of the index that also breaks its ties.
    fn tie_breaks(&mut self) -> Result<&[f64]> {
        let weights = Weights::new();
        self.appender.scores(&match self.rule {
            Rule::Pf | Rule::Hpf1 { .. } | Rule::Hpf2 { .. } => weights.completion(1.0),
            Rule::Wpf | Rule::Tpf { .. } => weights,
            Rule::Pw => weights.idle(&self.weights).blocking(&self.weights),
            Rule::Lr | Rule::Ff { .. } => weights.idle(&self.weights),
        })
    }

    fn score(&mut self) -> Result<()> {
        let later_jobs = self.appender.unscheduled().len().saturating_sub(2) as f64;
        match self.rule {
            Rule::Pf | Rule::Hpf1 { .. } | Rule::Hpf2 { .. } => {}
            Rule::Wpf => self.weigh_machines(0.0, 1.0),
            Rule::Pw | Rule::Lr => self.weigh_machines(0.0, later_jobs),
            Rule::Ff { a, b } => self.weigh_machines(b, later_jobs / a),
            Rule::Tpf { mu } => self.weigh_machines(0.0, mu),
        }
        let weights = Weights::new();
        let weights = match self.rule {
            Rule::Pf => weights.waste(1.0),
            Rule::Hpf1 { mu } | Rule::Hpf2 { mu, .. } => weights.waste(mu).completion(1.0 - mu),
            Rule::Wpf | Rule::Pw => weights.idle(&self.weights).blocking(&self.weights),
            Rule::Lr | Rule::Ff { .. } => weights.idle(&self.weights).completion(1.0),
            Rule::Tpf { mu } => weights.waste(1.0 - mu).departure(&self.weights),
        };
        self.appender.scores(&weights)?.clone_into(&mut self.scores);
        if matches!(self.rule, Rule::Pw | Rule::Lr) { self.look_ahead() } else { Ok(()) }
    }

    /// Adds what an artificial job, the mean of the others, would meet after each candidate.
    fn look_ahead(&mut self) -> Result<()> {
        let appended = self.appender.evaluate();
        let (jobs, last) = (appended.jobs(), self.instance.machines() - 1);
        let others = (jobs.len() - 1).max(1) as f64;
        let mut times: Vec<f64> = appended.departures(0)?.iter().map(|&time| time as f64).collect();
        for machine in 0..=last {
            let own = appended.departures(machine)?;
            let blocks = self.instance.has_no_buffer(machine);
            let earliest_departures = appended.departures(machine + usize::from(blocks))?;
            let column = self.instance.column(machine);
            for (index, time) in times.iter_mut().enumerate() {
                let mean = (self.loads[machine] - column[jobs[index]]) as f64 / others;
                *time = (time.max(own[index] as f64) + mean).max(earliest_departures[index] as f64);
                if self.rule == Rule::Pw {
                    self.scores[index] += *time - own[index] as f64 - mean;
                } else if machine == last {
                    self.scores[index] += *time;
                }
            }
        }
        Ok(())
    }

    fn choose(&mut self) -> Result<usize> {
        self.score()?;
        let first = cheapest(&self.scores);
        let least = self.scores[first];
        if !self.scores[first + 1..].contains(&least) {
            return Ok(self.appender.unscheduled()[first]);
        }
        let (ties, jobs) = (self.tie_breaks()?.to_vec(), self.appender.unscheduled());
        let tied = (first..jobs.len()).filter(|&index| self.scores[index] == least);
        Ok(jobs[tied
            .min_by(|&a, &b| ties[a].total_cmp(&ties[b]).then(jobs[a].cmp(&jobs[b])))
            .unwrap_or(first)])
    }
}
