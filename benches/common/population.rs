//! One reinsertion after another for many members.

use flowblock::kernel::{Backend, Config, Population};
use flowblock::{Instance, Objective, benchmark, search::Random};

use super::{Shop, lines::Line, rivals, search::Search, work::Run};

pub const MEMBERS: usize = 64;

/// The members, with the positions that they reinsert at each step. All start in the jobs' order.
pub struct Walks {
    pub instances: Vec<Instance>,
    objective: Objective,
    steps: Vec<Vec<usize>>,
}

/// Members that share the shop's instance, once they have ended as they do on the scalar backend.
pub fn checked(shop: &Shop, backend: Backend, steps: usize) -> Run {
    let walks = Walks::on(vec![shop.instance.clone(); MEMBERS], shop.objective, steps);
    let mut run = walks.ours(backend);
    assert_eq!(run(), walks.ours(Backend::Scalar)());
    Box::new(move || drop(run()))
}

impl Walks {
    /// Each member gets an instance of its own.
    pub fn new(
        line: Line,
        objective: Objective,
        (jobs, machines): (usize, usize),
        steps: usize,
    ) -> Self {
        let instance =
            |seed| benchmark::generate(jobs, machines, 1..=99, seed as _, Some(3)).unwrap();
        Self::on((1..=MEMBERS).map(|seed| line.of(&instance(seed))).collect(), objective, steps)
    }

    fn on(instances: Vec<Instance>, objective: Objective, steps: usize) -> Self {
        let (jobs, mut random) = (instances[0].jobs(), Random::new(5));
        let steps =
            (0..steps).map(|_| (0..MEMBERS).map(|_| random.below(jobs)).collect()).collect();
        Self { instances, objective, steps }
    }

    /// Gives the members' last sequences, one after another.
    pub fn ours(&self, backend: Backend) -> Search {
        let config = Config::new().backend(backend);
        let mut population =
            Population::with_config(&self.instances, self.objective, config).unwrap();
        let (start, steps) = (Vec::from_iter(0..self.instances[0].jobs()), self.steps.clone());
        Box::new(move || {
            (0..MEMBERS).for_each(|member| population.set_sequence(member, &start).unwrap());
            steps.iter().for_each(|positions| population.reinsert(positions).unwrap());
            let sequences = (0..MEMBERS).map(|member| population.sequence(member).unwrap());
            Vec::from_iter(sequences).concat()
        })
    }

    /// The same, one member after another.
    pub fn rival(&self, line: Line) -> Search {
        let (start, steps) = (Vec::from_iter(0..self.instances[0].jobs()), self.steps.clone());
        let mut rivals =
            Vec::from_iter(self.instances.iter().map(|it| rivals::new(line, it, self.objective)));
        Box::new(move || {
            for (member, rival) in rivals.iter_mut().enumerate() {
                rival.set(&start);
                for positions in &steps {
                    let job = rival.remove(positions[member]);
                    rival.insert(job);
                }
            }
            Vec::from_iter(rivals.iter().map(|rival| rival.jobs())).concat()
        })
    }
}
