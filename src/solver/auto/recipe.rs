//! The settings of the beam's guide. None has a unit, so the scale of the times does not matter.

use crate::model::Objective;

#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    objective: Objective,
    /// The weight of a delay to all later jobs, against the job's own completion.
    pub foresight: f64,
    /// How much a job's own work counts as such a delay. Below 1, since it must be done some time.
    pub work: f64,
    /// How much of a job's usual waste is forgiven, so that awkward jobs are not all left to the end.
    pub forgiveness: f64,
    /// The weight of finishing early, which takes a turn from a job that is late.
    pub earliness: f64,
    /// The share of the range of due dates in which few jobs are late, and earliness costs less.
    pub calm: f64,
}

impl Recipe {
    pub fn new(objective: Objective) -> Self {
        let (work, forgiveness, earliness) = match objective {
            Objective::Flowtime | Objective::WeightedFlowtime => (0.55, 0.3, 0.0),
            Objective::Tardiness | Objective::WeightedTardiness => (0.3, 0.4, 2.0),
            Objective::Makespan => (-0.1, 1.0, 0.0),
        };
        Self { objective, foresight: 1.5, work, forgiveness, earliness, calm: 0.15 }
    }

    /// With one of the settings that matter to the objective moved by `steps`, from about -1 to 1.
    pub fn turned(mut self, dial: usize, steps: f64) -> Self {
        let factor = if steps > 0.0 { 1.0 + 0.6 * steps } else { 1.0 / (1.0 - 0.6 * steps) };
        let dials = match self.objective {
            Objective::Makespan => 2,
            Objective::Flowtime | Objective::WeightedFlowtime => 3,
            Objective::Tardiness | Objective::WeightedTardiness => 5,
        };
        match dial % dials {
            0 => self.work = (self.work + 0.2 * steps).clamp(-1.0, 1.5),
            1 => self.forgiveness = (self.forgiveness + 0.3 * steps).clamp(0.0, 2.0),
            2 => self.foresight = (self.foresight * factor).clamp(0.05, 20.0),
            3 => self.earliness = (self.earliness * factor).clamp(0.05, 100.0),
            _ => self.calm = (self.calm + 0.2 * steps).clamp(0.0, 1.0),
        }
        self
    }
}
