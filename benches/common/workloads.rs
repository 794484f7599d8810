//! One repeatable piece of work for each kernel, and the same work for the baseline.

use std::hint::black_box;

use flowblock::kernel::{Appender, Backend, Beam, Config, Evaluator, Guide, Move, Scan, Weights};
use flowblock::{Objective, reference, search::Random};

use super::{
    Shop, baseline, beam, branch,
    population::{self, MEMBERS},
    search,
    work::{Run, Work},
};

const BEAM_WIDTH: usize = 1000;
const BEAM_WASTE: f64 = 2.0;
const BATCH: usize = 64;
const POPULATION_STEPS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    /// The search of `search.rs`. A candidate is one of its rounds.
    WholeSearch,
    /// A candidate is one member's reinsertion.
    Population,
    AllInsertions,
    BestReinsertion,
    AllBlockMoves,
    BestBlockMove,
    AllSwaps,
    BestSwap,
    FirstSwap,
    WholeReinsertions,
    WholeBlockMoves,
    /// The same neighbourhood by `best`, one move at a time.
    WholeReinsertionsSingly,
    OneMove,
    OneMoveBelow,
    ApplyMove,
    Evaluate,
    Batch,
    AppendRow,
    BeamScoring,
    BeamSelection,
    WholeBeam,
    Branching,
}

impl Kernel {
    pub const ALL: [Self; 22] = [
        Self::WholeSearch,
        Self::Population,
        Self::AllInsertions,
        Self::BestReinsertion,
        Self::AllBlockMoves,
        Self::BestBlockMove,
        Self::AllSwaps,
        Self::BestSwap,
        Self::FirstSwap,
        Self::WholeReinsertions,
        Self::WholeBlockMoves,
        Self::WholeReinsertionsSingly,
        Self::OneMove,
        Self::OneMoveBelow,
        Self::ApplyMove,
        Self::Evaluate,
        Self::Batch,
        Self::AppendRow,
        Self::BeamScoring,
        Self::BeamSelection,
        Self::WholeBeam,
        Self::Branching,
    ];

    /// The candidates that one run prices, with `moves` sampled positions of `jobs`.
    pub fn candidates(self, jobs: usize, moves: usize) -> u64 {
        (match self {
            Self::AllBlockMoves | Self::BestBlockMove => moves * (jobs - 3),
            Self::AllInsertions | Self::BestReinsertion | Self::AllSwaps | Self::BestSwap => {
                moves * jobs
            }
            Self::WholeReinsertions | Self::WholeReinsertionsSingly => jobs * jobs,
            Self::WholeBlockMoves => (jobs - 3) * (jobs - 3),
            Self::WholeSearch => search::rounds(jobs),
            Self::Population => POPULATION_STEPS * MEMBERS,
            Self::OneMove | Self::OneMoveBelow | Self::FirstSwap => moves,
            Self::ApplyMove => 2 * moves,
            Self::Evaluate | Self::Batch => BATCH,
            Self::WholeBeam => return beam::candidates(jobs),
            Self::Branching => branch::ORDERS,
            Self::AppendRow => jobs - jobs / 2,
            Self::BeamScoring | Self::BeamSelection => {
                depths(jobs).iter().map(|depth| BEAM_WIDTH * (jobs - depth)).sum()
            }
        }) as u64
    }

    fn work(self, shop: &Shop, run: Run) -> Work {
        Work { candidates: self.candidates(shop.sequence.len(), shop.positions.len()), run }
    }

    /// Past this, one run takes too long to be repeated.
    pub fn most_jobs(self) -> usize {
        match self {
            Self::Branching => 100,
            Self::WholeBeam => 200,
            Self::WholeReinsertions | Self::WholeBlockMoves | Self::WholeReinsertionsSingly => 500,
            Self::WholeSearch | Self::Population => 500,
            _ => usize::MAX,
        }
    }

    /// Whether the objective matters.
    pub fn has_objective(self) -> bool {
        !matches!(self, Self::AppendRow | Self::BeamScoring | Self::BeamSelection | Self::WholeBeam)
    }

