//! Instruction counts of each kernel at 100×20. `benches/instructions.sh` runs and checks them.
#![allow(missing_docs, reason = "the macros declare public items")]

mod common;

use common::{
    Shop,
    workloads::{Kernel, Work},
};
use flowblock::{Objective, kernel::Backend};
use iai_callgrind::{
    Callgrind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main,
};

fn prepare(kernel: Kernel, objective: Objective, backend: Backend) -> Work {
    let mut work = kernel.ours(&Shop::sized(100, 20, objective).sampled(10), backend);
    (work.run)();
    work
}

/// Declares a benchmark for each backend that Valgrind can run, or for one if there are no lanes.
macro_rules! count {
    ($name:ident: $kernel:ident, $objective:ident) => {
        count!($name: $kernel, $objective, scalar Scalar, portable Portable, avx2 Avx2);
    };
    ($name:ident: $kernel:ident, $objective:ident, $($id:ident $backend:ident),+) => {
        #[library_benchmark(setup = prepare)]
        $(#[bench::$id(Kernel::$kernel, Objective::$objective, Backend::$backend)])+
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
count!(all_swaps: AllSwaps, Flowtime);
count!(best_swap: BestSwap, Flowtime);
count!(best_swap_tardiness: BestSwap, Tardiness);
count!(best_swap_makespan: BestSwap, Makespan);
count!(apply_move: ApplyMove, Flowtime);
count!(batch: Batch, Flowtime);
count!(append_row: AppendRow, Flowtime);
count!(beam_scoring: BeamScoring, Flowtime);
count!(beam_selection: BeamSelection, Flowtime);
count!(one_move: OneMove, Flowtime, scalar Scalar);
count!(evaluate: Evaluate, Flowtime, scalar Scalar);

library_benchmark_group!(
    name = kernels;
    benchmarks = all_insertions, best_reinsertion, best_reinsertion_tardiness, best_reinsertion_makespan,
        all_block_moves, best_block_move, all_swaps, best_swap, best_swap_tardiness, best_swap_makespan,
        apply_move, batch, append_row, beam_scoring, beam_selection, one_move, evaluate
);
main!(
    config = LibraryBenchmarkConfig::default().tool(Callgrind::with_args(["--cache-sim=no"]));
    library_benchmark_groups = kernels
);
