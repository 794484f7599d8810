//! A whole beam search, with scoring, selection and advancing: ours, and the same in scalar code.
//! A child's score is its parent's, plus its weighted waste, plus its completion.

use std::hint::{black_box, select_unpredictable};

use flowblock::kernel::{Backend, Beam, Config, Guide, Weights};
use flowblock::{Instance, Objective, reference};

use super::work::Work;

const WIDTH: usize = 1000;
const WASTE: f64 = 2.0;

/// The best-scored sequence of the last level.
#[derive(Debug, PartialEq)]
struct Answer {
    sequence: Vec<usize>,
    score: f64,
    flowtime: i64,
}

pub fn ours(instance: &Instance, backend: Backend) -> Work {
    checked(instance, in_lanes(instance, Config::new().backend(backend))).0
}

/// It must find the same sequence as we do.
pub fn baseline(instance: &Instance) -> Work {
    let (work, answer) = match instance.machines() {
        5 => checked(instance, scalar::<5>(instance)),
        10 => checked(instance, scalar::<10>(instance)),
        20 => checked(instance, scalar::<20>(instance)),
        other => panic!("the scalar beam is not compiled for {other} machines"),
    };
    assert_eq!(answer, in_lanes(instance, Config::new())());
    work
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
fn checked(instance: &Instance, mut search: impl FnMut() -> Answer + 'static) -> (Work, Answer) {
    let answer = search();
    let sequence = &answer.sequence;
    instance.check_complete(sequence).unwrap();
    assert_eq!(Ok(answer.flowtime), reference::cost(instance, Objective::Flowtime, sequence));
    let weights = Weights::new().waste(WASTE).completion(1.0);
    let step = |at| reference::append_score(instance, &sequence[..at], sequence[at], &weights);
    assert_eq!(Ok(answer.score), (0..sequence.len()).map(step).sum());
    let candidates = candidates(instance.jobs());
    (Work { candidates, run: Box::new(move || _ = black_box(search())) }, answer)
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

#[derive(Clone, Copy)]
struct Node<const M: usize> {
    row: [i64; M],
    score: f64,
    flowtime: i64,
}

/// The bits of the score, which is positive, then the parent and the job's index in its open list.
/// Open lists stay in order, so this breaks ties as we do.
type Child = u128;

fn score_of(child: Child) -> f64 {
    f64::from_bits((child >> 64) as u64)
}

/// The machine count is a constant, and each node lists the jobs that it lacks.
fn scalar<const M: usize>(instance: &Instance) -> impl FnMut() -> Answer + use<M> {
    let job = |job| <[i64; M]>::try_from(instance.job_times(job).unwrap()).unwrap();
    let times: Vec<[i64; M]> = (0..instance.jobs()).map(job).collect();
    let totals = instance.total_times().to_vec();
    let mut links: Vec<Vec<[u32; 2]>> = vec![Vec::new(); times.len()];
    let (mut nodes, mut next_nodes, mut best) = (Vec::new(), Vec::new(), Vec::new());
    let (mut open, mut next_open) = (Vec::new(), Vec::new());
    move || {
        nodes.splice(.., [Node { row: [0; M], score: 0.0, flowtime: 0 }]);
        open.splice(.., 0..times.len() as u32);
        for (links, jobs_left) in links.iter_mut().zip((1..=times.len()).rev()) {
            best_children(&nodes, &open, &times, &totals, &mut best);
            links.clear();
            next_nodes.clear();
            next_open.clear();
            for &child in &best {
                let (parent, index) = ((child >> 32) as u32, child as u32 as usize);
                let mut node = nodes[parent as usize];
                let jobs = &open[parent as usize * jobs_left..][..jobs_left];
                node.row = next_row(&node.row, &times[jobs[index] as usize]);
                (node.score, node.flowtime) = (score_of(child), node.flowtime + node.row[M - 1]);
                next_nodes.push(node);
                next_open.extend_from_slice(&jobs[..index]);
                next_open.extend_from_slice(&jobs[index + 1..]);
                links.push([parent, jobs[index]]);
            }
            std::mem::swap(&mut nodes, &mut next_nodes);
            std::mem::swap(&mut open, &mut next_open);
        }
        let (mut sequence, mut node) = (vec![0; times.len()], 0);
        for (job, links) in sequence.iter_mut().zip(&links).rev() {
            [node, *job] = links[node].map(|index| index as usize);
        }
        Answer { sequence, score: nodes[0].score, flowtime: nodes[0].flowtime }
    }
}

/// Gathers the children under a threshold, which falls whenever there are twice too many.
fn best_children<const M: usize>(
    nodes: &[Node<M>],
    open: &[u32],
    times: &[[i64; M]],
    totals: &[i64],
    best: &mut Vec<Child>,
) {
    let mut threshold = f64::INFINITY;
    best.clear();
    for (parent, (node, jobs)) in
        nodes.iter().zip(open.chunks(open.len() / nodes.len())).enumerate()
    {
        let before: i64 = node.row.iter().sum();
        for (index, &job) in jobs.iter().enumerate() {
            let (sum, end) = sum_and_completion(&node.row, &times[job as usize]);
            let waste = sum - before - totals[job as usize];
            let score = node.score + WASTE * waste as f64 + end as f64;
            if score < threshold {
                best.push(
                    Child::from(score.to_bits()) << 64 | (parent as Child) << 32 | index as Child,
                );
            }
        }
        if best.len() >= 2 * WIDTH {
            threshold = score_of(*best.select_nth_unstable(WIDTH - 1).1);
            best.truncate(WIDTH);
        }
    }
    if best.len() > WIDTH {
        best.select_nth_unstable(WIDTH);
        best.truncate(WIDTH);
    }
    best.sort_unstable();
}

/// Inlined into the loop over the children, its maxima compile to branches, which mispredict.
#[inline(never)]
fn sum_and_completion<const M: usize>(row: &[i64; M], times: &[i64; M]) -> (i64, i64) {
    let mut result = (0, 0);
    append(row, times, |_, time| result = (result.0 + time, time));
    result
}

#[inline(never)]
fn next_row<const M: usize>(row: &[i64; M], times: &[i64; M]) -> [i64; M] {
    let mut next = [0; M];
    append(row, times, |machine, time| next[machine] = time);
    next
}

/// Tells `visit` each departure.
#[inline(always)]
fn append<const M: usize>(row: &[i64; M], times: &[i64; M], mut visit: impl FnMut(usize, i64)) {
    let mut time = row[0];
    for machine in 0..M - 1 {
        let (end, free) = (time + times[machine], row[machine + 1]);
        time = select_unpredictable(end > free, end, free);
        visit(machine, time);
    }
    visit(M - 1, time + times[M - 1]);
}