    fn moves(self, shop: &Shop) -> Vec<Move> {
        let last_block = shop.sequence.len() - 4;
        let change = |&position: &usize| match self {
            Self::AllBlockMoves | Self::BestBlockMove => {
                Move::Block { start: position.min(last_block), size: 4 }
            }
            Self::AllSwaps | Self::BestSwap | Self::FirstSwap => Move::Swap(position),
            _ => Move::Reinsert(position),
        };
        shop.positions.iter().map(change).collect()
    }

    fn wants_best(self) -> bool {
        matches!(self, Self::BestReinsertion | Self::BestBlockMove | Self::BestSwap)
    }

    pub fn ours(self, shop: &Shop, backend: Backend) -> Work {
        let config = Config::new().backend(backend);
        let mut evaluator = Evaluator::with_config(&shop.instance, shop.objective, config).unwrap();
        evaluator.set_sequence(&shop.sequence).unwrap();
        let run = match self {
            Self::WholeSearch => search::checked(shop, backend),
            Self::Population => population::checked(shop, backend, POPULATION_STEPS),
            Self::OneMove | Self::OneMoveBelow | Self::ApplyMove => {
                single_moves(shop, evaluator, self)
            }
            Self::Evaluate | Self::Batch => sequences(shop, evaluator, self == Self::Batch),
            Self::WholeReinsertions => whole_neighbourhood(shop, evaluator, 1, true),
            Self::WholeBlockMoves => whole_neighbourhood(shop, evaluator, 4, true),
            Self::WholeReinsertionsSingly => whole_neighbourhood(shop, evaluator, 1, false),
            Self::WholeBeam => return beam::ours(&shop.instance, backend),
            Self::Branching => branch::every_order(shop, config),
            Self::AppendRow => append_row(shop, config),
            Self::BeamScoring | Self::BeamSelection => self.beam_levels(shop, config),
            _ => self.scans(shop, evaluator),
        };
        self.work(shop, run)
    }

    fn scans(self, shop: &Shop, mut evaluator: Evaluator) -> Run {
        let moves = self.moves(shop);
        let costs = evaluator.costs(moves[0]).unwrap().to_vec();
        check_costs(shop, moves[0], &costs);
        let scan = Scan::below(evaluator.cost());
        for scan in [Scan::all(), scan.clone()] {
            assert_eq!(
                evaluator.first(moves[0], scan.clone()),
                reference::first(&costs, moves[0], scan.clone())
            );
            assert_eq!(
                evaluator.best(moves[0], scan.clone()),
                reference::best(&costs, moves[0], scan)
            );
        }
        Box::new(move || {
            for &change in &moves {
                if self == Self::FirstSwap {
                    black_box(evaluator.first(change, scan.clone()).unwrap());
                } else if self.wants_best() {
                    black_box(evaluator.best(change, scan.clone()).unwrap());
                } else {
                    black_box(evaluator.costs(change).unwrap());
                }
            }
        })
    }

    /// The papers' method. For makespan it is reinsertion by heads and tails.
    pub fn baseline(self, shop: &Shop) -> Work {
        match self {
            Self::WholeReinsertions => Self::BestReinsertion.baseline(shop),
            Self::WholeBlockMoves => Self::BestBlockMove.baseline(shop),
            Self::WholeBeam => beam::baseline(&shop.instance),
            _ => self.work(shop, self.baseline_scans(shop)),
        }
    }

    fn baseline_scans(self, shop: &Shop) -> Run {
        let (moves, objective) = (self.moves(shop), shop.objective);
        let mut baseline = baseline::new(&shop.instance, objective);
        baseline.set_sequence(&shop.sequence);
        let mut costs_of = move |change: Move, take: &mut dyn FnMut(&[i64])| {
            take(match change {
                Move::Reinsert(start) if objective == Objective::Makespan => {
                    baseline.makespan_costs(start)
                }
                Move::Reinsert(start) => baseline.block_costs(start, 1),
                Move::Block { start, size } => baseline.block_costs(start, size),
                Move::Swap(pivot) => baseline.swap_costs(pivot),
                _ => unreachable!("no workload makes this move"),
            })
        };
        costs_of(moves[0], &mut |costs| check_costs(shop, moves[0], costs));
        Box::new(move || {
            for &change in &moves {
                costs_of(change, &mut |costs| {
                    _ = black_box(if self.wants_best() {
                        costs.iter().min()
                    } else {
                        costs.first()
                    })
                });
            }
        })
    }

