//! FLF16's beam search.

use super::Rule;
use crate::{
    kernel::{Beam, Child, Guide},
    model::{Error, Instance, Result},
    search::{Count, Search, Stop},
};

/// A generous estimate of the bytes that a beam needs for each unit of width.
pub fn node_bytes(instance: &Instance) -> usize {
    // Links for every level; then two levels, their lane copy and the selection, with room to grow.
    9 * instance.jobs() + 80 * instance.machines() + 384
}

algorithm! {
    /// FLF16's beam search: `bs`.
    BeamSearch, threads: false,
    /// The width of the beam.
    x: Count = 5, Positive;
    /// The weight of idle and blocking time. Wide beams do better with 3 to 5.
    a: f64 = 14.0, NonNegative;
}

/// What the paper's index keeps for the nodes of one level.
#[derive(Default)]
struct Forecast {
    scores: Vec<f64>,
    /// Each machine's work on the unscheduled jobs, by node.
    loads: Vec<f64>,
}

impl BeamSearch {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let instance = search.instance();
        let (jobs, machines, width) = (instance.jobs(), instance.machines(), self.x.of(instance));
        if width.saturating_mul(node_bytes(instance)) > search.memory() {
            return Err(Error::invalid("x", "a beam this wide would pass the memory limit"));
        }
        let ranking = Rule::FF.ranking(search)?;
        let mut excluded = vec![0.0; jobs];
        ranking.iter().skip(width).for_each(|&job| excluded[job] = f64::INFINITY);

        let mut beam = Beam::with_config(instance, search.objective(), search.config())?;
        let loads = (0..machines)
            .map(|machine| instance.column(machine).iter().sum::<i64>() as f64)
            .collect();
        let (mut level, mut next) = (Forecast { scores: vec![0.0], loads }, Forecast::default());
        let mut children = Vec::new();
        while beam.depth() < jobs && !search.stopped() {
            let (began, nodes) = (search.elapsed(), beam.nodes());
            let waste = self.a * (jobs - beam.depth()).saturating_sub(2) as f64 / jobs as f64;
            let guide = Guide::new().nodes(&level.scores).completion(1.0).waste(waste);
            search.candidates += (nodes * (jobs - beam.depth())) as u64;
            beam.best_children(
                &if beam.depth() == 0 { guide.jobs(&excluded) } else { guide },
                width,
                &mut children,
            )?;
            beam.advance(children.iter().map(|child| (child.node, child.job)))?;
            next.follow(&level, &children, &beam, instance)?;
            std::mem::swap(&mut level, &mut next);
            // A level cannot be interrupted, so one that would end too late is not begun.
            let needed = (search.elapsed() - began).mul_f64(beam.nodes() as f64 / nodes as f64);
            if beam.depth() > 1
                && beam.depth() < jobs
                && search.time_left().is_some_and(|left| left < needed)
            {
                search.stop.get_or_insert(Stop::Time);
            }
        }
        let best = (0..beam.nodes()).min_by_key(|&node| beam.costs()[node]).unwrap_or(0);
        search.set_sequence(&beam.sequence(best)?)?;
        search.append_missing(ranking)
    }
}

impl Forecast {
    /// Adds to each child's score the completion of an artificial job, the mean of those it lacks.
    fn follow(
        &mut self,
        parents: &Self,
        children: &[Child],
        beam: &Beam,
        instance: &Instance,
    ) -> Result<()> {
        let machines = instance.machines();
        let share = 1.0 / (instance.jobs() - beam.depth()).max(1) as f64;
        self.scores.clear();
        self.loads.clear();
        for (node, child) in children.iter().enumerate() {
            let before = &parents.loads[child.node * machines..][..machines];
            self.loads.extend(
                before.iter().zip(instance.row(child.job)).map(|(load, &time)| load - time as f64),
            );
            let (row, loads) = (beam.departures(node)?, &self.loads[node * machines..]);
            let mut time = row[0] as f64;
            for (load, &next_free) in loads.iter().zip(&row[1..]) {
                let (done, free) = (time + load * share, next_free as f64);
                time = if done > free { done } else { free };
            }
            let artificial =
                if beam.depth() == 1 { 0.0 } else { time + loads[machines - 1] * share };
            self.scores.push(child.score + artificial);
        }
        Ok(())
    }
}
