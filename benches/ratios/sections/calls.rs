//! The calls for one sequence or one move.

use anyhow::Result;

use super::searches::{MAIN_CASES, SIZES};
use crate::common::{Shop, kernel::Kernel, shop::Size};
use crate::contestants::{Against, OURS, call_race};
use crate::run::Run;
use crate::table::{Table, ratio, size_name};

const CALLS: [(&str, Kernel); 2] =
    [("`evaluate`", Kernel::Evaluate), ("`cost_below`", Kernel::OneMoveBelow)];
const MOVES: usize = 256;

pub fn table(run: &mut Run) -> Result<()> {
    run.heading("One sequence or one move");
    run.paragraph(
        "`evaluate` prices random sequences. `cost_below` prices random reinsertions at a local \
         optimum, with its cost as the cutoff, and there the rival uses its cached rows too. Unlike \
         ours, the rival checks no argument.",
    );
    let (sizes, mut labels, mut rows) = (&SIZES[..4], Vec::new(), Vec::new());
    for (call, kernel) in CALLS {
        for (case, line, objective) in MAIN_CASES {
            let race = |&size: &Size| {
                let shop = Shop::on_line(line, size, objective).with_positions(MOVES);
                let name = format!("calls: {call}, {case}, {}", size_name(size));
                call_race(name, kernel, &shop, run.backend, Against::RustRival)
            };
            rows.push(sizes.iter().map(race).collect());
            labels.push(format!("{call}, {case}"));
        }
    }
    let mut table =
        Table::new(&["Speed-up over the Rust rival"], sizes.iter().map(|&it| size_name(it)));
    for (label, finishes) in labels.iter().zip(run.race_rows(rows)?) {
        table.row(&[label], finishes.iter().map(|finish| ratio(finish.speed_up(OURS))));
    }
    run.print(table);
    Ok(())
}