    fn beam_levels(self, shop: &Shop, config: Config) -> Run {
        let mut levels = levels(shop, config);

        let mut children = Vec::new();
        Box::new(move || {
            for Level { beam, scores } in &mut levels {
                beam.best_children(&guide(scores), self.kept(), &mut children).unwrap();
                black_box(&children);
            }
        })
    }

    /// Scoring alone keeps just the best child, so that no score can be skipped.
    fn kept(self) -> usize {
        if self == Self::BeamSelection { BEAM_WIDTH } else { 1 }
    }
}

/// Checks about 40 of the targets against the reference.
pub fn check_costs(shop: &Shop, change: Move, costs: &[i64]) {
    for to in (0..costs.len()).step_by(costs.len().div_ceil(40)) {
        let moved = reference::apply(&shop.sequence, change, to).unwrap();
        assert_eq!(Ok(costs[to]), reference::cost(&shop.instance, shop.objective, &moved));
    }
}

/// Every block of `size`, just after a random move and its undoing, so that all upkeep counts.
fn whole_neighbourhood(shop: &Shop, mut evaluator: Evaluator, size: usize, at_once: bool) -> Run {
    let (jobs, mut random) = (shop.sequence.len(), Random::new(5));
    let changes = Vec::from_iter((0..=jobs - size).map(|start| Move::Block { start, size }));
    let (scan, mut found) = (Scan::below(evaluator.cost()), vec![None; changes.len()]);
    evaluator.best_each(&changes, scan.clone(), &mut found).unwrap();
    for (&change, &found) in changes.iter().zip(&found) {
        assert_eq!(evaluator.best(change, scan.clone()), Ok(found));
    }
    Box::new(move || {
        let (from, to) = (random.below(jobs), random.below(jobs - 1));
        let to = to + usize::from(to >= from);
        evaluator.apply(Move::Reinsert(from), to).unwrap();
        evaluator.apply(Move::Reinsert(to), from).unwrap();
        if at_once {
            evaluator.best_each(&changes, scan.clone(), &mut found).unwrap();
        } else {
            for (&change, found) in changes.iter().zip(&mut found) {
                *found = evaluator.best(change, scan.clone()).unwrap();
            }
        }
        black_box(&found);
    })
}

/// The strongest scalar rival for the best reinsertion: the papers' method, stopped at the cutoff.
pub fn baseline_with_cutoff(shop: &Shop) -> Work {
    let mut baseline = baseline::new(&shop.instance, shop.objective);
    baseline.set_sequence(&shop.sequence);
    let cost = reference::cost(&shop.instance, shop.objective, &shop.sequence).unwrap();
    let (positions, from) = (shop.positions.clone(), shop.positions[0]);
    let best = reference::best(baseline.block_costs(from, 1), Move::Reinsert(from), Scan::all());
    assert_eq!(baseline.least_cost_below(from, i64::MAX), best.unwrap().map(|best| best.cost));
    let run = move || {
        positions.iter().for_each(|&from| _ = black_box(baseline.least_cost_below(from, cost)))
    };
    Kernel::BestReinsertion.work(shop, Box::new(run))
}

