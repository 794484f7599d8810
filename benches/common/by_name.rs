//! Every kernel by objective, size and backend, under criterion, which reads the arguments.

use std::{cell::LazyCell, time::Duration};

use anyhow::{Result, ensure};
use criterion::{Criterion, SamplingMode, Throughput};
use flowblock::benchmark::{Table, published, taillard};
use flowblock::kernel::{Backend, Config};
use flowblock::{Objective, exact::Exact, search::Options, solver::solve};

use super::{Shop, kernel::Kernel, lines::Line, shop::Size};
use super::{throughput::NamedThroughput, work::Work};

const OBJECTIVES: [Objective; 3] = [Objective::Flowtime, Objective::Tardiness, Objective::Makespan];
const SIZES: [Size; 6] = [(20, 5), (50, 20), (100, 20), (200, 10), (500, 20), (5000, 20)];
const LINE_SIZE: Size = (100, 20);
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

/// A line, and the number of a Taillard instance whose makespan is proved there.
const PROOFS: [(Line, usize); 2] = [(Line::Unlimited, 41), (Line::NoWait, 101)];
/// With these, criterion runs no benchmark even where the filter matches.
const FLAGS_THAT_RUN_NOTHING: [&str; 3] = ["--list", "--load-baseline", "--ignored"];

/// Runs those that the filter matches, and fails if there are none.
pub fn run() -> Result<()> {
    let clock = NamedThroughput::default();
    // There are over a thousand benchmarks. For closer figures, filter them and pass --measurement-time.
    let criterion = Criterion::default()
        .with_measurement(clock.clone())
        .warm_up_time(Duration::from_millis(30))
        .measurement_time(Duration::from_millis(200))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    let mut runner = Runner { criterion, clock, has_run: false };
    for objective in OBJECTIVES {
        for size in SIZES {
            runner.measure(Line::Blocking, objective, size, &Kernel::ALL);
        }
    }
    for line in Line::OTHERS {
        for objective in [line.flowtime(), Objective::Makespan] {
            runner.measure(line, objective, LINE_SIZE, &LINE_KERNELS);
        }
    }
    runner.measure_proofs();
    runner.criterion.final_summary();
    let runs_nothing = std::env::args()
        .any(|argument| FLAGS_THAT_RUN_NOTHING.iter().any(|flag| argument.starts_with(flag)));
    ensure!(runner.has_run || runs_nothing, "the filter matches no benchmark.\n\n{}", names());
    Ok(())
}

/// What there is, for the user to choose from.
pub fn names() -> String {
    fn list(items: impl IntoIterator<Item = String>) -> String {
        Vec::from_iter(items).join(" ")
    }
    let kernels = |kernels: &[Kernel]| list(kernels.iter().map(|kernel| format!("{kernel:?}")));
    let size = |(jobs, machines): Size| format!("{jobs}x{machines}");
    format!(
        "A filter is a regular expression for names such as BestSwap/flowtime/500x20/portable, and \
         --list prints them all.\n  \
         Kernels: {}\n  Objectives: {}\n  Sizes: {}\n  Backends: {}\n\
         On other lines the name begins with the line, as in Unlimited/BestSwap/makespan/{}.\n  \
         Lines: {}\n  Kernels: {}\n  Proofs: {}",
        kernels(&Kernel::ALL),
        list(OBJECTIVES.map(|objective| objective.to_string())),
        list(SIZES.map(size)),
        list(Backend::available().map(|backend| backend.to_string())),
        size(LINE_SIZE),
        list(Line::OTHERS.map(|line| format!("{line:?}"))),
        kernels(&LINE_KERNELS),
        list(PROOFS.map(proof_name)),
    )
}

fn proof_name((line, number): (Line, usize)) -> String {
    format!("{line:?}/Proof/ta{number:03}")
}

struct Runner {
    criterion: Criterion<NamedThroughput>,
    clock: NamedThroughput,
    has_run: bool,
}

impl Runner {
    /// Whole depth-first proofs of the makespan, each held to the published optimum.
    fn measure_proofs(&mut self) {
        for (line, number) in PROOFS {
            let instance = line.of(&taillard(number).unwrap()).unwrap();
            let optimum = published(&instance, Objective::Makespan, Table::Optimal);
            let mut group = self.criterion.benchmark_group(proof_name((line, number)));
            group.sampling_mode(SamplingMode::Flat);
            for backend in Backend::available() {
                let options = Options::new()
                    .objective(Objective::Makespan)
                    .config(Config::new().backend(backend));
                let prove = || solve(&instance, &Exact::default(), &options).unwrap().lower_bound();
                group.bench_function(backend.name(), |bencher| {
                    self.has_run = true;
                    bencher.iter(|| assert_eq!(Some(prove()), optimum))
                });
            }
            group.finish();
        }
    }

    fn measure(&mut self, line: Line, objective: Objective, size: Size, kernels: &[Kernel]) {
        let (jobs, machines) = size;
        let moves = if jobs > 500 { 2 } else { 20 };
        // Nothing is built for a benchmark that the filter leaves out.
        let shop = LazyCell::new(|| Shop::on_line(line, size, objective).sampled(moves));
        let prefix = if line == Line::Blocking { String::new() } else { format!("{line:?}/") };
        for &kernel in kernels {
            let is_distinct = kernel.has_objective() || objective == line.flowtime();
            if !is_distinct || jobs > kernel.most_jobs() {
                continue;
            }
            let name = format!("{prefix}{kernel:?}/{objective}/{jobs}x{machines}");
            let mut group = self.criterion.benchmark_group(name);
            group.sampling_mode(SamplingMode::Flat);
            group.throughput(Throughput::Elements(kernel.candidates(jobs, moves)));
            self.clock.count(kernel.counts());
            for backend in Backend::available() {
                let mut work: Option<Work> = None;
                group.bench_function(backend.name(), |bencher| {
                    self.has_run = true;
                    bencher.iter(&mut work.get_or_insert_with(|| kernel.ours(&shop, backend)).run);
                });
            }
            group.finish();
        }
    }
}
