//! Compares every backend and width with the reference. The property tests drive this with a
//! seeded generator, and the fuzz targets with the fuzzer's bytes.

use flowblock::kernel::{Backend, Config, Evaluator, Move, Scan, Tie, Width};
use flowblock::{Instance, Objective, reference};

/// Gives a number below its argument.
pub type Draw<'a> = &'a mut dyn FnMut(usize) -> usize;

#[derive(Clone, Copy)]
pub enum Kind {
    Insert,
    Reinsert,
    Swap,
    Block,
}

pub const KINDS: [Kind; 4] = [Kind::Insert, Kind::Reinsert, Kind::Swap, Kind::Block];

/// Each available backend at each width that `instance` could use. Scalar code has one width.
pub fn configs(instance: &Instance) -> Vec<Config> {
    let width = |objective| Evaluator::new(instance, objective).unwrap().width();
    let narrowest = width(Objective::Makespan).min(width(Objective::Flowtime));
    let widths = |backend| {
        let least = if backend == Backend::Scalar { Width::I64 } else { narrowest };
        Width::ALL.iter().filter(move |&&width| width >= least).map(move |&width| (backend, width))
    };
    // The first of a backend forces no width, since each kernel works out its own.
    let config = |(backend, width)| Config::new().backend(backend).min_width(width);
    let least = |(backend, width)| (backend, if width == narrowest { Width::I16 } else { width });
    Backend::available().flat_map(widths).map(least).map(config).collect()
}

/// The reference takes too long over a longer sequence.
const LONGEST_SEQUENCE: usize = 200;
const PART_OF_A_LONG_SEQUENCE: usize = 20;

/// A sequence that is complete half of the time, unless that is too long.
pub fn sequence(jobs: usize, draw: Draw) -> Vec<usize> {
    let mut rest: Vec<usize> = (0..jobs).collect();
    let most = if jobs <= LONGEST_SEQUENCE { jobs } else { PART_OF_A_LONG_SEQUENCE };
    let len = if draw(2) == 0 { most } else { most - draw(most + 1) };
    (0..len).map(|_| rest.swap_remove(draw(rest.len()))).collect()
}

/// One sequence, held by the reference and by an evaluator of each configuration.
pub struct Twins {
    instance: Instance,
    objective: Objective,
    sequence: Vec<usize>,
    /// Each with its name for messages.
    evaluators: Vec<(Evaluator, String)>,
}

impl Twins {
    pub fn new(instance: &Instance, objective: Objective, draw: Draw) -> Self {
        let evaluators = configs(instance).into_iter().map(|config| {
            let evaluator = Evaluator::with_config(instance, objective, config).unwrap();
            let label = format!("{} {:?} {objective}", evaluator.backend(), evaluator.width());
            (evaluator, label)
        });
        let mut twins = Self {
            instance: instance.clone(),
            objective,
            sequence: Vec::new(),
            evaluators: evaluators.collect(),
        };
        twins.set(sequence(instance.jobs(), draw));
        twins
    }

    fn each(&mut self, mut check: impl FnMut(&mut Evaluator, &str)) {
        self.evaluators.iter_mut().for_each(|(evaluator, label)| check(evaluator, label));
    }

    pub fn set(&mut self, sequence: Vec<usize>) {
        self.each(|evaluator, _| _ = evaluator.set_sequence(&sequence).unwrap());
        self.expect(sequence);
    }

    fn expect(&mut self, sequence: Vec<usize>) {
        let cost = reference::cost(&self.instance, self.objective, &sequence).unwrap();
        let rows = reference::departures(&self.instance, &sequence).unwrap();
        let jobs = self.instance.jobs();
        // Asking for departures wakes a cache that an evaluator may be doing without.
        let asks_departures = cost % 3 == 0;
        self.each(|evaluator, label| {
            assert_eq!((evaluator.sequence(), evaluator.cost()), (&sequence[..], cost), "{label}");
            assert_eq!((0..jobs).filter_map(|job| evaluator.position(job)).count(), sequence.len());
            for (position, &job) in sequence.iter().enumerate() {
                assert_eq!(evaluator.position(job), Some(position), "{label}");
                if asks_departures {
                    assert_eq!(
                        evaluator.departures(position).unwrap(),
                        rows[position + 1],
                        "{label}"
                    );
                }
            }
        });
        self.sequence = sequence;
    }

    fn remove(&mut self, draw: Draw) {
        if !self.sequence.is_empty() {
            let mut sequence = self.sequence.clone();
            let position = draw(sequence.len());
            let job = sequence.remove(position);
            self.each(|evaluator, _| assert_eq!(evaluator.remove(position), Ok(job)));
            self.expect(sequence);
        }
    }