fn single_moves(shop: &Shop, mut evaluator: Evaluator, kernel: Kernel) -> Run {
    let mut random = Random::new(2);
    let moves: Vec<_> =
        shop.positions.iter().map(|&from| (from, random.below(shop.sequence.len()))).collect();
    let (from, to) = moves[0];
    let moved = reference::apply(&shop.sequence, Move::Reinsert(from), to).unwrap();
    let expected = reference::cost(&shop.instance, shop.objective, &moved);
    assert_eq!(evaluator.cost_of(Move::Reinsert(from), to), expected);
    assert_eq!(evaluator.clone().apply(Move::Reinsert(from), to), expected);
    Box::new(move || {
        for &(from, to) in &moves {
            if kernel == Kernel::OneMoveBelow {
                black_box(
                    evaluator.cost_below(Move::Reinsert(from), to, evaluator.cost()).unwrap(),
                );
            } else if kernel == Kernel::ApplyMove {
                evaluator.apply(Move::Reinsert(from), to).unwrap();
                black_box(evaluator.apply(Move::Reinsert(to), from).unwrap());
            } else {
                black_box(evaluator.cost_of(Move::Reinsert(from), to).unwrap());
            }
        }
    })
}

fn sequences(shop: &Shop, mut evaluator: Evaluator, batch: bool) -> Run {
    let mut random = Random::new(3);
    let mut sequences = vec![shop.sequence.clone(); BATCH];
    sequences.iter_mut().for_each(|sequence| random.shuffle(sequence));
    let expected =
        sequences.iter().map(|it| reference::cost(&shop.instance, shop.objective, it).unwrap());
    let expected: Vec<i64> = expected.collect();
    let mut run = move || {
        let mut costs = [0; BATCH];
        if batch {
            evaluator.evaluate_batch(&sequences, &mut costs).unwrap();
        } else {
            costs
                .iter_mut()
                .zip(&sequences)
                .for_each(|(cost, it)| *cost = evaluator.evaluate(it).unwrap());
        }
        costs
    };
    assert_eq!(run()[..], expected);
    Box::new(move || _ = black_box(run()))
}

fn append_row(shop: &Shop, config: Config) -> Run {
    let (prefix, weights) =
        (&shop.sequence[..shop.sequence.len() / 2], Weights::new().waste(0.75).completion(0.25));
    let mut appender = Appender::with_config(&shop.instance, config).unwrap();
    prefix.iter().for_each(|&job| _ = appender.push(job).unwrap());
    let expected =
        reference::append_score(&shop.instance, prefix, appender.unscheduled()[0], &weights);
    assert_eq!(Ok(appender.scores(&weights).unwrap()[0]), expected);
    Box::new(move || _ = black_box(appender.scores(&weights).unwrap()))
}

struct Level {
    beam: Beam,
    scores: Vec<f64>,
}

fn guide(scores: &[f64]) -> Guide<'_> {
    Guide::new().nodes(scores).waste(BEAM_WASTE).completion(1.0)
}

/// A quarter, a half and three quarters of the way.
fn depths(jobs: usize) -> [usize; 3] {
    [1, 2, 3].map(|quarters| quarters * jobs / 4)
}

/// Some full levels of a beam search.
fn levels(shop: &Shop, config: Config) -> Vec<Level> {
    let mut beam = Beam::with_config(&shop.instance, shop.objective, config).unwrap();
    let (mut scores, mut children, mut levels) = (vec![0.0], Vec::new(), Vec::new());
    for depth in depths(shop.sequence.len()) {
        while beam.depth() < depth {
            // A beam remembers a few dozen levels, so a narrow one can lead up to those.
            let width = if beam.depth() + 30 < depth { 1 } else { BEAM_WIDTH };
            beam.best_children(&guide(&scores), width, &mut children).unwrap();
            beam.advance(children.iter().map(|child| (child.node, child.job))).unwrap();
            scores = children.iter().map(|child| child.score).collect();
        }
        beam.best_children(&guide(&scores), 1, &mut children).unwrap();
        let (prefix, weights) = (
            beam.sequence(children[0].node).unwrap(),
            Weights::new().waste(BEAM_WASTE).completion(1.0),
        );
        let own =
            reference::append_score(&shop.instance, &prefix, children[0].job, &weights).unwrap();
        assert_eq!(children[0].score, scores[children[0].node] + own);
        assert_eq!(beam.nodes(), BEAM_WIDTH);
        levels.push(Level { beam: beam.clone(), scores: scores.clone() });
    }
    levels
}
