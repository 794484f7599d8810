//! Your own beam search: you choose the scores, and the lanes find the best children.

use flowblock::kernel::{Beam, Child, Guide};
use flowblock::{Objective, Result, benchmark};

fn main() -> Result<()> {
    let instance = benchmark::taillard(111)?;
    let jobs = instance.jobs();
    let mut beam = Beam::new(&instance, Objective::Flowtime)?;
    let mut scores: Vec<f64> = vec![0.0];
    let mut children: Vec<Child> = Vec::new();
    for depth in 0..jobs {
        // Idle and blocked machines matter less as fewer jobs are left to suffer from them.
        let waste = 3.0 * (jobs - depth - 1) as f64 / jobs as f64;
        let guide = Guide::new().nodes(&scores).completion(1.0).waste(waste);
        beam.best_children(&guide, 1000, &mut children)?;
        beam.advance(children.iter().map(|child| (child.node, child.job)))?;
        scores.clear();
        scores.extend(children.iter().map(|child| child.score));
    }
    let best = (0..beam.nodes()).min_by_key(|&node| beam.costs()[node]).unwrap_or(0);
    println!("flowtime {} starts with jobs {:?}", beam.costs()[best], &beam.sequence(best)?[..10]);
    Ok(())
}
