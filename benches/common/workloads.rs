//! One repeatable piece of work for each kernel.

use std::hint::black_box;

use flowblock::kernel::{Appender, Backend, Beam, Config, Evaluator, Guide, Move, Scan, Weights};
use flowblock::{reference, search::Random};

use super::{
    Shop, beam, branch,
    kernel::{BATCH, BEAM_WIDTH, BLOCK, Kernel, POPULATION_STEPS, depths},
    population, search,
    work::{Run, Work},
};

const BEAM_WASTE: f64 = 2.0;

impl Kernel {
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
            Self::WholeBlockMoves => whole_neighbourhood(shop, evaluator, BLOCK, true),
            Self::WholeReinsertionsSingly => whole_neighbourhood(shop, evaluator, 1, false),
            Self::WholeBeam => beam::ours(&shop.instance, backend),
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

/// A random target for each of the shop's positions.
pub fn random_reinsertions(shop: &Shop) -> Vec<(usize, usize)> {
    let mut random = Random::new(2);
    shop.positions.iter().map(|&from| (from, random.below(shop.sequence.len()))).collect()
}

fn single_moves(shop: &Shop, mut evaluator: Evaluator, kernel: Kernel) -> Run {
    let moves = random_reinsertions(shop);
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

/// A batch of random sequences, with their costs.
pub fn random_sequences(shop: &Shop) -> (Vec<Vec<usize>>, Vec<i64>) {
    let mut random = Random::new(3);
    let mut sequences = vec![shop.sequence.clone(); BATCH];
    sequences.iter_mut().for_each(|sequence| random.shuffle(sequence));
    let expected =
        sequences.iter().map(|it| reference::cost(&shop.instance, shop.objective, it).unwrap());
    let expected = expected.collect();
    (sequences, expected)
}

fn sequences(shop: &Shop, mut evaluator: Evaluator, batch: bool) -> Run {
    let (sequences, expected) = random_sequences(shop);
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
