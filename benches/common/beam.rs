//! A whole beam search, with scoring, selection and advancing: ours, and the same in scalar code.
//! A child's score is its parent's, plus its weighted waste, plus its completion.

use std::hint::black_box;

use flowblock::kernel::{Backend, Beam, Config, Guide, Weights};
use flowblock::{Instance, Objective, reference};

use super::{rivals::beam::scalar, work::Run};

pub const WIDTH: usize = 1000;
pub const WASTE: f64 = 2.0;

/// The best-scored sequence of the last level.
#[derive(Debug, PartialEq)]
pub struct Answer {
    pub sequence: Vec<usize>,
    pub score: f64,
    pub flowtime: i64,
}

pub fn ours(instance: &Instance, backend: Backend) -> Run {
    checked(instance, in_lanes(instance, Config::new().backend(backend))).0
}

/// It must find the same sequence as we do.
pub fn rival(instance: &Instance) -> Run {
    let (run, answer) = match instance.machines() {
        5 => checked(instance, scalar::<5>(instance)),
        20 => checked(instance, scalar::<20>(instance)),
        other => panic!("the scalar beam is not compiled for {other} machines"),
    };
    assert_eq!(answer, in_lanes(instance, Config::new())());
    run
}

/// The children that a whole beam scores.
pub fn candidates(jobs: usize) -> u64 {
    let (mut nodes, mut candidates) = (1, 0);
    for jobs_left in (1..=jobs).rev() {
        candidates += (nodes * jobs_left) as u64;
        nodes = WIDTH.min(nodes * jobs_left);
    }
    candidates
}

/// Runs `search` once, and checks its flowtime and score against the reference.
fn checked(instance: &Instance, mut search: impl FnMut() -> Answer + 'static) -> (Run, Answer) {
    let answer = search();
    let sequence = &answer.sequence;
    instance.check_complete(sequence).unwrap();
    assert_eq!(Ok(answer.flowtime), reference::cost(instance, Objective::Flowtime, sequence));
    let weights = Weights::new().waste(WASTE).completion(1.0);
    let step = |at| reference::append_score(instance, &sequence[..at], sequence[at], &weights);
    assert_eq!(Ok(answer.score), (0..sequence.len()).map(step).sum());
    (Box::new(move || _ = black_box(search())), answer)
}

fn in_lanes(instance: &Instance, config: Config) -> impl FnMut() -> Answer + use<> {
    let mut beam = Beam::with_config(instance, Objective::Flowtime, config).unwrap();
    let (jobs, mut scores, mut children) = (instance.jobs(), Vec::new(), Vec::new());
    move || {
        beam.reset();
        scores.splice(.., [0.0]);
        for _ in 0..jobs {
            let guide = Guide::new().nodes(&scores).waste(WASTE).completion(1.0);
            beam.best_children(&guide, WIDTH, &mut children).unwrap();
            beam.advance(children.iter().map(|child| (child.node, child.job))).unwrap();
            scores.clear();
            scores.extend(children.iter().map(|child| child.score));
        }
        Answer { sequence: beam.sequence(0).unwrap(), score: scores[0], flowtime: beam.costs()[0] }
    }
}
