//! The calls for one sequence or one move, against the plain loop that a program would have.

use std::hint::{black_box, select_unpredictable};

use flowblock::kernel::{Evaluator, Move};
use flowblock::{Instance, Objective, reference, search::Random};

use crate::common::{Shop, lines::Line, work::Work};
use crate::table::{row, size_heading};
use crate::timing::race;

const SIZES: [(usize, usize); 4] = [(20, 5), (50, 10), (100, 20), (500, 20)];
const SAMPLES: usize = 256;

pub fn table() {
    size_heading("Over a plain loop", &SIZES);
    let cases = [
        ("flowtime, blocking", Line::Blocking, Objective::Flowtime),
        ("makespan, blocking", Line::Blocking, Objective::Makespan),
        ("makespan, unlimited buffers", Line::Unlimited, Objective::Makespan),
    ];
    for (call, speed_up) in
        [("evaluate", evaluate as fn(Line, &Shop) -> f64), ("cost_below", cost_below)]
    {
        for (name, line, objective) in cases {
            let shops =
                SIZES.map(|(jobs, machines)| Shop::on_line(line, jobs, machines, objective));
            row(&format!("`{call}`, {name}"), shops.iter().map(|shop| speed_up(line, shop)));
        }
    }
}

/// Evaluates a whole sequence, in 32 bits and without checks or branches.
struct PlainLoop {
    times: Vec<Vec<i32>>,
    row: Vec<i32>,
    blocks: bool,
    objective: Objective,
}

impl PlainLoop {
    fn new(line: Line, instance: &Instance, objective: Objective) -> Self {
        let times =
            |job| instance.job_times(job).unwrap().iter().map(|&time| time as i32).collect();
        let (times, row) =
            ((0..instance.jobs()).map(times).collect(), vec![0; instance.machines()]);
        Self { times, row, blocks: line == Line::Blocking, objective }
    }

    fn cost(&mut self, sequence: &[usize]) -> i64 {
        let later = |first: i32, second: i32| select_unpredictable(first > second, first, second);
        let (row, mut end, mut flowtime) = (&mut self.row[..], 0, 0);
        row.fill(0);
        for &job in sequence {
            let times = &self.times[job][..row.len()];
            end = row[0];
            if self.blocks {
                for next in 1..row.len() {
                    end = later(end + times[next - 1], row[next]);
                    row[next - 1] = end;
                }
                end += times[row.len() - 1];
                row[row.len() - 1] = end;
            } else {
                for (free, time) in row.iter_mut().zip(times) {
                    end = later(end, *free) + time;
                    *free = end;
                }
            }
            flowtime += i64::from(end);
        }
        if self.objective == Objective::Makespan { end.into() } else { flowtime }
    }
}

/// Both give the sum of their answers, which must be equal.
fn speed_up(
    mut rival: impl FnMut() -> i64 + 'static,
    mut ours: impl FnMut() -> i64 + 'static,
) -> f64 {
    assert_eq!(rival(), ours());
    let rival = Work { candidates: 1, run: Box::new(move || _ = black_box(rival())) };
    let times =
        race(vec![rival, Work { candidates: 1, run: Box::new(move || _ = black_box(ours())) }]);
    times[0] / times[1]
}

fn evaluate(line: Line, shop: &Shop) -> f64 {
    let (mut random, mut sequences) = (Random::new(2), vec![shop.sequence.clone(); SAMPLES]);
    sequences.iter_mut().for_each(|sequence| random.shuffle(sequence));
    let (mut plain, same) =
        (PlainLoop::new(line, &shop.instance, shop.objective), sequences.clone());
    let mut evaluator = Evaluator::new(&shop.instance, shop.objective).unwrap();
    speed_up(
        move || same.iter().map(|sequence| plain.cost(sequence)).sum(),
        move || sequences.iter().map(|sequence| evaluator.evaluate(sequence).unwrap()).sum(),
    )
}

/// Random reinsertions, with a threshold of a mean operation above the current cost.
fn cost_below(line: Line, shop: &Shop) -> f64 {
    let (mut random, jobs) = (Random::new(3), shop.sequence.len());
    let moves = Vec::from_iter(
        (0..SAMPLES).map(|_| (Move::Reinsert(random.below(jobs)), random.below(jobs))),
    );
    let moved =
        moves.iter().map(|&(change, to)| reference::apply(&shop.sequence, change, to).unwrap());
    let (moved, mut plain) =
        (Vec::from_iter(moved), PlainLoop::new(line, &shop.instance, shop.objective));
    let mut evaluator = Evaluator::new(&shop.instance, shop.objective).unwrap();
    let cutoff = evaluator.set_sequence(&shop.sequence).unwrap() + 50;
    speed_up(
        move || {
            moved.iter().map(|sequence| plain.cost(sequence)).filter(|&cost| cost < cutoff).sum()
        },
        move || {
            moves
                .iter()
                .filter_map(|&(change, to)| evaluator.cost_below(change, to, cutoff).unwrap())
                .sum()
        },
    )
}
