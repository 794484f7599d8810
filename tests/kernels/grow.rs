//! Compares the appender and the beam with the reference, for the property tests and the fuzz targets.

use flowblock::kernel::{Appender, Beam, Guide, Weights};
use flowblock::{Instance, Objective, reference};

use super::compare::{Draw, configs, sequence};

/// Often zero or whole, so that scores tie, and otherwise a fraction that has to round.
fn weight(draw: Draw) -> f64 {
    [1.0, 0.0, 0.0, -1.0, 0.1, 7.0 / 3.0, -1e-3, 1e9 / 7.0][draw(8)]
}

pub fn appender(instance: &Instance, draw: Draw) {
    let prefix = sequence(instance.jobs(), draw);
    let prefix = &prefix[..draw(prefix.len() + 1)];
    let lists: [Vec<f64>; 3] =
        std::array::from_fn(|_| (0..instance.machines()).map(|_| weight(draw)).collect());
    let mut weights = Weights::new().waste(weight(draw)).completion(weight(draw));
    for (set, list) in
        [Weights::idle, Weights::blocking, Weights::departure].into_iter().zip(&lists)
    {
        weights = if draw(2) == 0 { set(weights, list) } else { weights };
    }
    let expect = |job| {
        let appended = reference::append(instance, prefix, job).ok()?;
        Some((appended, reference::append_score(instance, prefix, job, &weights).unwrap()))
    };
    let expected: Vec<_> = (0..instance.jobs()).map(expect).collect();
    for config in configs(instance) {
        let mut appender = Appender::with_config(instance, config).unwrap();
        appender.push(0).unwrap();
        appender.clear();
        prefix.iter().for_each(|&job| _ = appender.push(job).unwrap());
        assert_eq!(
            appender.departures(),
            reference::departures(instance, prefix).unwrap()[prefix.len()]
        );
        let scores = appender.scores(&weights).unwrap().to_vec();
        let all = appender.evaluate();
        let mut jobs = [all.jobs(), prefix].concat();
        jobs.sort_unstable();
        assert_eq!(jobs, Vec::from_iter(0..instance.jobs()));
        for (index, &job) in all.jobs().iter().enumerate() {
            let (one, score) = expected[job].as_ref().unwrap();
            let row: Vec<i64> =
                (0..instance.machines()).map(|it| all.departures(it).unwrap()[index]).collect();
            assert_eq!((&row, scores[index]), (&one.departure, *score), "{config:?}");
            assert_eq!(all.idle()[index], one.idle.iter().sum::<i64>(), "{config:?}");
            assert_eq!(all.blocking()[index], one.blocking.iter().sum::<i64>(), "{config:?}");
        }
    }
}

/// Runs a beam for a few levels, from a random prefix.
pub fn beam(instance: &Instance, objective: Objective, draw: Draw) {
    let mut beams: Vec<Beam> = configs(instance)
        .into_iter()
        .map(|it| Beam::with_config(instance, objective, it).unwrap())
        .collect();
    let mut nodes = vec![sequence(instance.jobs(), draw)];
    nodes[0].truncate(draw(instance.jobs()));
    for beam in &mut beams {
        beam.advance([(0, 0), (0, 0)]).unwrap();
        beam.reset();
        nodes[0].iter().for_each(|&job| beam.advance([(0, job)]).unwrap());
    }
    for _ in 0..3 {
        let mut term = |_| if draw(16) == 15 { f64::INFINITY } else { weight(draw) };
        let by_node: Vec<f64> = (0..nodes.len()).map(&mut term).collect();
        let by_job: Vec<f64> = (0..instance.jobs()).map(&mut term).collect();
        let mut guide =
            Guide::new().waste(weight(draw)).completion(weight(draw)).tardiness(weight(draw));
        guide = if draw(3) < 2 { guide.nodes(&by_node) } else { guide };
        guide = if draw(3) < 2 { guide.jobs(&by_job) } else { guide };
        let scores = reference::child_scores(instance, &nodes, &guide).unwrap();
        let mut best: Vec<_> =
            (0..scores.len()).map(|at| (scores[at], at % nodes.len(), at / nodes.len())).collect();
        best.retain(|child| child.0.is_finite());
        best.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let count = [40, 33, 17, 5, 1, 0][draw(6)];
        best.truncate(count);
        let keep: Vec<bool> = best.iter().map(|_| draw(8) < 7).collect();
        let kept = best.iter().zip(&keep).filter(|(_, keep)| **keep);
        nodes = kept.map(|(&(_, node, job), _)| [&nodes[node][..], &[job]].concat()).collect();
        let expect = |it: &Vec<usize>| {
            let row = reference::departures(instance, it).unwrap().pop().unwrap();
            (it.clone(), reference::cost(instance, objective, it).unwrap(), row)
        };
        let expected: Vec<_> = nodes.iter().map(expect).collect();
        for beam in &mut beams {
            assert_eq!(beam.scores(&guide).unwrap(), scores);
            let mut children = Vec::new();
            beam.best_children(&guide, count, &mut children).unwrap();
            assert_eq!(Vec::from_iter(children.iter().map(|it| (it.score, it.node, it.job))), best);
            beam.advance(children.iter().map(|it| (it.node, it.job))).unwrap();
            beam.retain(&keep).unwrap();
            let found = |it| {
                (
                    beam.sequence(it).unwrap(),
                    beam.costs()[it],
                    beam.departures(it).unwrap().to_vec(),
                )
            };
            assert_eq!(Vec::from_iter((0..beam.nodes()).map(found)), expected);
        }
    }
}
