//! The beam search of `common/beam.rs` in scalar code.

use flowblock::Instance;

use super::layout::Layout;
use super::line::{BLOCKING, Stages};
use super::recurrence::{FORWARDS, NO_JOB, Recurrence};
use crate::common::beam::{Answer, WASTE, WIDTH};

type Line<const M: usize> = Stages<[i64; M], BLOCKING>;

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
pub fn scalar<const M: usize>(instance: &Instance) -> impl FnMut() -> Answer + use<M> {
    let (line, all_jobs) = (Line::<M>::new(instance, &Layout::of(instance)), instance.jobs());
    let totals = instance.total_times().to_vec();
    let mut links: Vec<Vec<[u32; 2]>> = vec![Vec::new(); all_jobs];
    let (mut nodes, mut next_nodes, mut best) = (Vec::new(), Vec::new(), Vec::new());
    let (mut open, mut next_open) = (Vec::new(), Vec::new());
    move || {
        nodes.splice(.., [Node { row: [0; M], score: 0.0, flowtime: 0 }]);
        open.splice(.., 0..all_jobs as u32);
        for (links, jobs_left) in links.iter_mut().zip((1..=all_jobs).rev()) {
            best_children(&nodes, &open, &line, &totals, &mut best);
            links.clear();
            next_nodes.clear();
            next_open.clear();
            for &child in &best {
                let (parent, index) = ((child >> 32) as u32, child as u32 as usize);
                let mut node = nodes[parent as usize];
                let jobs = &open[parent as usize * jobs_left..][..jobs_left];
                let end = line.advance::<FORWARDS>(&mut node.row, NO_JOB, jobs[index] as usize);
                (node.score, node.flowtime) = (score_of(child), node.flowtime + end);
                next_nodes.push(node);
                next_open.extend_from_slice(&jobs[..index]);
                next_open.extend_from_slice(&jobs[index + 1..]);
                links.push([parent, jobs[index]]);
            }
            std::mem::swap(&mut nodes, &mut next_nodes);
            std::mem::swap(&mut open, &mut next_open);
        }
        let (mut sequence, mut node) = (vec![0; all_jobs], 0);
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
    line: &Line<M>,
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
            let (sum, end) = sum_and_completion(line, &node.row, job as usize);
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
fn sum_and_completion<const M: usize>(line: &Line<M>, row: &[i64; M], job: usize) -> (i64, i64) {
    line.sum_and_completion(row, job)
}
