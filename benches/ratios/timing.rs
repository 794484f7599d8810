use std::time::{Duration, Instant};

use crate::common::work::Work;

const LEAST_ROUNDS: usize = 5;
const LEAST_TIME: Duration = Duration::from_millis(600);
/// Slow contestants get fewer rounds.
const MOST_TIME: Duration = Duration::from_secs(6);
const SAMPLE: Duration = Duration::from_millis(2);

/// The nanoseconds per candidate of each contestant. They take turns, so that noise falls on all
/// alike, and each is given its fastest round.
pub fn race(mut contestants: Vec<Work>) -> Vec<f64> {
    let mut fastest = vec![f64::INFINITY; contestants.len()];
    let start = Instant::now();
    let time_for = |round: usize| if round < LEAST_ROUNDS { MOST_TIME } else { LEAST_TIME };
    for _ in (0..).take_while(|&round| start.elapsed() < time_for(round)) {
        for (work, fastest) in contestants.iter_mut().zip(&mut fastest) {
            let (began, mut runs, mut batch) = (Instant::now(), 0, 1);
            while runs == 0 || began.elapsed() < SAMPLE {
                (0..batch).for_each(|_| (work.run)());
                runs += batch;
                batch = runs / 4 + 1;
            }
            *fastest =
                fastest.min(began.elapsed().as_nanos() as f64 / (runs * work.candidates) as f64);
        }
    }
    fastest
}

/// The seconds that `run` takes at its fastest, and its result.
pub fn fastest_of<T>(rounds: usize, mut run: impl FnMut() -> T) -> (f64, T) {
    let timed = (0..rounds).map(|_| {
        let began = Instant::now();
        let result = run();
        (began.elapsed().as_secs_f64(), result)
    });
    timed.min_by(|a, b| a.0.total_cmp(&b.0)).expect("at least one round")
}
