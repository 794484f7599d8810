//! The settings of the guide. None has a unit, so the scale of the times does not matter.

use std::ops::RangeInclusive;

use crate::model::{Instance, Objective};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// How much a job's own work counts as a delay to later jobs. Below 1, since it must be done
    /// some time.
    pub work: f64,
    /// How much of a job's usual waste is forgiven, so that awkward jobs are not all left to the end.
    pub forgiveness: f64,
    /// The weight of a delay to all later jobs, against the job's own completion.
    pub foresight: f64,
    /// The weight of finishing early, which takes a turn from a job that is late.
    pub earliness: f64,
    /// The share of the range of due dates in which few jobs are late, and earliness costs less.
    pub calm: f64,
}

const FOR_FLOWTIME: Settings =
    Settings { work: 0.55, forgiveness: 0.3, foresight: 1.5, earliness: 0.0, calm: 0.15 };
const FOR_TARDINESS: Settings =
    Settings { work: 0.3, forgiveness: 0.4, earliness: 2.0, ..FOR_FLOWTIME };
const FOR_MAKESPAN: Settings = Settings { work: -0.1, forgiveness: 1.0, ..FOR_FLOWTIME };
/// With weights, `work` multiplies the delay to more urgent jobs alone, and so needs no discount.
const WORK_WITH_WEIGHTS: f64 = 1.0;

/// One of the [`Settings`], with how to tune it.
pub struct Setting {
    field: fn(&mut Settings) -> &mut f64,
    step: Step,
    range: RangeInclusive<f64>,
}

enum Step {
    Add(f64),
    /// By this share of the lesser value.
    Grow(f64),
}

/// Makespan depends on the first two, flowtime on the first three, and tardiness on all.
static TUNABLE: [Setting; 5] = [
    Setting { field: |it| &mut it.work, step: Step::Add(0.2), range: -1.0..=1.5 },
    Setting { field: |it| &mut it.forgiveness, step: Step::Add(0.3), range: 0.0..=2.0 },
    Setting { field: |it| &mut it.foresight, step: Step::Grow(0.6), range: 0.05..=20.0 },
    Setting { field: |it| &mut it.earliness, step: Step::Grow(0.6), range: 0.05..=100.0 },
    Setting { field: |it| &mut it.calm, step: Step::Add(0.2), range: 0.0..=1.0 },
];

impl Setting {
    /// The settings that matter to `objective`.
    pub fn all_for(objective: Objective) -> &'static [Self] {
        match objective.unweighted() {
            Objective::Makespan => &TUNABLE[..2],
            Objective::Flowtime => &TUNABLE[..3],
            _ => &TUNABLE,
        }
    }
}

impl Settings {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let settings = match objective.unweighted() {
            Objective::Makespan => FOR_MAKESPAN,
            Objective::Flowtime => FOR_FLOWTIME,
            _ => FOR_TARDINESS,
        };
        if objective.uses_weights(instance) {
            return Self { work: WORK_WITH_WEIGHTS, ..settings };
        }
        settings
    }

    /// With `setting` moved by `steps`, from about -1 to 1.
    pub fn with_step(mut self, setting: &Setting, steps: f64) -> Self {
        let value = (setting.field)(&mut self);
        let moved = match setting.step {
            Step::Add(size) => *value + size * steps,
            Step::Grow(share) if steps > 0.0 => *value * (1.0 + share * steps),
            Step::Grow(share) => *value / (1.0 - share * steps),
        };
        *value = moved.clamp(*setting.range.start(), *setting.range.end());
        self
    }
}
