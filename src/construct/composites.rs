//! Heuristics that chain a greedy rule, an insertion phase and a descent.

use super::{Listed, Order, Rule, best_of, insert_each, order::front_weighted, unless_worse};
use crate::{
    improve,
    model::{Result, Tie},
    search::{
        Algorithm, Count, Search,
        parameters::{Parameters, Slot},
    },
};

/// The best result of `finish` on the `len` jobs that `rule` places from each of `starts` first jobs.
fn from_best_firsts(
    search: &mut Search,
    rule: Rule,
    (starts, len): (Count, usize),
    finish: &dyn Fn(&mut Search) -> Result<()>,
) -> Result<()> {
    let firsts = rule.ranking(search)?.into_iter().take(starts.of(search.instance()));
    best_of(search, firsts, |search, first| {
        let sequence = rule.build(search, first, len)?;
        search.set_sequence(&sequence)?;
        finish(search)
    })
}

algorithm! {
    /// A greedy rule from several first jobs: `pf`, `hpf1`, `hpf2`, `wpf`, `pw`, `lr` and `ff`.
    Greedy, threads: false,
    parts {
        /// The rule.
        rule: Rule = Rule::Pf,
    }
    /// How many first jobs are tried.
    x: Count = 1, Positive;
}

impl Greedy {
    fn execute(&self, search: &mut Search) -> Result<()> {
        from_best_firsts(search, self.rule, (self.x, usize::MAX), &|_| Ok(()))
    }
}

algorithm! {
    /// Pan and Wang's scheme, a greedy sequence whose last jobs are inserted anew: `pf-neh`,
    /// `wpf-neh`, `pw-neh` and their `-ls` versions.
    GreedyNeh, threads: false,
    parts {
        /// The rule.
        rule: Rule = Rule::Pf,
    }
    /// How many first jobs are tried.
    x: Count = 1, Positive;
    /// How many of the last jobs are inserted anew.
    lambda: Count = 25, Any;
    /// Whether RIS improves each sequence.
    ls: bool = false, Any;
}

impl GreedyNeh {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let kept = search.instance().jobs().saturating_sub(self.lambda.of(search.instance()));
        let insert_tail = |search: &mut Search| {
            let greedy = search.sequence().to_vec();
            search.set_sequence(&greedy[..kept])?;
            insert_each(search, &greedy[kept..], Tie::Earliest)
        };
        from_best_firsts(search, self.rule, (self.x, usize::MAX), &|search| {
            unless_worse(search, insert_tail)?;
            if self.ls { improve::ris(search, &search.current().sequence) } else { Ok(()) }
        })
    }
}

algorithm! {
    /// T16's tPF_NEH: `tpf-neh`.
    TpfNeh, threads: false,
    /// How many first jobs are tried; auto is n up to 200 jobs and 20 above.
    x: Option<Count> = None, Positive;
    /// The weight of departures against idle and blocking time.
    mu: f64 = 0.35, Share;
    /// How many of the last jobs are inserted anew.
    delta: Count = 15, Any;
}

impl TpfNeh {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let starts =
            self.x.unwrap_or(if search.instance().jobs() <= 200 { Count::JOBS } else { 20.into() });
        GreedyNeh::default()
            .rule(Rule::Tpf { mu: self.mu })
            .x(starts)
            .lambda(self.delta)
            .run(search)
    }
}

algorithm! {
    /// Pan and Ruiz's scheme, a greedy start with the other jobs inserted shortest first:
    /// `lr-neh` and `ff-neh`, and with a descent `pr1` and `ff-pr1`.
    PartialNeh, threads: false,
    parts {
        /// The rule.
        rule: Rule = Rule::FF,
    }
    /// How many first jobs are tried.
    x: Count = 5, Positive;
    /// The share of the jobs that the rule places.
    share: f64 = 0.75, Share;
    /// Whether iterated RZ improves each sequence.
    ls: bool = false, Any;
}

impl PartialNeh {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let shortest = Order::ShortestFirst.list(search)?;
        let len = (self.share * shortest.len() as f64) as usize;
        from_best_firsts(search, self.rule, (self.x, len), &|search| {
            let mut rest = shortest.clone();
            rest.retain(|&job| search.evaluator.position(job).is_none());
            insert_each(search, &rest, Tie::Earliest)?;
            if self.ls { improve::rz(search) } else { Ok(()) }
        })
    }
}

algorithm! {
    /// A greedy rule, then pairwise exchange: `ff-fpe`.
    FfFpe, threads: false,
    parts {
        /// The rule.
        rule: Rule = Rule::FF,
    }
    /// How many first jobs are tried.
    x: Count = Count::JOBS_PER_MACHINE, Positive;
    /// How far apart exchanged jobs may be.
    y: Count = Count::JOBS, Any;
}

impl FfFpe {
    fn execute(&self, search: &mut Search) -> Result<()> {
        Greedy::default().rule(self.rule).x(self.x).run(search)?;
        improve::fpe(search, self.y.of(search.instance()))
    }
}

/// What follows the RZ pass in each round of [`Ich`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IchRound {
    /// Nothing: ICH1.
    Rz,
    /// [`improve::fpe`]: ICH2.
    RzFpe,
    /// [`improve::fpe_restarting`]: ICH3.
    RzFpeRestarting,
}

impl Parameters for IchRound {
    fn slots(&mut self) -> Vec<Slot<'_>> {
        Vec::new()
    }
}

algorithm! {
    /// Li, Wang and Wu's composites, a greedy rule and then rounds of descent: `ff-ich1` to `ff-ich3`.
    Ich, threads: false,
    parts {
        /// The rule.
        rule: Rule = Rule::FF,
        /// The round that is repeated while it gains.
        round: IchRound = IchRound::Rz,
    }
    /// How many first jobs are tried.
    x: Count = Count::JOBS_PER_MACHINE, Positive;
}

impl Ich {
    fn execute(&self, search: &mut Search) -> Result<()> {
        Greedy::default().rule(self.rule).x(self.x).run(search)?;
        improve::while_gaining(search, |search| {
            improve::rz_pass(search)?;
            match self.round {
                IchRound::Rz => Ok(()),
                IchRound::RzFpe => improve::fpe(search, usize::MAX),
                IchRound::RzFpeRestarting => improve::fpe_restarting(search, usize::MAX),
            }
        })
    }
}

algorithm! {
    /// Rajendran and Ziegler's heuristic, one RZ pass over the best of m lists: `rz`.
    Rz, threads: false,
}

impl Rz {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let instance = search.instance();
        best_of(search, 0..instance.machines(), |search, first| {
            search.set_sequence(&front_weighted(instance, first))
        })?;
        improve::rz_pass(search)
    }
}

algorithm! {
    /// Li and Wu's heuristic, iterated RZ from the jobs by rising total time: `rz-lw`.
    RzLw, threads: false,
}

impl RzLw {
    fn execute(&self, search: &mut Search) -> Result<()> {
        Listed::default().order(Order::ShortestFirst).run(search)?;
        improve::rz(search)
    }
}
