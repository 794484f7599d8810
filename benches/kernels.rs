//! Every kernel by objective, size and backend, in candidates per second.
//!
//! Names are `kernel/objective/size/backend`, so `cargo bench -- BestSwap/flowtime/500x20` runs four.

mod common;

use std::{cell::LazyCell, time::Duration};

use common::{
    Shop,
    workloads::{Kernel, Work},
};
use criterion::{Criterion, SamplingMode, Throughput};
use flowblock::{Objective, kernel::Backend};

const SIZES: [(usize, usize); 6] = [(20, 5), (50, 20), (100, 20), (200, 10), (500, 20), (5000, 20)];

fn main() {
    // There are some 650 benchmarks. For closer figures, filter them and pass --measurement-time.
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(30))
        .measurement_time(Duration::from_millis(200))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    for &objective in Objective::ALL {
        for (jobs, machines) in SIZES {
            let moves = if jobs > 500 { 2 } else { 20 };
            // Nothing is built for a benchmark that the filter leaves out.
            let shop = LazyCell::new(|| Shop::sized(jobs, machines, objective).sampled(moves));
            for kernel in Kernel::ALL
                .into_iter()
                .filter(|kernel| kernel.has_objective() || objective == Objective::Flowtime)
            {
                let mut group =
                    criterion.benchmark_group(format!("{kernel:?}/{objective}/{jobs}x{machines}"));
                group.sampling_mode(SamplingMode::Flat);
                group.throughput(Throughput::Elements(kernel.candidates(jobs, moves)));
                for backend in kernel.backends(Backend::available()) {
                    let mut work: Option<Work> = None;
                    group.bench_function(backend.name(), |bencher| {
                        bencher
                            .iter(&mut work.get_or_insert_with(|| kernel.ours(&shop, backend)).run);
                    });
                }
                group.finish();
            }
        }
    }
    criterion.final_summary();
}
