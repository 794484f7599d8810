//! The settings of the guide. None has a unit, so the scale of the times does not matter.

use std::ops::RangeInclusive;

use crate::model::{Instance, LineKind, Objective};

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// How much a job's own work counts as a delay to later jobs. Below 1, since it must be done
    /// some time. With weights only the delay to more urgent jobs counts, and this may be more.
    pub work: f64,
    /// How much of a job's usual waste is forgiven, so that awkward jobs are not all left to the end.
    pub forgiveness: f64,
    /// The weight of a delay to all later jobs, against the job's own completion.
    pub foresight: f64,
    /// The weight of finishing early, which takes a turn from a job that is late.
    pub earliness: f64,
    /// The share of the range of due dates in which few jobs are late, and earliness costs less.
    pub calm: f64,
    /// With weights, how long before it is pressing a job counts as urgent, in √n mean times.
    pub notice: f64,
    /// How far past waste is weighed by the jobs that are left now, and not by those left then.
    pub fading: f64,
}

/// What the others differ from.
const PLAIN: Settings = Settings {
    work: 0.0,
    forgiveness: 0.3,
    foresight: 1.5,
    earliness: 0.0,
    calm: 0.15,
    notice: 0.0,
    fading: 0.0,
};
const FLOWTIME: Settings =
    Settings { work: 0.46, forgiveness: 0.45, foresight: 1.9, fading: 0.55, ..PLAIN };
const UNLIMITED_FLOWTIME: Settings = Settings { work: 0.2, fading: 1.0, ..PLAIN };
const WEIGHTED_FLOWTIME: Settings = Settings { work: 2.0, notice: 3.0, ..PLAIN };
const TARDINESS: Settings = Settings { work: 0.2, forgiveness: 0.5, earliness: 2.0, ..PLAIN };
const WEIGHTED_TARDINESS: Settings =
    Settings { work: 1.0, forgiveness: 0.4, foresight: 1.2, notice: 5.0, ..TARDINESS };
const MAKESPAN: Settings = Settings { forgiveness: 1.25, ..PLAIN };
const UNLIMITED_MAKESPAN: Settings = Settings { work: -0.15, forgiveness: 1.0, ..PLAIN };

/// One of the [`Settings`], with how to tune it.
pub struct Setting {
    field: fn(&mut Settings) -> &mut f64,
    step: StepSize,
    range: RangeInclusive<f64>,
}

enum StepSize {
    Add(f64),
    /// By this share of the lesser value.
    Grow(f64),
}

const WORK: Setting =
    Setting { field: |it| &mut it.work, step: StepSize::Add(0.2), range: -1.0..=1.5 };
const WEIGHTED_WORK: Setting = Setting { step: StepSize::Grow(0.6), range: 0.05..=20.0, ..WORK };
const FORGIVENESS: Setting =
    Setting { field: |it| &mut it.forgiveness, step: StepSize::Add(0.3), range: 0.0..=2.0 };
const FORESIGHT: Setting =
    Setting { field: |it| &mut it.foresight, step: StepSize::Grow(0.6), range: 0.05..=20.0 };
const EARLINESS: Setting =
    Setting { field: |it| &mut it.earliness, step: StepSize::Grow(0.6), range: 0.05..=100.0 };
const CALM: Setting =
    Setting { field: |it| &mut it.calm, step: StepSize::Add(0.2), range: 0.0..=1.0 };
const NOTICE: Setting =
    Setting { field: |it| &mut it.notice, step: StepSize::Grow(0.6), range: 0.05..=100.0 };

impl Settings {
    /// The settings to begin with, and those that are worth tuning.
    pub fn new(instance: &Instance, objective: Objective) -> (Self, &'static [Setting]) {
        let is_classic =
            instance.kind() == LineKind::Unlimited && instance.release_dates().is_none();
        match if objective.uses_weights(instance) { objective } else { objective.unweighted() } {
            Objective::Makespan => {
                (if is_classic { UNLIMITED_MAKESPAN } else { MAKESPAN }, &[WORK, FORGIVENESS])
            }
            Objective::Flowtime => (
                if is_classic { UNLIMITED_FLOWTIME } else { FLOWTIME },
                &[WORK, FORGIVENESS, FORESIGHT],
            ),
            Objective::Tardiness => (TARDINESS, &[WORK, FORGIVENESS, FORESIGHT, EARLINESS, CALM]),
            Objective::WeightedFlowtime => {
                (WEIGHTED_FLOWTIME, &[WEIGHTED_WORK, FORGIVENESS, FORESIGHT, NOTICE])
            }
            Objective::WeightedTardiness => {
                (WEIGHTED_TARDINESS, &[WEIGHTED_WORK, NOTICE, FORESIGHT, EARLINESS, CALM])
            }
        }
    }

    /// With `setting` moved by `steps`, from about -1 to 1.
    pub fn with_step(mut self, setting: &Setting, steps: f64) -> Self {
        let value = (setting.field)(&mut self);
        let moved = match setting.step {
            StepSize::Add(size) => *value + size * steps,
            StepSize::Grow(share) if steps > 0.0 => *value * (1.0 + share * steps),
            StepSize::Grow(share) => *value / (1.0 - share * steps),
        };
        *value = moved.clamp(*setting.range.start(), *setting.range.end());
        self
    }
}
