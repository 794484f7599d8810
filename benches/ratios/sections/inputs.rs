//! How the scans for blocking flowtime depend on their input.

use anyhow::Result;
use flowblock::kernel::{Evaluator, Move};
use flowblock::{Instance, Objective::Flowtime, benchmark, reference};

use crate::common::{Shop, kernel::Kernel};
use crate::contestants::{Against, OURS, call_race, for_a_call};
use crate::race::Finish;
use crate::run::Run;
use crate::table::{Table, number, ratio};

const JOBS: usize = 500;

fn our_time(finish: &Finish) -> f64 {
    finish.time(OURS).expect("ours is in every race")
}

pub fn by_machines(run: &mut Run) -> Result<()> {
    const MACHINES: [usize; 7] = [3, 5, 7, 10, 13, 20, 60];
    const PICOSECONDS: f64 = 1e3;
    run.heading("By machines");
    let typical = MACHINES.map(|machines| Shop::sized((JOBS, machines), Flowtime).sampled(50));
    let children = Kernel::BeamScoring.candidates_in_a_call(&typical[0]);
    // With the units in a call, for each machine.
    let rows = [
        (
            "ps a cell where nothing converges",
            Kernel::AllInsertions,
            &MACHINES.map(restless),
            JOBS * (JOBS + 1) / 2,
        ),
        ("best reinsertion, ps a target and machine", Kernel::BestReinsertion, &typical, JOBS),
        ("beam scoring, ps a cell", Kernel::BeamScoring, &typical, children as usize),
    ];
    let races = rows.map(|(_, kernel, shops, _)| {
        let race = |shop: &Shop| {
            let name = format!("machines: {kernel:?}, {}", shop.instance.machines());
            call_race(name, kernel, shop, run.backend, Against::Nobody)
        };
        shops.iter().map(race).collect()
    });
    let mut table = Table::new(&["Machines, at 500 jobs"], MACHINES);
    for ((label, .., units), finishes) in rows.into_iter().zip(run.race_rows(races.into())?) {
        let time = |(finish, machines): (&Finish, usize)| {
            PICOSECONDS * our_time(finish) / (units * machines) as f64
        };
        table.row(&[label], finishes.iter().zip(MACHINES).map(time).map(number));
    }
    run.print(table);
    Ok(())
}

/// A shop in which no disturbance dies out. The first and last machines are equal bottlenecks with
/// slack between them, and each moved job delays one more than the other.
pub fn restless(machines: usize) -> Shop {
    let (positions, sequence) = (vec![50, 150, 250, 350, 450], Vec::from_iter(0..JOBS));
    let row = |job: usize| {
        let (mut times, tilt) = (vec![1; machines], if positions.contains(&job) { 2 } else { 0 });
        (times[0], times[machines - 1]) = (50 - tilt, 50 + tilt);
        times
    };
    let instance = Instance::from_jobs(&Vec::from_iter((0..JOBS).map(row))).expect("valid times");
    let spread = |sequence: &[usize]| {
        let rows = reference::departures(&instance, sequence).expect("a sequence");
        rows[sequence.len()][machines - 1] - rows[sequence.len()][0]
    };
    assert_ne!(spread(&sequence), spread(&[&sequence[..50], &sequence[51..]].concat()));
    Shop { positions, ..Shop::in_given_order(instance, Flowtime) }
}

/// ta111 with each time changed by a function of the job, the machine and the time.
fn reshaped(time: impl Fn(usize, usize, i64) -> i64) -> Result<Shop> {
    let (taillard, mut rows) = (benchmark::taillard(111)?, Vec::new());
    for job in 0..taillard.jobs() {
        let times = taillard.job_times(job)?.iter().enumerate();
        rows.push(Vec::from_iter(times.map(|(machine, &own)| time(job, machine, own))));
    }
    Ok(Shop::in_given_order(Instance::from_jobs(&rows)?, Flowtime).improved(u64::MAX).sampled(20))
}

pub fn slowest(run: &mut Run) -> Result<()> {
    run.heading("By input");
    let usual = reshaped(|_, _, time| time)?;
    let shops = [
        ("times × 1000, 32-bit lanes", reshaped(|_, _, time| 1000 * time)?),
        ("times × 10⁷, 64-bit lanes", reshaped(|_, _, time| 10_000_000 * time)?),
        (
            "one bottleneck machine",
            reshaped(|_, machine, time| if machine == 10 { 99 + time } else { time })?,
        ),
        (
            "each job about equally long on all machines",
            reshaped(|job, _, time| 5 + job as i64 % 90 + time / 20)?,
        ),
        ("nothing converges", restless(20)),
    ];
    let kernels = [Kernel::AllInsertions, Kernel::BestReinsertion, Kernel::BestSwap];
    let races = kernels.map(|kernel| {
        let mut race =
            call_race(format!("inputs: {kernel:?}"), kernel, &usual, run.backend, Against::Nobody);
        let others = shops
            .iter()
            .map(|(name, shop)| for_a_call(name, kernel, shop, kernel.ours(shop, run.backend)));
        race.contestants.extend(others);
        race
    });
    let finishes = run.race(races.into())?;
    let headings = ["all insertion costs", "best reinsertion", "best swap"];
    let mut table = Table::new(&["Speed at 500×20, over our own on ta111"], headings);
    for (name, _) in shops {
        table.row(
            &[name],
            finishes.iter().map(|it| ratio(it.time(name).map(|time| our_time(it) / time))),
        );
    }
    run.print(table);
    Ok(())
}

pub fn growth(run: &mut Run) -> Result<()> {
    run.heading("Growth");
    let shops = [JOBS, 10 * JOBS].map(|jobs| Shop::sized((jobs, 20), Flowtime).sampled(100));
    let races = shops.each_ref().map(|shop| {
        let name = format!("growth: {} jobs", shop.sequence.len());
        call_race(name, Kernel::BestReinsertion, shop, run.backend, Against::Nobody)
    });
    let finishes = run.race(races.into())?;
    let micros = [0, 1].map(|index| our_time(&finishes[index]) / 1e3);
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
    let mut table = Table::new(&["Blocking flowtime"], ["500×20", "5000×20", "Factor"]);
    for (label, [small, large]) in
        [("best reinsertion, µs", micros), ("evaluator's memory, KiB", kib)]
    {
        table.row(&[label], [small, large, large / small].map(number));
    }
    run.print(table);
    Ok(())
}
