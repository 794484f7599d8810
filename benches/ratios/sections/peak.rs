//! The machine's peak rate of adds and maxima, and how near to it the kernels come.

use anyhow::Result;
use flowblock::Objective::{Flowtime, Makespan};
use flowblock::kernel::{Backend, Config, Evaluator, Method, Width};

use super::inputs::restless;
use crate::common::kernel::Kernel;
use crate::common::{Shop, lines::Line, shop::Size};
use crate::contestants::{Against, OURS, RUST_RIVAL, call_race};
use crate::race::{Contestant, Race};
use crate::run::Run;
use crate::table::{Table, number, percent, ratio, size_name};

const WIDTHS: [Width; 2] = [Width::I16, Width::I32];
const SIZES: [Size; 2] = [(100, 20), (500, 20)];
const POSITIONS: usize = 100;

const KERNELS: [(&str, Kernel, Line, flowblock::Objective); 9] = [
    ("`best`, blocking makespan", Kernel::BestReinsertion, Line::Blocking, Makespan),
    ("`best`, unlimited makespan", Kernel::BestReinsertion, Line::Unlimited, Makespan),
    ("`best_each`, blocking makespan", Kernel::WholeReinsertions, Line::Blocking, Makespan),
    ("`Population::reinsert`, 64, makespan", Kernel::Population, Line::Blocking, Makespan),
    ("`evaluate`", Kernel::Evaluate, Line::Blocking, Flowtime),
    ("`evaluate_batch`, 64, blocking", Kernel::Batch, Line::Blocking, Flowtime),
    ("`evaluate_batch`, 64, unlimited", Kernel::Batch, Line::Unlimited, Flowtime),
    ("`Appender::scores`", Kernel::AppendRow, Line::Blocking, Flowtime),
    ("`Beam::best_children`, 1,000 nodes", Kernel::BeamScoring, Line::Blocking, Flowtime),
];

pub fn tables(run: &mut Run) -> Result<()> {
    run.heading("The machine's limit");
    run.paragraph(
        "A cell is one job on one machine, and takes one add and one maximum. No kernel can compute \
         cells faster than a loop that does only those, in registers. The peak is the rate of that \
         loop with the widest backend and 16-bit lanes.",
    );
    rates(run)?;
    run.paragraph(
        "These kernels compute every cell, so their rate can be given as a share of the peak. The \
         scans for flowtime and tardiness have no share, because they skip most cells, except on an \
         input where nothing converges.",
    );
    shares(run)
}

fn rates(run: &mut Run) -> Result<()> {
    let backends = Vec::from_iter(Backend::available().filter(|&it| it != Backend::Scalar));
    let name = |backend: Backend, width: Width| format!("{backend}, {} bits", width.bits());
    let loops = backends.iter().flat_map(|&backend| {
        let config = Config::new().backend(backend);
        WIDTHS.map(|width| Contestant::peak(&name(backend, width), config.min_width(width)))
    });
    let race = Race { name: "peak".to_owned(), unit: "cell", contestants: loops.collect() };
    let finish = run.race(vec![race])?.remove(0);
    let mut table =
        Table::new(&["Cells in a nanosecond"], WIDTHS.map(|it| format!("{}-bit lanes", it.bits())));
    for &backend in backends.iter().rev() {
        let rate = |width: Width| number(finish.time(&name(backend, width)).map(f64::recip));
        table.row(&[backend.name()], WIDTHS.map(rate));
    }
    run.print(table);
    Ok(())
}

fn shares(run: &mut Run) -> Result<()> {
    let mut cases = Vec::new();
    for (label, kernel, line, objective) in KERNELS {
        for size in SIZES {
            let shop = Shop::on_line(line, size, objective).sampled(POSITIONS);
            cases.push((label, kernel, every_cell(kernel, &shop, run.backend), shop));
        }
    }
    let shop = restless(20);
    let cells = Some(shop.all_suffix_cells() as f64);
    cases.push(("`costs`, flowtime, nothing converges", Kernel::AllInsertions, cells, shop));

    let size = |shop: &Shop| size_name((shop.instance.jobs(), shop.instance.machines()));
    let races = cases.iter().map(|(label, kernel, _, shop)| {
        call_race(
            format!("peak: {label}, {}", size(shop)),
            *kernel,
            shop,
            run.backend,
            Against::RustRival,
        )
    });
    let finishes = run.race(races.collect())?;
    let mut table =
        Table::new(&["Call", "Size"], ["ns a call", "Rust rival, ns", "Speed-up", "Of peak"]);
    for ((label, _, cells, shop), finish) in cases.iter().zip(finishes) {
        let times = [OURS, RUST_RIVAL].map(|name| number(finish.time(name)));
        let share = percent(cells.and_then(|cells| finish.share(OURS, cells)));
        table.row(
            &[label, &size(shop)],
            times.into_iter().chain([ratio(finish.speed_up(OURS)), share]),
        );
    }
    run.print(table);
    Ok(())
}

/// The cells in one call of `kernel`, if it is sure to compute them all.
pub fn every_cell(kernel: Kernel, shop: &Shop, backend: Backend) -> Option<f64> {
    let config = Config::new().backend(backend);
    let evaluator = Evaluator::with_config(&shop.instance, shop.objective, config).ok()?;
    let (jobs, candidates) = (shop.sequence.len(), kernel.candidates_in_a_call(shop));
    let (method, cells) = (evaluator.method(), shop.cells() as f64);
    let is_wavefront = method == Method::Wavefront;
    match kernel {
        _ if matches!(method, Method::NoWait | Method::LongBuffers) => None,
        // The heads or the tails between the job and the nearer end are known, and as many of the others.
        Kernel::BestReinsertion | Kernel::AllInsertions if is_wavefront => Some(3.5 * cells),
        // All the jobs share the heads before their own position, and the tails after it.
        Kernel::WholeReinsertions if is_wavefront => Some(3.0 * cells * jobs as f64),
        Kernel::Population if shop.objective == Makespan => {
            Some(candidates * shop.insertion_cells() as f64)
        }
        Kernel::Evaluate | Kernel::Batch => Some(candidates * cells),
        Kernel::AppendRow | Kernel::BeamScoring => {
            Some(candidates * shop.instance.machines() as f64)
        }
        _ => None,
    }
}

/// The same for a step of a search by `best` and `apply`.
pub fn search_cells(shop: &Shop, backend: Backend) -> Option<f64> {
    every_cell(Kernel::BestReinsertion, shop, backend)
}
