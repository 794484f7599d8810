//! The tables of PERF.md for this machine: the baseline's time over ours, measured side by side.
//!
//!     cargo bench --bench ratios [-- SECTION... | --chart FILE.svg]

mod calls;
mod chart;
#[path = "../common/mod.rs"]
mod common;
mod searches;
mod table;
mod timing;

use common::{
    Shop, baseline,
    work::Work,
    workloads::{Kernel, baseline_with_cutoff},
};
use flowblock::kernel::{Backend, Evaluator, Move};
use flowblock::search::Options;
use flowblock::solver::{Spec, solve};
use flowblock::{Instance, Objective, benchmark, reference};
use table::{heading, row, size_heading};
use timing::{fastest_of, race};

const SIZES: [(usize, usize); 4] = [(20, 5), (50, 20), (100, 20), (500, 20)];

const HEADLINES: [(&str, Kernel); 5] = [
    ("all insertion costs", Kernel::AllInsertions),
    ("best reinsertion of a job", Kernel::BestReinsertion),
    ("best move of a 4-job block", Kernel::BestBlockMove),
    ("best swap for a position", Kernel::BestSwap),
    ("all best reinsertions, at once", Kernel::WholeReinsertions),
];

/// What a kernel is compared with.
type Rival = fn(Kernel, &Shop) -> Work;

const PAPERS: Rival = Kernel::baseline;

/// The speed-up of each of `backends`.
fn speed_ups(kernel: Kernel, rival: Rival, shop: &Shop, backends: &[Backend]) -> Vec<f64> {
    let ours = backends.iter().map(|&backend| kernel.ours(shop, backend));
    let times = race([rival(kernel, shop)].into_iter().chain(ours).collect());
    times[1..].iter().map(|time| times[0] / time).collect()
}

fn speed_up(kernel: Kernel, shop: &Shop) -> f64 {
    speed_ups(kernel, PAPERS, shop, &[Backend::best()])[0]
}

/// One table by size, and one by backend at the largest.
fn by_size(title: &str, rows: &[(&str, Kernel, Objective, Rival)]) {
    let backends: Vec<Backend> = Backend::available().collect();
    size_heading(&format!("{title}, {}", Backend::best()), &SIZES);
    let mut largest = Vec::new();
    for &(name, kernel, objective, rival) in rows {
        let [small @ .., large] =
            SIZES.map(|(jobs, machines)| Shop::sized(jobs, machines, objective).sampled(100));
        let by_backend = speed_ups(kernel, rival, &large, &backends);
        let best = small.iter().map(|shop| speed_ups(kernel, rival, shop, &[Backend::best()])[0]);
        row(name, best.chain(by_backend.last().copied()));
        largest.push((name, by_backend));
    }
    heading(&format!("{title}, 500×20"), backends.iter().map(Backend::to_string));
    largest.into_iter().for_each(|(name, by_backend)| row(name, by_backend));
}

fn single_scans() {
    let [flowtime, tardiness, makespan] =
        [Objective::Flowtime, Objective::Tardiness, Objective::Makespan];
    let singly: Rival = |_, shop| Kernel::Evaluate.ours(shop, Backend::Scalar);
    let mut rows = Vec::from_iter(
        HEADLINES[..4].iter().map(|&(name, kernel)| (name, kernel, flowtime, PAPERS)),
    );
    rows.extend([
        ("best reinsertion, tardiness", Kernel::BestReinsertion, tardiness, PAPERS),
        (
            "best reinsertion, makespan, over heads and tails",
            Kernel::BestReinsertion,
            makespan,
            PAPERS,
        ),
        ("batch evaluation, over one at a time", Kernel::Batch, flowtime, singly),
        ("a whole beam of width 1000, over a scalar one", Kernel::WholeBeam, flowtime, PAPERS),
    ]);
    by_size("Speed-up", &rows);
    let shop = Shop::sized(500, 20, flowtime).sampled(20);
    let time = race(vec![Kernel::AllInsertions.baseline(&shop)])[0];
    println!("\nThe baseline takes {:.2} ns a cell.", time / (250.0 * 20.0));
}

