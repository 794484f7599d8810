//! One reinsertion after another for many members.

use flowblock::kernel::{Backend, Config, Population};
use flowblock::{Instance, Objective, search::Random};

use super::search::{Plan, Round};
use super::{Shop, work::Run};

pub const MEMBERS: usize = 64;

/// The members, with the positions that they reinsert at each step. All start in the jobs' order.
pub struct Walks {
    instances: Vec<Instance>,
    objective: Objective,
    steps: Vec<Vec<usize>>,
}

/// Members that share the shop's instance, once they have ended as they do on the scalar backend.
pub fn checked(shop: &Shop, backend: Backend, steps: usize) -> Run {
    let walks = Walks::new(vec![shop.instance.clone(); MEMBERS], shop.objective, steps);
    let mut run = walks.ours(backend);
    assert_eq!(run(), walks.ours(Backend::Scalar)());
    Box::new(move || drop(run()))
}

impl Walks {
    pub fn new(instances: Vec<Instance>, objective: Objective, steps: usize) -> Self {
        let (jobs, mut random) = (instances[0].jobs(), Random::new(5));
        let steps =
            (0..steps).map(|_| (0..MEMBERS).map(|_| random.below(jobs)).collect()).collect();
        Self { instances, objective, steps }
    }

    /// Gives the members' last sequences.
    pub fn ours(&self, backend: Backend) -> impl FnMut() -> Vec<Vec<usize>> + use<> {
        let config = Config::new().backend(backend);
        let mut population =
            Population::with_config(&self.instances, self.objective, config).unwrap();
        let (start, steps) = (Vec::from_iter(0..self.instances[0].jobs()), self.steps.clone());
        move || {
            (0..MEMBERS).for_each(|member| population.set_sequence(member, &start).unwrap());
            steps.iter().for_each(|positions| population.reinsert(positions).unwrap());
            (0..MEMBERS).map(|member| population.sequence(member).unwrap().to_vec()).collect()
        }
    }

    /// The same as a search for each member, whose rounds take out one job and make no pass.
    pub fn searches(&self) -> impl Iterator<Item = (Shop, Plan)> {
        self.instances.iter().enumerate().map(|(member, instance)| {
            let round =
                |step: &Vec<usize>| Round { removals: vec![step[member]], ..Round::default() };
            let shop = Shop::in_given_order(instance.clone(), self.objective);
            let start = shop.sequence.clone();
            (shop, Plan { start, rounds: self.steps.iter().map(round).collect() })
        })
    }
}
