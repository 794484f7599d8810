//! A population's kernel, or what stands in for it until a call needs one.

use flowblock::{
    Instance, Objective, Result,
    kernel::{Config, Population},
};

use super::{sequences, times::Times};

#[derive(Clone)]
pub enum State {
    Waiting(Waiting),
    Built(Built),
}

#[derive(Clone)]
pub struct Waiting {
    times: Times,
    objective: Objective,
    /// The sequences end to end, each `len` long.
    jobs: Vec<usize>,
    len: usize,
    costs: Vec<i64>,
}

#[derive(Clone)]
pub struct Built {
    pub kernel: Population,
    pub instances: Vec<Instance>,
}

impl Built {
    pub fn new(instances: Vec<Instance>, objective: Objective, config: Config) -> Result<Self> {
        Ok(Self { kernel: Population::with_config(&instances, objective, config)?, instances })
    }
}

impl State {
    /// `times` must be plain for the objective.
    pub fn waiting(times: Times, objective: Objective) -> Self {
        let costs = vec![0; times.members];
        Self::Waiting(Waiting { times, objective, jobs: Vec::new(), len: 0, costs })
    }

    pub fn built(&mut self) -> Result<&mut Built> {
        match self {
            Self::Built(built) => Ok(built),
            Self::Waiting(Waiting { times, objective, jobs, len, .. }) => {
                let mut built = Built::new(times.instances()?, *objective, Config::new())?;
                sequences::set_all(&mut built.kernel, jobs, times.members, *len)?;
                *self = Self::Built(built);
                self.built()
            }
        }
    }

    pub fn kernel(&mut self) -> Result<&mut Population> {
        Ok(&mut self.built()?.kernel)
    }

    pub fn costs(&self) -> &[i64] {
        match self {
            Self::Waiting(waiting) => &waiting.costs,
            Self::Built(built) => built.kernel.costs(),
        }
    }

    /// Gives each member its row of `jobs`. The kernel has the words for any mistake.
    pub fn set_sequences(&mut self, jobs: Vec<usize>, rows: usize, len: usize) -> Result<()> {
        if let Self::Waiting(waiting) = self
            && rows == waiting.times.members
            && let Some(costs) = waiting.times.costs(waiting.objective, &jobs, len)
        {
            (waiting.jobs, waiting.len, waiting.costs) = (jobs, len, costs);
            return Ok(());
        }
        sequences::set_all(self.kernel()?, &jobs, rows, len)
    }
}