fn neighbourhoods() {
    let [flowtime, tardiness, makespan] =
        [Objective::Flowtime, Objective::Tardiness, Objective::Makespan];
    let with_cutoff: Rival = |_, shop| baseline_with_cutoff(shop);
    let by_best: Rival = |_, shop| Kernel::WholeReinsertionsSingly.ours(shop, Backend::best());
    let whole = Kernel::WholeReinsertions;
    by_size(
        "Whole neighbourhood",
        &[
            ("flowtime", whole, flowtime, PAPERS),
            ("flowtime, over the baseline with a cutoff", whole, flowtime, with_cutoff),
            ("flowtime, over `best`", whole, flowtime, by_best),
            ("flowtime, blocks of four", Kernel::WholeBlockMoves, flowtime, PAPERS),
            ("tardiness", whole, tardiness, PAPERS),
            ("makespan, over heads and tails", whole, makespan, PAPERS),
            ("makespan, over `best`", whole, makespan, by_best),
        ],
    );
}

/// Nanoseconds per cell of a scan that can skip nothing, and per machine of a typical best move.
fn by_machines() {
    const MACHINES: [usize; 7] = [3, 5, 7, 10, 13, 20, 60];
    let cost = |kernel: Kernel, shops: [Shop; 7]| {
        let times = race(shops.iter().map(|shop| kernel.ours(shop, Backend::best())).collect());
        times.into_iter().zip(MACHINES).map(|(time, machines)| time / machines as f64)
    };
    let typical =
        || MACHINES.map(|machines| Shop::sized(500, machines, Objective::Flowtime).sampled(50));
    heading("Machines, at 500 jobs", MACHINES.map(|machines| machines.to_string()));
    row(
        "ps per cell where nothing converges",
        cost(Kernel::AllInsertions, MACHINES.map(restless)).map(|time| time * 1e3 / 250.0),
    );
    row("best reinsertion, ns per target and machine", cost(Kernel::BestReinsertion, typical()));
    row("beam scoring, ps per cell", cost(Kernel::BeamScoring, typical()).map(|time| time * 1e3));
}

/// A shop in which no disturbance dies out. The first and last machines are equal bottlenecks with
/// slack between them, and each moved job delays one more than the other.
fn restless(machines: usize) -> Shop {
    let (positions, sequence) = (vec![50, 150, 250, 350, 450], Vec::from_iter(0..500));
    let row = |job: usize| {
        let (mut times, tilt) = (vec![1; machines], if positions.contains(&job) { 2 } else { 0 });
        (times[0], times[machines - 1]) = (50 - tilt, 50 + tilt);
        times
    };
    let instance = Instance::from_jobs(&Vec::from_iter((0..500).map(row))).expect("valid times");
    let spread = |sequence: &[usize]| {
        let rows = reference::departures(&instance, sequence).expect("a sequence");
        rows[sequence.len()][machines - 1] - rows[sequence.len()][0]
    };
    assert_ne!(spread(&sequence), spread(&[&sequence[..50], &sequence[51..]].concat()));
    Shop { instance, objective: Objective::Flowtime, sequence, positions }
}

fn hard_inputs() {
    let taillard = benchmark::taillard(111).expect("a built-in instance");
    let reshaped = |time: &dyn Fn(usize, usize, i64) -> i64| {
        let row = |job: usize| {
            Vec::from_iter(
                taillard
                    .job_times(job)
                    .expect("a job")
                    .iter()
                    .enumerate()
                    .map(|(machine, &own)| time(job, machine, own)),
            )
        };
        Shop::new(
            Instance::from_jobs(&Vec::from_iter((0..500).map(row))).expect("valid times"),
            Objective::Flowtime,
        )
        .sampled(20)
    };
    let shops = [
        ("ta111", reshaped(&|_, _, time| time)),
        ("times × 1000, 32-bit lanes", reshaped(&|_, _, time| 1000 * time)),
        ("times × 10⁷, 64-bit lanes", reshaped(&|_, _, time| 10_000_000 * time)),
        (
            "one bottleneck machine",
            reshaped(&|_, machine, time| if machine == 10 { 99 + time } else { time }),
        ),
        (
            "each job about equally long on all machines",
            reshaped(&|job, _, time| 5 + job as i64 % 90 + time / 20),
        ),
        ("nothing converges", restless(20)),
    ];
    let kernels = [Kernel::AllInsertions, Kernel::BestReinsertion, Kernel::BestSwap];
    heading(
        "Speed-up at 500×20",
        ["all insertion costs", "best reinsertion", "best swap"].map(str::to_owned),
    );
    // The baseline's time does not depend on the times, and its 32 bits cannot hold the longest.
    let race_all = |kernel: Kernel| {
        let ours = shops.iter().map(|(_, shop)| kernel.ours(shop, Backend::best()));
        race([kernel.baseline(&shops[0].1)].into_iter().chain(ours).collect())
    };
    let times = kernels.map(race_all);
    shops.iter().zip(1..).for_each(|((name, _), index)| {
        row(name, times.iter().map(|times| times[0] / times[index]))
    });
}

