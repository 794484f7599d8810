//! Both rivals make the moves that the reference makes.

use flowblock::benchmark::{edge_cases, generate, line_edge_cases};
use flowblock::check::program::Program;
use flowblock::kernel::{Move, Scan};
use flowblock::{Instance, Objective, reference};

use crate::common::search::{Outcome, Plan, Sequence};
use crate::common::{Shop, kernel::Kernel, lines::Line, rivals};
use crate::outside::{cpp::Compiler, question::Question};

const STEPS: usize = 60;

struct Reference<'a> {
    shop: &'a Shop,
    jobs: Vec<usize>,
}

impl Reference<'_> {
    fn cost(&self) -> i64 {
        reference::cost(&self.shop.instance, self.shop.objective, &self.jobs).unwrap()
    }
}

impl Sequence for Reference<'_> {
    fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        self.jobs = sequence.to_vec();
    }

    fn remove(&mut self, position: usize) -> usize {
        self.jobs.remove(position)
    }

    fn insert(&mut self, job: usize) -> i64 {
        let (Shop { instance, objective, .. }, change) = (self.shop, Move::Insert(job));
        let costs = reference::costs(instance, *objective, &self.jobs, change).unwrap();
        let best = reference::best(&costs, change, Scan::all()).unwrap().unwrap();
        self.jobs.insert(best.position, job);
        best.cost
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let Shop { instance, objective, .. } = self.shop;
        let sideways = *objective == Objective::Makespan;
        self.jobs =
            reference::reinsert_each(instance, *objective, &self.jobs, &[job], sideways).unwrap();
        self.cost()
    }
}

fn search(instance: &Instance, objective: Objective) -> (Shop, Plan, Outcome) {
    let shop = Shop::in_given_order(instance.clone(), objective);
    let plan = Plan::draw(&shop, STEPS);
    let outcome = plan.follow(&mut Reference { shop: &shop, jobs: Vec::new() });
    (shop, plan, outcome)
}

/// The edge cases, and each generated line with a machine count that the Rust rival has as a
/// constant and one that it has not.
fn instances() -> Vec<(String, Instance)> {
    let mut all = Vec::from_iter(edge_cases(1).chain(line_edge_cases(1)));
    all.retain(|(_, instance)| instance.jobs() <= 20 && instance.machines() <= 20);
    for line in Line::OTHERS.into_iter().chain([Line::Blocking, Line::UnlimitedSetups]) {
        for machines in [5, 17] {
            let instance = generate(9, machines, 1..=99, 3, Some(3)).unwrap();
            all.push((format!("{line:?}-{machines}"), line.of(&instance).unwrap()));
        }
    }
    all
}

#[test]
fn the_rust_rival_agrees_with_the_reference() {
    for (name, instance) in instances() {
        for &objective in Objective::ALL {
            let (shop, plan, expected) = search(&instance, objective);
            assert_eq!(
                plan.follow(rivals::for_search(&shop).as_mut()),
                expected,
                "{name}, {objective}"
            );
            // Each of these checks its answers as it is built.
            for kernel in [Kernel::BestReinsertion, Kernel::OneMoveBelow, Kernel::Evaluate] {
                kernel.rival(&shop);
            }
        }
    }
}

fn check_cpp(cases: &[(&str, Objective)]) {
    let mut compiler = match Compiler::find() {
        Ok(compiler) => compiler,
        Err(why) if why.to_string().starts_with("no compiler") => {
            return eprintln!("NOT CHECKED: {why}");
        }
        Err(why) => panic!("{why:#}"),
    };
    let all = instances();
    for &(prefix, objective) in cases {
        let fitting = all.iter().filter(|(name, _)| name.starts_with(prefix));
        let (name, instance) =
            fitting.max_by_key(|(_, it)| it.jobs() * it.machines().min(7)).unwrap();
        let (shop, plan, expected) = search(instance, objective);
        let mut program = Program::start(compiler.rival(&shop).unwrap()).unwrap();
        if let Err(error) = Question::new(&shop, &plan, expected).ask(&mut program) {
            panic!("{name}, {objective}: {error:#}");
        }
    }
}

#[test]
fn the_cpp_rival_agrees_with_the_reference_on_makespan() {
    let lines = [
        "Blocking-5",
        "Unlimited-17",
        "NoWait-5",
        "mixed+setups+weights+dates",
        "no-wait+setups+weights+dates",
        "roomy+late",
    ];
    check_cpp(&lines.map(|line| (line, Objective::Makespan)));
}

#[test]
fn the_cpp_rival_agrees_with_the_reference_on_sums() {
    check_cpp(&[
        ("Blocking-17", Objective::Flowtime),
        ("Finite-5", Objective::Tardiness),
        ("NoWait-5", Objective::Flowtime),
        ("unlimited+setups+dates", Objective::Flowtime),
        ("mixed+setups+weights+dates", Objective::WeightedTardiness),
        ("no-wait+setups+weights+dates", Objective::WeightedFlowtime),
    ]);
}

#[test]
fn a_plan_stops_at_its_limit_or_else_at_a_pass_without_gain() {
    let shop = Shop::sized((50, 10), Objective::Flowtime);
    assert_eq!([1, 5, 70].map(|most| Plan::draw(&shop, most).steps()), [1, 5, 70]);
    let whole = Plan::draw(&shop, usize::MAX);
    assert_eq!(whole.rounds.len(), 32);
    assert!(whole.rounds.iter().all(|round| round.reinsertions.len() % 50 == 0));
    assert!(whole.rounds.iter().any(|round| round.reinsertions.len() > 50));
}

#[test]
fn a_start_that_is_cut_short_still_has_every_job() {
    let instance = generate(30, 4, 1..=99, 3, None).unwrap();
    for (cells, is_local_optimum) in
        [(0, false), (20_000, false), (80_000, false), (u64::MAX, true)]
    {
        let shop = Shop::in_given_order(instance.clone(), Objective::Flowtime).improved(cells);
        assert_eq!(instance.check_complete(&shop.sequence), Ok(()));
        assert_eq!(shop.is_local_optimum, is_local_optimum, "{cells}");
    }
}
