//! Scans of a sequence that does not change.

use anyhow::Result;
use flowblock::Objective::{self, Flowtime, Makespan, Tardiness};

use crate::common::kernel::Kernel::{self, *};
use crate::common::{Shop, shop::Size};
use crate::contestants::{Against, OURS, call_race};
use crate::run::Run;
use crate::table::{Table, ratio, size_name};

const SIZES: [Size; 4] = [(20, 5), (50, 20), (100, 20), (500, 20)];
const POSITIONS: usize = 100;

/// A name, and what is raced against what.
type Row = (&'static str, Kernel, Objective, Against);

pub const FLOWTIME_SCANS: [(&str, Kernel); 4] = [
    ("all insertion costs", AllInsertions),
    ("best reinsertion of a job", BestReinsertion),
    ("best move of a 4-job block", BestBlockMove),
    ("best swap for a position", BestSwap),
];

pub fn single(run: &mut Run) -> Result<()> {
    run.heading("Scans at a local optimum");
    run.paragraph(
        "The papers' method is scalar Rust that caches the prefix rows and recomputes every suffix to \
         its end. Moved positions are spread evenly and shuffled, and the cutoff is the current cost. \
         All upkeep of our caches is counted, such as taking the job out. The line is blocking, and \
         the objective is flowtime unless stated. A whole beam includes scoring, selection and advancing.",
    );
    let mut rows =
        Vec::from(FLOWTIME_SCANS.map(|(name, kernel)| (name, kernel, Flowtime, Against::Papers)));
    rows.extend([
        ("best reinsertion, tardiness", BestReinsertion, Tardiness, Against::Papers),
        ("a whole beam of width 1,000", WholeBeam, Flowtime, Against::RustRival),
    ]);
    by_size(run, "scans", &rows)
}

pub fn neighbourhoods(run: &mut Run) -> Result<()> {
    run.heading("Whole neighbourhoods");
    run.paragraph(
        "`best_each` prices the reinsertion of every job on a blocking line. Each run first makes a \
         random move and undoes it, so all upkeep counts, and that of the moves twice.",
    );
    let by_best = Against::Own(WholeReinsertionsSingly, run.backend);
    let rows = [
        ("flowtime", WholeReinsertions, Flowtime, Against::RustRival),
        ("tardiness", WholeReinsertions, Tardiness, Against::RustRival),
        ("makespan", WholeReinsertions, Makespan, Against::RustRival),
        ("flowtime, blocks of four", WholeBlockMoves, Flowtime, Against::Papers),
        ("flowtime", WholeReinsertions, Flowtime, by_best),
        ("makespan", WholeReinsertions, Makespan, by_best),
    ];
    by_size(run, "neighbourhoods", &rows)
}

fn by_size(run: &mut Run, section: &str, rows: &[Row]) -> Result<()> {
    let rival = |against: Against| match against {
        Against::Papers => "the papers' method",
        Against::Own(..) => "our `best` for each job",
        Against::RustRival | Against::Nobody => "the Rust rival",
    };
    let races = rows.iter().map(|&(label, kernel, objective, against)| {
        Vec::from(SIZES.map(|size| {
            let name = format!("{section}: {label}, over {}, {}", rival(against), size_name(size));
            call_race(
                name,
                kernel,
                &Shop::sized(size, objective).sampled(POSITIONS),
                run.backend,
                against,
            )
        }))
    });
    let finishes = run.race_rows(races.collect())?;
    let mut table = Table::new(&["Speed-up", "Over"], SIZES.map(size_name));
    for (&(label, .., against), finishes) in rows.iter().zip(finishes) {
        table.row(
            &[label, rival(against)],
            finishes.iter().map(|finish| ratio(finish.speed_up(OURS))),
        );
    }
    run.print(table);
    Ok(())
}