    fn pick(&mut self, kind: Kind, draw: Draw) -> Move {
        let (len, jobs) = (self.sequence.len(), self.instance.jobs());
        match kind {
            Kind::Reinsert if len > 0 => Move::Reinsert(draw(len)),
            Kind::Swap if len > 0 => Move::Swap(draw(len)),
            Kind::Block if len > 0 => {
                let longest = if draw(4) == 0 { len } else { len.min(6) };
                let size = 1 + draw(longest);
                Move::Block { start: draw(len - size + 1), size }
            }
            // An empty sequence allows nothing else.
            Kind::Insert | Kind::Reinsert | Kind::Swap | Kind::Block => {
                if len == jobs {
                    self.remove(draw);
                }
                let absent: Vec<usize> =
                    (0..jobs).filter(|job| !self.sequence.contains(job)).collect();
                Move::Insert(absent[draw(absent.len())])
            }
        }
    }

    /// Prices one move in every way, and gives it with its costs.
    pub fn scan(&mut self, kind: Kind, draw: Draw) -> (Move, Vec<i64>) {
        let change = self.pick(kind, draw);
        let costs =
            reference::costs(&self.instance, self.objective, &self.sequence, change).unwrap();
        let (start, one) = (draw(costs.len() + 1), draw(costs.len()));
        let range = start..start + draw(costs.len() - start + 1);
        let least =
            reference::best(&costs, change, Scan::all()).unwrap().map_or(0, |best| best.cost);
        // Cutoffs right at a cost are the ones that an inexact bound gets wrong.
        let scans = [
            Scan::all(),
            Scan::all().ties(Tie::Latest),
            Scan::below(least),
            Scan::below(least + 1).ties([Tie::Earliest, Tie::Latest][draw(2)]),
            Scan::below(costs[one] + 1).within(one..one + 1),
            Scan::below(costs[one] + draw(2) as i64).within(range.clone()),
            Scan::below(costs[one] + 1).ties(Tie::Latest),
            Scan::below([i64::MIN, -1, i64::MAX][draw(3)]),
        ];
        let expected = scans.clone().map(|scan| {
            (reference::best(&costs, change, scan.clone()), reference::first(&costs, change, scan))
        });
        // Before or after the scans, since an evaluator may remember what those found.
        let sampled = [draw(costs.len()), one];
        let check_one = |evaluator: &mut Evaluator, label: &str, to: usize| {
            let [at, past] = [0, 1].map(|more| evaluator.cost_below(change, to, costs[to] + more));
            let found = (at, past, evaluator.cost_of(change, to));
            assert_eq!(
                found,
                (Ok(None), Ok(Some(costs[to])), Ok(costs[to])),
                "{label} {change:?} to {to}"
            );
            assert_eq!(evaluator.cost_below(change, to, i64::MIN), Ok(None));
        };
        let [is_before, is_after] = [draw(2) == 0, draw(2) == 0];
        self.each(|evaluator, label| {
            if is_before {
                check_one(evaluator, label, sampled[0]);
            }
            for (scan, expected) in scans.iter().zip(&expected) {
                let found =
                    (evaluator.best(change, scan.clone()), evaluator.first(change, scan.clone()));
                assert_eq!(found, *expected, "{label} {change:?} {scan:?}");
            }
            assert_eq!(evaluator.costs(change).unwrap(), costs, "{label} {change:?}");
            let within = evaluator.costs_within(change, range.clone()).unwrap();
            assert_eq!(within, &costs[range.clone()], "{label} {change:?} {range:?}");
            if is_after {
                check_one(evaluator, label, sampled[1]);
            }
        });
        (change, costs)
    }

    /// Descends a little, since mean tails rule out whole moves only near a local optimum.
    pub fn descend(&mut self, passes: usize) {
        let evaluator = &mut self.evaluators.last().unwrap().0.clone();
        for change in (0..passes).flat_map(|_| (0..self.sequence.len()).map(Move::Reinsert)) {
            if let Some(best) = evaluator.best(change, Scan::below(evaluator.cost())).unwrap() {
                evaluator.apply(change, best.position).unwrap();
            }
        }
        self.set(evaluator.sequence().to_vec());
    }

