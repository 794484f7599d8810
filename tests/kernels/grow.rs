//! Compares the appender and the beam with the reference, for the property tests and the fuzz targets.

use flowblock::kernel::{Appender, Backend, Beam, Config, Guide, Weights, Width};
use flowblock::{Instance, Objective, reference};

use super::compare::{Draw, sequence};

/// Each available backend from each width. These kernels may fit narrower lanes than the evaluator.
pub fn configs() -> Vec<Config> {
    let at_widths =
        |backend| Width::ALL.iter().map(move |&it| Config::new().backend(backend).min_width(it));
    Backend::available().flat_map(at_widths).collect()
}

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
    for config in configs() {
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
    let mut beams: Vec<Beam> = configs()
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
        best.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap());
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

#[cfg(test)]
mod tests {
    use flowblock::search::{Options, Random};
    use flowblock::{Buffers, benchmark, construct::BeamSearch, solver::solve};

    use super::*;

    /// Checks `best_children` against all the scores, which [`beam`] compares with the reference.
    fn best_of_all(beam: &mut Beam, guide: &Guide, count: usize) -> Vec<(f64, usize, usize)> {
        let nodes = beam.nodes();
        let scores = beam.scores(guide).unwrap().iter().enumerate();
        let mut best: Vec<_> = scores.map(|(at, &score)| (score, at % nodes, at / nodes)).collect();
        best.retain(|child| child.0.is_finite());
        best.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap());
        best.truncate(count);
        let mut children = Vec::new();
        beam.best_children(guide, count, &mut children).unwrap();
        assert_eq!(Vec::from_iter(children.iter().map(|it| (it.score, it.node, it.job))), best);
        best
    }

    #[test]
    fn wide_beams_keep_exactly_the_best_children() {
        let bare = benchmark::generate(70, 4, 1..=99, 1, None).unwrap();
        let instances = [bare.with_buffers(&Buffers::UNLIMITED).unwrap(), bare];
        let mut random = Random::new(1);
        let draw: Draw = &mut |count| random.below(count);
        for (config, instance) in configs().into_iter().zip(instances.iter().cycle()) {
            let mut beam = Beam::with_config(instance, Objective::Flowtime, config).unwrap();
            let mut scores = vec![0.0];
            for _ in 0..30 {
                // Ties, a few nodes far ahead, or sums that round away most of a child's own terms.
                match draw(6) {
                    0 => scores.fill(0.0),
                    1 => scores.iter_mut().skip(draw(40)).step_by(97).for_each(|it| *it -= 1e4),
                    2 => scores.iter_mut().for_each(|it| *it += 1e17),
                    _ => (),
                }
                let by_job = Vec::from_iter((0..70).map(|_| weight(draw) * draw(50) as f64));
                let guide =
                    Guide::new().nodes(&scores).waste(weight(draw)).completion(weight(draw));
                let guide = if draw(2) == 0 { guide.jobs(&by_job) } else { guide };
                let best = best_of_all(&mut beam, &guide, 100 + draw(400));
                beam.advance(best.iter().map(|&(_, node, job)| (node, job))).unwrap();
                scores = best.iter().map(|child| child.0 - best[0].0).collect();
            }
            assert!(best_of_all(&mut beam, &Guide::new(), usize::MAX).len() >= 4000);
        }
    }

    /// Times and setups that are all or nothing reach the bounds that choose the width.
    #[test]
    fn lanes_are_exact_at_the_limit_of_each_width() {
        let mut random = Random::new(2);
        let draw: Draw = &mut |count| random.below(count);
        // The buffers, whether there are setups, and how many longest times a lane must hold.
        let lines = [
            ("0", false, 3),
            ("0", true, 10),
            ("1", false, 8),
            ("1", true, 14),
            ("no-wait", false, 6),
            ("no-wait", true, 10),
            ("unlimited", false, 22),
            ("unlimited", true, 42),
        ];
        for (buffers, has_setups, reach) in lines {
            for most in [i64::from(i16::MAX), i32::MAX.into()] {
                for longest in [most / reach, most / reach + 1, 2 * most / reach, most / 2] {
                    let mut row = |len| {
                        vec![0; len].into_iter().map(|_| draw(4).min(1) as i64 * longest).collect()
                    };
                    let times: Vec<Vec<i64>> = (0..20).map(|_| row(3)).collect();
                    let setups = [(); 3].map(|()| [row(2), row(2)]);
                    let mut instance = Instance::from_jobs(&times).unwrap();
                    instance = instance.with_buffers(&buffers.parse().unwrap()).unwrap();
                    instance = instance.with_due_dates(&[5 * longest; 20]).unwrap();
                    if has_setups {
                        instance =
                            instance.with_family_setups(&[0, 1].repeat(10), &setups).unwrap();
                    }
                    appender(&instance, draw);
                    beam(&instance, Objective::Flowtime, draw);
                }
            }
        }
    }

    /// The work left on a machine takes one narrow lane, two, or an `f64`.
    #[test]
    fn the_forecast_of_bs_is_the_same_at_every_width() {
        for (longest, buffers) in [(99, "0"), (900, "0"), (900, "1"), (700_000_000, "0")] {
            let instance = benchmark::generate(120, 3, 1..=longest, 1, None).unwrap();
            let instance = instance.with_buffers(&buffers.parse().unwrap()).unwrap();
            let sequence = |config| {
                let solution =
                    solve(&instance, &BeamSearch::default(), &Options::new().config(config));
                solution.unwrap().sequence().to_vec()
            };
            let expected = sequence(Config::new().backend(Backend::Scalar));
            configs().into_iter().for_each(|config| assert_eq!(sequence(config), expected));
        }
    }

    #[test]
    fn bs_brings_heavy_jobs_forward() {
        let weights = Vec::from_iter((0..50).map(|job| 1 + job % 10));
        let instance = benchmark::taillard(41).unwrap().with_weights(&weights).unwrap();
        let [unweighted, weighted] = [Objective::Flowtime, Objective::WeightedFlowtime].map(|it| {
            let solution = solve(&instance, &BeamSearch::default(), &Options::new().objective(it));
            reference::cost(&instance, Objective::WeightedFlowtime, solution.unwrap().sequence())
        });
        assert!(weighted.unwrap() < unweighted.unwrap() * 9 / 10);
    }
}
