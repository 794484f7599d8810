//! The contestants for a whole search, and for a single call.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use flowblock::{check::program::Program, kernel::Backend, reference};

use crate::common::search::{Calls, Ours, Outcome, Plan, Round, Sequence};
use crate::common::{Shop, kernel::Kernel, rivals, work::Work};
use crate::outside::{cpp::Compiler, question::Question};
use crate::race::{Contestant, Race};

pub const OURS: &str = "flowblock";
pub const BY_MOVE: &str = "`best` and `apply`";
pub const BY_PASS: &str = "`reinsert_each`";
pub const RUST_RIVAL: &str = "Rust rival";
pub const CPP_RIVAL: &str = "C++ rival";
pub const PROGRAM: &str = "your program";
pub const PAPERS: &str = "papers' method";

/// A search is cut short where a rival would compute more cells than this, which takes some seconds.
const MOST_SEARCH_CELLS: u64 = 8_000_000_000;

/// A search with the outcome that every contestant is held to.
#[derive(Clone)]
pub struct Search {
    pub shop: Shop,
    pub plan: Plan,
    pub expected: Outcome,
}

impl Search {
    /// The benchmark of record.
    pub fn iterated_greedy(shop: Shop) -> Self {
        let plan = Plan::draw(&shop, Self::most_steps(&shop));
        Self::new(shop, plan)
    }

    pub fn new(shop: Shop, plan: Plan) -> Self {
        let expected = plan.follow(&mut Ours::new(&shop, Backend::best(), Calls::ByMove));
        let cost = reference::cost(&shop.instance, shop.objective, &expected.sequence);
        assert_eq!(cost.ok().as_ref(), expected.costs.iter().min());
        Self { shop, plan, expected }
    }

    pub fn most_steps(shop: &Shop) -> usize {
        (MOST_SEARCH_CELLS / shop.insertion_cells()).try_into().unwrap_or(usize::MAX).max(1)
    }

    /// Ours on `backend` by both kinds of call, and the rivals.
    pub fn race(&self, name: String, backend: Backend, cpp: Option<&mut Compiler>) -> Result<Race> {
        let mut contestants = vec![
            self.ours(BY_MOVE, backend, Calls::ByMove),
            self.ours(BY_PASS, backend, Calls::ByPass),
        ];
        contestants.extend(rivals_for(std::slice::from_ref(self), cpp)?);
        Ok(Race { name, unit: "step", contestants })
    }

    pub fn ours(&self, name: &str, backend: Backend, calls: Calls) -> Contestant {
        in_process(name, std::slice::from_ref(self), |shop| {
            Box::new(Ours::new(shop, backend, calls))
        })
    }

    fn question(&self) -> Question {
        Question::new(&self.shop, &self.plan, self.expected.clone())
    }

    /// Its first insertion alone, which shows at once whether a program answers at all.
    fn first_step(&self) -> Self {
        let round = Round { removals: vec![self.plan.rounds[0].removals[0]], ..Round::default() };
        Self::new(self.shop.clone(), Plan { start: self.plan.start.clone(), rounds: vec![round] })
    }
}

fn steps(searches: &[Search]) -> f64 {
    searches.iter().map(|search| search.plan.steps()).sum::<usize>() as f64
}

/// Both rivals, or without a C++ compiler just Rust's. All `searches` are on one kind of line.
pub fn rivals_for(searches: &[Search], cpp: Option<&mut Compiler>) -> Result<Vec<Contestant>> {
    let mut contestants = vec![in_process(RUST_RIVAL, searches, rivals::for_search).into_rival()];
    if let Some(compiler) = cpp {
        let command = compiler.rival(&searches[0].shop).context(CPP_RIVAL)?;
        contestants.push(outside(CPP_RIVAL, searches, command)?.into_rival());
    }
    Ok(contestants)
}

fn in_process(
    name: &str,
    searches: &[Search],
    new: impl Fn(&Shop) -> Box<dyn Sequence>,
) -> Contestant {
    let mut runs =
        Vec::from_iter(searches.iter().map(|search| (search.clone(), new(&search.shop))));
    let run = move || {
        for (search, sequence) in &mut runs {
            assert_eq!(search.plan.follow(sequence.as_mut()), search.expected);
        }
    };
    Contestant::new(name, steps(searches), Box::new(run))
}

/// A program that keeps to `docs/racing.md`.
pub fn outside(name: &str, searches: &[Search], command: Command) -> Result<Contestant> {
    let failure = format!("{name}: cannot start {}", command.get_program().display());
    let mut program = Program::start(command).context(failure)?;
    let trial = searches[0].first_step().question().ask(&mut program);
    trial.with_context(|| format!("{name}, in a first search of one insertion"))?;
    let (questions, steps) =
        (Vec::from_iter(searches.iter().map(Search::question)), steps(searches));
    Ok(Contestant::self_timed(name, move || {
        let time: f64 = questions.iter().map(|it| it.ask(&mut program)).sum::<Result<f64>>()?;
        ensure!(time > 0.0, "it says that it took no time; it needs a finer clock");
        Ok(time / steps)
    }))
}

/// Whom a kernel is raced against.
#[derive(Clone, Copy)]
pub enum Against {
    Nobody,
    /// Where it has such a call.
    RustRival,
    Papers,
    /// Another of our kernels, which prices the same candidates.
    Own(Kernel, Backend),
}

/// `work` under `name`, timed for as many candidates as one call of `kernel` prices.
pub fn for_a_call(name: &str, kernel: Kernel, shop: &Shop, work: Work) -> Contestant {
    Contestant::new(name, work.candidates as f64 / kernel.candidates_in_a_call(shop), work.run)
}

pub fn call_race(
    name: String,
    kernel: Kernel,
    shop: &Shop,
    backend: Backend,
    against: Against,
) -> Race {
    let rival = match against {
        Against::Nobody => None,
        Against::RustRival => kernel.rival(shop).map(|work| (RUST_RIVAL.to_owned(), work)),
        Against::Papers => Some((PAPERS.to_owned(), kernel.papers(shop))),
        Against::Own(other, backend) => Some((format!("{other:?}"), other.ours(shop, backend))),
    };
    let mut contestants = vec![for_a_call(OURS, kernel, shop, kernel.ours(shop, backend))];
    contestants
        .extend(rival.map(|(name, work)| for_a_call(&name, kernel, shop, work).into_rival()));
    Race { name, unit: "call", contestants }
}
