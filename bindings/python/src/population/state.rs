//! A population's kernel, or what stands in for it until a call needs one.

use flowblock::{
    Instance, Objective, Result,
    kernel::{Config, Population, TimeArray},
};

use super::{check_room, steps, times::Times};

pub enum State {
    Waiting(Waiting),
    Built(Built),
}

#[derive(Clone)]
pub struct Waiting {
    times: Times,
    array: TimeArray,
    objective: Objective,
    /// The sequences end to end, each `len` long.
    jobs: Vec<usize>,
    len: usize,
    costs: Vec<i64>,
}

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
    pub fn waiting(times: Times, array: TimeArray, objective: Objective) -> Result<Self> {
        check_room(times.members, size_of::<i64>())?;
        let costs = vec![0; times.members];
        Ok(Self::Waiting(Waiting { times, array, objective, jobs: Vec::new(), len: 0, costs }))
    }

    pub fn try_clone(&self) -> Result<Self> {
        match self {
            Self::Waiting(waiting @ Waiting { jobs, costs, .. }) => {
                check_room(jobs.len() + costs.len(), size_of::<i64>())?;
                Ok(Self::Waiting(waiting.clone()))
            }
            Self::Built(Built { kernel, instances }) => {
                check_room(instances.len(), size_of::<Instance>())?;
                Ok(Self::Built(Built { instances: instances.clone(), kernel: kernel.try_clone()? }))
            }
        }
    }

    pub fn is_built(&self) -> bool {
        matches!(self, Self::Built(_))
    }

    pub fn built(&mut self) -> Result<&mut Built> {
        match self {
            Self::Built(built) => Ok(built),
            Self::Waiting(Waiting { times, objective, jobs, len, .. }) => {
                let mut built = Built::new(times.instances()?, *objective, Config::new())?;
                steps::set_all(&mut built.kernel, jobs, times.members, *len)?;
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
            && check_room(rows, size_of::<i64>()).is_ok()
            && let Some(costs) = waiting.array.costs(&jobs, len)
        {
            (waiting.jobs, waiting.len, waiting.costs) = (jobs, len, costs);
            return Ok(());
        }
        steps::set_all(self.kernel()?, &jobs, rows, len)
    }
}
