//! Instruction counts of each kernel at 100×20. `benches/instructions.sh` runs and checks them.
#![allow(missing_docs, reason = "the macros declare public items")]

mod common;

use common::{Shop, kernel::Kernel, lines::Line, work::Work};
use flowblock::{Objective, kernel::Backend};
use iai_callgrind::{
    Callgrind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main,
};

fn prepare(line: Line, kernel: Kernel, objective: Objective, backend: Backend) -> Work {
    let mut work = kernel.ours(&Shop::on_line(line, (100, 20), objective).sampled(10), backend);
    (work.run)();
    work
}

/// Declares a benchmark for each backend that Valgrind can run, or for those named.
macro_rules! count {
    ($name:ident: $kernel:ident, $objective:ident) => {
        count!($name: Blocking, $kernel, $objective; scalar Scalar, portable Portable, avx2 Avx2);
    };
    ($name:ident: $line:ident, $kernel:ident, $objective:ident) => {
        count!($name: $line, $kernel, $objective; portable Portable, avx2 Avx2);
    };
    ($name:ident: $line:ident, $kernel:ident, $objective:ident; $($id:ident $backend:ident),+) => {
        #[library_benchmark(setup = prepare)]
        $(#[bench::$id(Line::$line, Kernel::$kernel, Objective::$objective, Backend::$backend)])+
        fn $name(mut work: Work) -> Work {
            (work.run)();
            work
        }
    };
}

count!(all_insertions: AllInsertions, Flowtime);
count!(best_reinsertion: BestReinsertion, Flowtime);
count!(best_reinsertion_tardiness: BestReinsertion, Tardiness);
count!(best_reinsertion_makespan: BestReinsertion, Makespan);
count!(all_block_moves: AllBlockMoves, Flowtime);
count!(best_block_move: BestBlockMove, Flowtime);
count!(best_block_move_makespan: Blocking, BestBlockMove, Makespan);
count!(all_swaps: AllSwaps, Flowtime);
count!(best_swap: BestSwap, Flowtime);
count!(best_swap_tardiness: BestSwap, Tardiness);
count!(best_swap_makespan: BestSwap, Makespan);
count!(apply_move: ApplyMove, Flowtime);
count!(batch: Batch, Flowtime);
count!(append_row: AppendRow, Flowtime);
count!(beam_scoring: BeamScoring, Flowtime);
count!(beam_selection: BeamSelection, Flowtime);
count!(one_move: Blocking, OneMove, Flowtime; scalar Scalar);
count!(one_move_below: Blocking, OneMoveBelow, Flowtime; scalar Scalar);
count!(first_swap: Blocking, FirstSwap, Flowtime);
count!(evaluate: Evaluate, Flowtime);
count!(search_makespan: Blocking, WholeSearch, Makespan);
count!(unlimited_search_makespan: Unlimited, WholeSearch, Makespan);
count!(setups_search_makespan: FamilySetups, WholeSearch, Makespan);
count!(population_makespan: Blocking, Population, Makespan);
count!(whole_reinsertions: Blocking, WholeReinsertions, Flowtime);
count!(whole_reinsertions_makespan: Blocking, WholeReinsertions, Makespan);
count!(whole_block_moves: Blocking, WholeBlockMoves, Flowtime);
count!(whole_beam: Blocking, WholeBeam, Flowtime);
count!(branching: Blocking, Branching, Flowtime);
count!(unlimited_reinsertion: Unlimited, BestReinsertion, Flowtime);
count!(unlimited_whole_makespan: Unlimited, WholeReinsertions, Makespan);
count!(setups_reinsertion: FamilySetups, BestReinsertion, Flowtime);
count!(weights_reinsertion: Weights, BestReinsertion, WeightedFlowtime);
count!(release_dates_swap: ReleaseDates, BestSwap, Flowtime);
count!(no_wait_reinsertion: NoWait, BestReinsertion, Makespan; scalar Scalar);

library_benchmark_group!(
    name = kernels;
    benchmarks = all_insertions, best_reinsertion, best_reinsertion_tardiness, best_reinsertion_makespan,
        all_block_moves, best_block_move, all_swaps, best_swap, best_swap_tardiness, best_swap_makespan,
        apply_move, batch, append_row, beam_scoring, beam_selection, one_move, evaluate,
        whole_reinsertions, whole_reinsertions_makespan, whole_block_moves, whole_beam, branching,
        unlimited_reinsertion, unlimited_whole_makespan, setups_reinsertion, weights_reinsertion,
        release_dates_swap, no_wait_reinsertion, one_move_below, first_swap, search_makespan,
        unlimited_search_makespan, setups_search_makespan, population_makespan, best_block_move_makespan
);
main!(
    config = LibraryBenchmarkConfig::default().tool(Callgrind::with_args(["--cache-sim=no"]));
    library_benchmark_groups = kernels
);