fn growth() {
    let shops = [500, 5000].map(|jobs| Shop::sized(jobs, 20, Objective::Flowtime).sampled(100));
    let times = race(
        shops.iter().map(|shop| Kernel::BestReinsertion.ours(shop, Backend::best())).collect(),
    );
    let micros = [times[0] * 0.5, times[1] * 5.0];
    let kib = shops.each_ref().map(|shop| {
        let warm = || {
            let mut evaluator =
                Evaluator::new(&shop.instance, shop.objective).expect("an evaluator");
            evaluator
                .set_sequence(&shop.sequence)
                .and_then(|_| evaluator.costs(Move::Reinsert(0)).map(drop))
                .expect("a scan");
        };
        allocation_counter::measure(warm).bytes_max as f64 / 1024.0
    });
    heading("Growth", ["500×20", "5000×20", "factor"].map(str::to_owned));
    row("best reinsertion, µs", [micros[0], micros[1], micros[1] / micros[0]]);
    row("evaluator's memory, KiB", [kib[0], kib[1], kib[1] / kib[0]]);
}

fn whole_algorithms() {
    let instance = benchmark::taillard(111).expect("a built-in instance");
    let ours = |name: &str| {
        let spec: Spec = name.parse().expect("a known algorithm");
        fastest_of(5, || solve(&instance, &spec, &Options::new()).expect("a solution").value())
    };
    let mut rival = baseline::new(&instance, Objective::Flowtime);
    heading("Whole run on ta111", ["baseline, ms", "ours, ms", "speed-up"].map(str::to_owned));
    for (name, (theirs, expected)) in
        [("neh-wpt", fastest_of(3, || rival.neh_wpt())), ("rz-lw", fastest_of(1, || rival.rz_lw()))]
    {
        let (seconds, value) = ours(name);
        assert_eq!(value, expected);
        row(name, [theirs * 1e3, seconds * 1e3, theirs / seconds]);
    }
    println!("| bs:x=n | | {:.0} | |", ours("bs:x=n").0 * 1e3);
}

fn draw_chart(path: &str) {
    let shops = [20, 50, 100, 200, 500, 1000, 2000, 5000].map(|jobs| {
        Shop::sized(jobs, 20, Objective::Flowtime).sampled(if jobs > 1000 { 4 } else { 20 })
    });
    let point = |kernel: Kernel, shop: &Shop| (shop.sequence.len() as f64, speed_up(kernel, shop));
    let series = HEADLINES
        .map(|(name, kernel)| (name, shops.iter().map(|shop| point(kernel, shop)).collect()));
    chart::draw(path, &format!("Speed-up on 20 machines, flowtime, {}", Backend::best()), &series)
        .expect("a writable chart");
}

fn main() {
    let mut after_flag = std::env::args().skip_while(|argument| argument != "--chart").skip(1);
    if let Some(path) = after_flag.next() {
        return draw_chart(&path);
    }
    let sections: [(&str, fn()); 10] = [
        ("searches", || searches::tables(searches::MAIN_CASES)),
        ("lines", || searches::tables(searches::OTHER_CASES)),
        ("populations", searches::populations),
        ("calls", calls::table),
        ("scans", single_scans),
        ("neighbourhoods", neighbourhoods),
        ("machines", by_machines),
        ("slowest", hard_inputs),
        ("growth", growth),
        ("algorithms", whole_algorithms),
    ];
    let asked =
        Vec::from_iter(std::env::args().skip(1).filter(|argument| !argument.starts_with('-')));
    for name in &asked {
        assert!(
            sections.iter().any(|(known, _)| known == name),
            "the sections are {:?}",
            sections.map(|it| it.0)
        );
    }
    for (name, section) in sections {
        if asked.is_empty() || asked.iter().any(|it| it == name) {
            section();
        }
    }
}
