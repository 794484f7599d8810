//! Every kernel by objective, size and backend, in candidates per second.
//!
//! Names are `kernel/objective/size/backend`, so `cargo bench -- BestSwap/flowtime/500x20` runs four.
//! Those of other lines than the bare blocking one begin with the line, as in `Unlimited/BestSwap`.

mod common;

use std::{cell::LazyCell, time::Duration};

use common::{Shop, lines::Line, work::Work, workloads::Kernel};
use criterion::{Criterion, SamplingMode, Throughput};
use flowblock::benchmark::{Table, published, taillard};
use flowblock::kernel::{Backend, Config};
use flowblock::{Buffers, Objective, exact::Exact, search::Options, solver::solve};

const SIZES: [(usize, usize); 6] = [(20, 5), (50, 20), (100, 20), (200, 10), (500, 20), (5000, 20)];
const LINE_SIZE: (usize, usize) = (100, 20);
const LINE_KERNELS: [Kernel; 9] = [
    Kernel::WholeSearch,
    Kernel::Population,
    Kernel::BestReinsertion,
    Kernel::BestSwap,
    Kernel::WholeReinsertions,
    Kernel::ApplyMove,
    Kernel::Batch,
    Kernel::BeamSelection,
    Kernel::Branching,
];

fn main() {
    // There are over a thousand benchmarks. For closer figures, filter them and pass --measurement-time.
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(30))
        .measurement_time(Duration::from_millis(200))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    for objective in [Objective::Flowtime, Objective::Tardiness, Objective::Makespan] {
        for size in SIZES {
            measure(&mut criterion, Line::Blocking, objective, size, &Kernel::ALL);
        }
    }
    for line in Line::OTHERS {
        for objective in [line.flowtime(), Objective::Makespan] {
            measure(&mut criterion, line, objective, LINE_SIZE, &LINE_KERNELS);
        }
    }
    measure_proofs(&mut criterion);
    criterion.final_summary();
}

/// Whole depth-first proofs of the makespan, each held to the published optimum.
fn measure_proofs(criterion: &mut Criterion) {
    for (line, buffers, number) in
        [("Unlimited", Buffers::UNLIMITED, 41), ("NoWait", Buffers::NoWait, 101)]
    {
        let instance = taillard(number).unwrap().with_buffers(&buffers).unwrap();
        let optimum = published(&instance, Objective::Makespan, Table::Optimal);
        let mut group = criterion.benchmark_group(format!("{line}/Proof/ta{number:03}"));
        group.sampling_mode(SamplingMode::Flat);
        for backend in Backend::available() {
            let options = Options::new()
                .objective(Objective::Makespan)
                .config(Config::new().backend(backend));
            let prove = || solve(&instance, &Exact::default(), &options).unwrap().lower_bound();
            group.bench_function(backend.name(), |bencher| {
                bencher.iter(|| assert_eq!(Some(prove()), optimum))
            });
        }
        group.finish();
    }
}

fn measure(
    criterion: &mut Criterion,
    line: Line,
    objective: Objective,
    (jobs, machines): (usize, usize),
    kernels: &[Kernel],
) {
    let moves = if jobs > 500 { 2 } else { 20 };
    // Nothing is built for a benchmark that the filter leaves out.
    let shop = LazyCell::new(|| Shop::on_line(line, jobs, machines, objective).sampled(moves));
    let prefix = if line == Line::Blocking { String::new() } else { format!("{line:?}/") };
    for &kernel in kernels {
        let is_distinct = kernel.has_objective() || objective == line.flowtime();
        if !is_distinct || jobs > kernel.most_jobs() {
            continue;
        }
        let mut group =
            criterion.benchmark_group(format!("{prefix}{kernel:?}/{objective}/{jobs}x{machines}"));
        group.sampling_mode(SamplingMode::Flat);
        group.throughput(Throughput::Elements(kernel.candidates(jobs, moves)));
        for backend in Backend::available() {
            let mut work: Option<Work> = None;
            group.bench_function(backend.name(), |bencher| {
                bencher.iter(&mut work.get_or_insert_with(|| kernel.ours(&shop, backend)).run);
            });
        }
        group.finish();
    }
}
