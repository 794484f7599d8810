//! The work of `workloads`, done by the Rust rival or by the papers' method.

use std::hint::black_box;

use flowblock::kernel::{Evaluator, Move, Scan};

use super::workloads::{check_costs, random_reinsertions, random_sequences};
use super::{
    Shop, beam,
    kernel::Kernel,
    rivals::{self, Rival},
    work::{Run, Work},
};

impl Kernel {
    /// `None` where the rival has no such call.
    pub fn rival(self, shop: &Shop) -> Option<Work> {
        let workload = match self {
            Self::WholeBeam => return Some(self.work(shop, beam::rival(&shop.instance))),
            Self::WholeReinsertions => return Self::BestReinsertion.rival(shop),
            Self::AllInsertions | Self::BestReinsertion => best_reinsertions,
            Self::OneMoveBelow => single_moves,
            Self::Evaluate | Self::Batch => sequences,
            _ => return None,
        };
        let mut rival = rivals::for_calls(shop)?;
        let mut evaluator = Evaluator::new(&shop.instance, shop.objective).unwrap();
        rival.set(&shop.sequence);
        evaluator.set_sequence(&shop.sequence).unwrap();
        Some(self.work(shop, workload(shop, rival, evaluator)))
    }

    /// The scans of flowtime or tardiness on the bare blocking line.
    pub fn papers(self, shop: &Shop) -> Work {
        let single = match self {
            Self::WholeReinsertions => Self::BestReinsertion,
            Self::WholeBlockMoves => Self::BestBlockMove,
            _ => self,
        };
        let (moves, mut papers, mut costs) = (single.moves(shop), rivals::papers(shop), Vec::new());
        papers.set(&shop.sequence);
        papers.costs(moves[0], &mut costs);
        check_costs(shop, moves[0], &costs);
        let run = move || {
            for &change in &moves {
                papers.costs(change, &mut costs);
                black_box(if single.wants_best() { costs.iter().min() } else { costs.first() });
            }
        };
        single.work(shop, Box::new(run))
    }
}

fn best_reinsertions(shop: &Shop, mut rival: Box<dyn Rival>, mut ours: Evaluator) -> Run {
    let (positions, cost) = (shop.positions.clone(), ours.cost());
    for &from in &positions {
        let best = ours.best(Move::Reinsert(from), Scan::below(cost)).unwrap();
        assert_eq!(rival.best_reinsertion(from, cost), best.map(|best| best.cost));
    }
    Box::new(move || {
        positions.iter().for_each(|&from| _ = black_box(rival.best_reinsertion(from, cost)))
    })
}

fn single_moves(shop: &Shop, mut rival: Box<dyn Rival>, mut ours: Evaluator) -> Run {
    let (moves, cost) = (random_reinsertions(shop), ours.cost());
    for &(from, to) in &moves {
        let expected = ours.cost_of(Move::Reinsert(from), to).ok();
        assert_eq!(rival.reinsertion_below(from, to, i64::MAX), expected);
    }
    Box::new(move || {
        moves.iter().for_each(|&(from, to)| _ = black_box(rival.reinsertion_below(from, to, cost)))
    })
}

fn sequences(shop: &Shop, rival: Box<dyn Rival>, _: Evaluator) -> Run {
    let (sequences, expected) = random_sequences(shop);
    assert_eq!(Vec::from_iter(sequences.iter().map(|it| rival.evaluate(it))), expected);
    Box::new(move || sequences.iter().for_each(|it| _ = black_box(rival.evaluate(it))))
}