    /// Prices a list of moves at once. Single scans, which `scan` holds to the reference, say what
    /// each should give, and the reference confirms each target found.
    pub fn neighbourhood(&mut self, draw: Draw) {
        let (len, size) = (self.sequence.len(), [1, 1, 1, 2, 4, 9][draw(6)]);
        let blocks = (0..(len + 1).saturating_sub(size)).map(|start| Move::Block { start, size });
        let absent = (0..self.instance.jobs()).filter(|job| !self.sequence.contains(job));
        let mut changes: Vec<Move> = match draw(6) {
            0 => absent.map(Move::Insert).collect(),
            1 => blocks.chain(absent.map(Move::Insert)).chain((0..len).map(Move::Swap)).collect(),
            2 => blocks.filter(|_| draw(3) != 0).collect(),
            _ => blocks.collect(),
        };
        // Lanes are used only for long lists, which short sequences get by repeats.
        changes = changes.repeat(1 + 40 / changes.len().max(1));
        if draw(2) == 0 {
            (1..changes.len()).for_each(|last| changes.swap(last, draw(last + 1)));
        }
        let single = &mut self.evaluators[0].0;
        let Some(targets) = changes.iter().map(|&it| single.targets(it).unwrap()).min() else {
            return;
        };
        let mut bests = |scan: &Scan| {
            Vec::from_iter(changes.iter().map(|&it| single.best(it, scan.clone()).unwrap()))
        };
        let mut costs =
            Vec::from_iter(bests(&Scan::all()).into_iter().flatten().map(|best| best.cost));
        costs.sort_unstable();
        // Cutoffs just past a move's best cost are the ones that an inexact bound gets wrong.
        let mut tight = |rank: usize| Scan::below(costs.get(draw(rank)).map_or(0, |cost| cost + 1));
        let (least, low, any) = (tight(1), tight(1 + costs.len() / 4), tight(1 + costs.len()));
        let start = draw(targets.div_ceil(2));
        let within = low.clone().within(start..targets - draw(targets.div_ceil(2)));
        let extreme = [Scan::all(), Scan::below(i64::MIN), Scan::below(0), Scan::below(i64::MAX)];
        let scans = [least, low, any.ties(Tie::Latest), within, extreme[draw(4)].clone()];
        let expected = scans.each_ref().map(&mut bests);
        for (&change, best) in
            changes.iter().zip(&expected[0]).filter_map(|(it, best)| Some((it, (*best)?))).take(3)
        {
            let moved = reference::apply(&self.sequence, change, best.position).unwrap();
            assert_eq!(reference::cost(&self.instance, self.objective, &moved), Ok(best.cost));
        }
        self.each(|evaluator, label| {
            for (scan, expected) in scans.iter().zip(&expected) {
                let mut found = vec![None; changes.len()];
                evaluator.best_each(&changes, scan.clone(), &mut found).unwrap();
                for ((change, found), expected) in changes.iter().zip(found).zip(expected) {
                    assert_eq!(found, *expected, "{label} {change:?} {scan:?}");
                }
            }
        });
    }

    /// A short pass of reinsertions against the reference.
    fn reinsert_some(&mut self, draw: Draw) {
        let (len, sideways) = (self.sequence.len(), draw(2) == 0);
        let jobs = Vec::from_iter((0..draw(4).min(len)).map(|_| self.sequence[draw(len)]));
        let moved = reference::reinsert_each(
            &self.instance,
            self.objective,
            &self.sequence,
            &jobs,
            sideways,
        );
        self.each(|evaluator, _| {
            assert_eq!(evaluator.reinsert_each(&jobs, sideways), Ok(evaluator.cost()))
        });
        self.expect(moved.unwrap());
    }

    /// A pass that is long enough to be priced in lanes, against one job at a time.
    pub fn reinsert_all(&mut self, draw: Draw) {
        let (mut jobs, sideways) = (self.sequence.repeat(2), draw(2) == 0);
        (1..jobs.len()).for_each(|last| jobs.swap(last, draw(last + 1)));
        let mut single = self.evaluators[0].0.clone();
        jobs.iter().for_each(|&job| _ = single.reinsert_each(&[job], sideways).unwrap());
        self.each(|evaluator, _| {
            assert_eq!(evaluator.reinsert_each(&jobs, sideways), Ok(single.cost()))
        });
        self.expect(single.sequence().to_vec());
    }

    /// One step in the life of a cache: a scan, a move, a removal or a new sequence.
    pub fn step(&mut self, draw: Draw) {
        let kind = KINDS[draw(KINDS.len())];
        let (change, to) = match draw(13) {
            0..=3 => return drop(self.scan(kind, draw)),
            4 | 5 => {
                // Good moves lead to the tight schedules that searches spend their time on.
                let (change, costs) = self.scan(kind, draw);
                (change, (0..costs.len()).min_by_key(|&to| costs[to]).unwrap())
            }
            6..=8 => {
                let change = self.pick(kind, draw);
                (change, draw(self.evaluators[0].0.targets(change).unwrap()))
            }
            9 => return self.remove(draw),
            12 => return self.reinsert_some(draw),
            10 => {
                let mut sequence = self.sequence.clone();
                let start = draw(sequence.len() + 1);
                let end = start + draw(sequence.len() - start + 1);
                sequence[start..end].reverse();
                sequence.drain(start..end.min(start + draw(3)));
                return self.set(sequence);
            }
            _ => return self.set(sequence(self.instance.jobs(), draw)),
        };
        self.each(|evaluator, _| _ = evaluator.apply(change, to).unwrap());
        self.expect(reference::apply(&self.sequence, change, to).unwrap());
    }

    pub fn batch(&mut self, draw: Draw) {
        let most = [4, 4, 12, 70][draw(4)];
        let sequences: Vec<_> =
            (0..draw(most)).map(|_| sequence(self.instance.jobs(), draw)).collect();
        let expected: Vec<i64> = sequences
            .iter()
            .map(|it| reference::cost(&self.instance, self.objective, it).unwrap())
            .collect();
        self.each(|evaluator, label| {
            let mut costs = vec![-1; sequences.len()];
            evaluator.evaluate_batch(&sequences, &mut costs).unwrap();
            assert_eq!(costs, expected, "{label}");
            let singly: Vec<i64> =
                sequences.iter().map(|it| evaluator.evaluate(it).unwrap()).collect();
            assert_eq!(singly, expected, "{label}");
        });
        self.expect(self.sequence.clone());
    }
}
