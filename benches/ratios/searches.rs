//! Whole searches on each line, against their scalar rivals.

use flowblock::Objective::{self, Flowtime, Makespan, Tardiness, WeightedFlowtime};
use flowblock::kernel::Backend;

use crate::common::{
    Shop, lines::Line, population::Walks, rivals, search, search::Search, work::Work,
};
use crate::table::{row, size_heading};
use crate::timing::race;

const SIZES: [(usize, usize); 5] = [(20, 5), (50, 10), (100, 20), (500, 20), (400, 60)];

/// A name, a line and an objective, with the number of `SIZES` to run.
type Case = (&'static str, Line, Objective, usize);

pub const MAIN_CASES: &[Case] = &[
    ("makespan, unlimited buffers", Line::Unlimited, Makespan, 5),
    ("makespan, blocking", Line::Blocking, Makespan, 5),
    ("makespan, unlimited, setups by job", Line::UnlimitedSetups, Makespan, 5),
    ("makespan, no-wait", Line::NoWait, Makespan, 5),
    ("flowtime, unlimited buffers", Line::Unlimited, Flowtime, 4),
    ("flowtime, blocking", Line::Blocking, Flowtime, 4),
];

pub const OTHER_CASES: &[Case] = &[
    ("tardiness, blocking", Line::Blocking, Tardiness, 3),
    ("tardiness, unlimited buffers", Line::Unlimited, Tardiness, 3),
    ("weighted flowtime, blocking", Line::Weights, WeightedFlowtime, 3),
    ("flowtime, no-wait", Line::NoWait, Flowtime, 3),
    ("flowtime, blocking, setups by family", Line::FamilySetups, Flowtime, 3),
    ("makespan, blocking, setups by family", Line::FamilySetups, Makespan, 3),
    ("flowtime, blocking, release dates", Line::ReleaseDates, Flowtime, 3),
    ("makespan, blocking, release dates", Line::ReleaseDates, Makespan, 3),
    ("flowtime, buffers of one place", Line::Finite, Flowtime, 3),
    ("makespan, buffers of one place", Line::Finite, Makespan, 3),
    ("flowtime, blocking and unlimited by turns", Line::Mixed, Flowtime, 3),
    ("makespan, blocking and unlimited by turns", Line::Mixed, Makespan, 3),
    ("flowtime, blocking, 32-bit lanes", Line::LongTimes, Flowtime, 3),
    ("makespan, blocking, 32-bit lanes", Line::LongTimes, Makespan, 3),
];

/// A table for each SIMD backend with calls for one move, and one with `reinsert_each`.
pub fn tables(cases: &[Case]) {
    let mut ours = Vec::from_iter(simd_backends().map(|backend| (backend, false)));
    ours.push((Backend::best(), true));
    let titles =
        ours.iter().map(|(backend, has_call_for_each_pass)| match has_call_for_each_pass {
            true => format!("Whole search by `reinsert_each`, {backend}"),
            false => format!("Whole search, {backend}"),
        });
    print_tables(titles, cases, |line, objective, (jobs, machines)| {
        speed_ups(line, &Shop::on_line(line, jobs, machines, objective), &ours)
    });
}

/// The widest first.
fn simd_backends() -> impl Iterator<Item = Backend> {
    Vec::from_iter(Backend::available().filter(|&it| it != Backend::Scalar)).into_iter().rev()
}

/// `measure` gives a figure for each of the `titles`.
fn print_tables(
    titles: impl Iterator<Item = String>,
    cases: &[Case],
    measure: impl Fn(Line, Objective, (usize, usize)) -> Vec<f64>,
) {
    let by_size = |&(_, line, objective, sizes): &Case| {
        Vec::from_iter(SIZES[..sizes].iter().map(|&size| measure(line, objective, size)))
    };
    let results = Vec::from_iter(cases.iter().map(by_size));
    for (index, title) in titles.enumerate() {
        size_heading(&title, &SIZES[..results.iter().map(Vec::len).max().unwrap_or(0)]);
        for (case, by_size) in cases.iter().zip(&results) {
            row(case.0, by_size.iter().map(|figures| figures[index]));
        }
    }
}

fn speed_ups(line: Line, shop: &Shop, ours: &[(Backend, bool)]) -> Vec<f64> {
    let mut searches = vec![search::on(shop, rivals::new(line, &shop.instance, shop.objective))];
    searches.extend(ours.iter().map(|&(backend, by_pass)| search::ours(shop, backend, by_pass)));
    over_the_first(searches)
}

/// One member's reinsertion in a population, on each SIMD backend.
pub fn populations() {
    /// A run has this many steps, over the jobs.
    const STEPS_TIMES_JOBS: usize = 10_000;
    let backends = Vec::from_iter(simd_backends());
    let cases = [
        ("makespan, blocking", Line::Blocking, Makespan, 4),
        ("makespan, unlimited buffers", Line::Unlimited, Makespan, 4),
        ("flowtime, blocking", Line::Blocking, Flowtime, 2),
        ("flowtime, unlimited buffers", Line::Unlimited, Flowtime, 2),
    ];
    let titles = backends.iter().map(|backend| format!("Population, {backend}"));
    print_tables(titles, &cases, |line, objective, size| {
        let walks = Walks::new(line, objective, size, STEPS_TIMES_JOBS / size.0);
        let ours = backends.iter().map(|&backend| walks.ours(backend));
        over_the_first([walks.rival(line)].into_iter().chain(ours).collect())
    });
}

/// The speed-up of each of the other `searches`. All must end alike.
fn over_the_first(mut searches: Vec<Search>) -> Vec<f64> {
    let expected = searches[1]();
    let work = |mut search: Search| {
        let expected = expected.clone();
        Work { candidates: 1, run: Box::new(move || assert_eq!(search(), expected)) }
    };
    let times = race(searches.into_iter().map(work).collect());
    times[1..].iter().map(|time| times[0] / time).collect()
}
