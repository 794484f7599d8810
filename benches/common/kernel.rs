//! The kernels that are measured, and what each counts. `workloads` runs them.

use flowblock::kernel::Move;

use super::{
    Shop, beam, branch,
    population::MEMBERS,
    search,
    work::{Run, Work},
};

pub const BEAM_WIDTH: usize = 1000;
/// The jobs in a block that is moved.
pub const BLOCK: usize = 4;
pub const BATCH: usize = 64;
pub const POPULATION_STEPS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    /// The search of `search.rs`.
    WholeSearch,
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
            Self::AllBlockMoves | Self::BestBlockMove => moves * (jobs + 1 - BLOCK),
            Self::AllInsertions | Self::BestReinsertion | Self::AllSwaps | Self::BestSwap => {
                moves * jobs
            }
            Self::WholeReinsertions | Self::WholeReinsertionsSingly => jobs * jobs,
            Self::WholeBlockMoves => (jobs + 1 - BLOCK).pow(2),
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

    /// What its candidates are.
    pub fn counts(self) -> &'static str {
        match self {
            Self::AllInsertions
            | Self::BestReinsertion
            | Self::AllBlockMoves
            | Self::BestBlockMove
            | Self::AllSwaps
            | Self::BestSwap
            | Self::WholeReinsertions
            | Self::WholeBlockMoves
            | Self::WholeReinsertionsSingly => "targets",
            Self::WholeSearch => "rounds",
            Self::Population => "reinsertions",
            Self::FirstSwap => "scans",
            Self::OneMove | Self::OneMoveBelow | Self::ApplyMove => "moves",
            Self::Evaluate | Self::Batch => "sequences",
            Self::AppendRow => "jobs",
            Self::BeamScoring | Self::BeamSelection | Self::WholeBeam => "children",
            Self::Branching => "orders",
        }
    }

    /// The candidates in one call. A whole search, beam or branching counts as one.
    pub fn candidates_in_a_call(self, shop: &Shop) -> f64 {
        let jobs = shop.sequence.len();
        // The calls in a run that has one position to move.
        let calls = match self {
            Self::ApplyMove => 2,
            Self::WholeReinsertionsSingly => jobs,
            Self::Population => POPULATION_STEPS,
            Self::Evaluate => BATCH,
            Self::BeamScoring | Self::BeamSelection => depths(jobs).len(),
            _ => 1,
        };
        self.candidates(jobs, 1) as f64 / calls as f64
    }

    pub fn work(self, shop: &Shop, run: Run) -> Work {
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

    pub fn moves(self, shop: &Shop) -> Vec<Move> {
        let last_block = shop.sequence.len().saturating_sub(BLOCK);
        let change = |&position: &usize| match self {
            Self::AllBlockMoves | Self::BestBlockMove => {
                Move::Block { start: position.min(last_block), size: BLOCK }
            }
            Self::AllSwaps | Self::BestSwap | Self::FirstSwap => Move::Swap(position),
            _ => Move::Reinsert(position),
        };
        shop.positions.iter().map(change).collect()
    }

    pub fn wants_best(self) -> bool {
        matches!(self, Self::BestReinsertion | Self::BestBlockMove | Self::BestSwap)
    }
}

/// A quarter, a half and three quarters of the way.
pub fn depths(jobs: usize) -> [usize; 3] {
    [1, 2, 3].map(|quarters| quarters * jobs / 4)
}
