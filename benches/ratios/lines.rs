//! The other kinds of line, each against its own scalar baseline.

use flowblock::kernel::Backend;
use flowblock::{Objective, benchmark};

use crate::common::{Shop, line_baseline, lines::Line, workloads::Kernel};
use crate::table::{heading, row, size_heading};
use crate::timing::race;

const SIZES: [(usize, usize); 2] = [(100, 20), (500, 20)];

pub fn all() {
    speed_ups();
    no_wait();
    finite_buffers();
}

fn speed_ups() {
    let backends =
        Vec::from_iter(Backend::available().filter(|&backend| backend != Backend::Scalar));
    let columns =
        backends.iter().rev().flat_map(|backend| SIZES.map(|(n, m)| format!("{n}×{m} {backend}")));
    heading("Best reinsertion", columns);
    let single = |name, line: Line| (name, line, Kernel::BestReinsertion, line.flowtime());
    for (name, line, kernel, objective) in [
        single("unlimited buffers", Line::Unlimited),
        (
            "unlimited buffers, makespan",
            Line::Unlimited,
            Kernel::BestReinsertion,
            Objective::Makespan,
        ),
        (
            "the same, whole neighbourhood",
            Line::Unlimited,
            Kernel::WholeReinsertions,
            Objective::Makespan,
        ),
        single("blocking, weights", Line::Weights),
        single("blocking, setups by family", Line::FamilySetups),
        single("blocking, setups by job", Line::JobSetups),
        single("blocking, release dates", Line::ReleaseDates),
        single("blocking and unlimited by turns", Line::Mixed),
    ] {
        let times = SIZES.map(|(jobs, machines)| {
            let shop = Shop::on_line(line, jobs, machines, objective).sampled(30);
            let ours = backends.iter().map(|&backend| kernel.ours(&shop, backend));
            race([line_baseline::reinsertions(line, &shop)].into_iter().chain(ours).collect())
        });
        let by_backend = (1..=backends.len()).rev();
        row(
            name,
            by_backend.flat_map(|index| times.each_ref().map(|times| times[0] / times[index])),
        );
    }
}

fn no_wait() {
    const SIZES: [(usize, usize); 4] = [(100, 5), (100, 20), (500, 20), (2000, 20)];
    size_heading("No-wait, ns per target", &SIZES);
    for objective in [Objective::Flowtime, Objective::Makespan] {
        let shops = SIZES.map(|(jobs, machines)| {
            Shop::on_line(Line::NoWait, jobs, machines, objective).sampled(30)
        });
        row(
            objective.name(),
            race(
                shops
                    .iter()
                    .map(|shop| Kernel::BestReinsertion.ours(shop, Backend::best()))
                    .collect(),
            ),
        );
    }
}

/// Ten machines with a place between each two, against nineteen blocking machines.
fn finite_buffers() {
    let times = [100, 500].map(|jobs| {
        let machines = benchmark::generate(jobs, 19, 1..=99, 1, None).expect("a valid size");
        let shops = [
            Shop::on_line(Line::Finite, jobs, 10, Objective::Flowtime),
            Shop::new(machines, Objective::Flowtime),
        ];
        race(
            shops
                .map(|shop| Kernel::BestReinsertion.ours(&shop.sampled(30), Backend::best()))
                .into(),
        )
    });
    heading("Time of a best reinsertion", ["100 jobs", "500 jobs"].map(str::to_owned));
    row(
        "10 machines and 9 places, over 19 machines",
        times.iter().map(|times| times[0] / times[1]),
    );
}
