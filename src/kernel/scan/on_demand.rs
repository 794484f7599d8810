//! Scans that may never be needed, and so are built, and catch up with the sequence, only then.

use std::sync::{Arc, OnceLock};

use super::{
    Scans,
    order::{Edit, IndexedOrder},
};
use crate::{
    kernel::{
        memory::check_room,
        plan::{footprint, for_stages},
        simd::{Config, Isa},
    },
    model::{Instance, Objective},
};

/// Scans that only make a call faster leave this much memory for whatever cannot do without.
const BYTES_TO_LEAVE: usize = 1 << 24;

#[derive(Clone)]
pub struct OnDemand {
    instance: Instance,
    objective: Objective,
    config: Config,
    isa: Isa,
    /// On the empty sequence. Clones copy these, and so share their tables.
    original: Arc<OnceLock<Box<dyn Scans>>>,
    scans: Option<Box<dyn Scans>>,
    /// The sequence that they last saw, and whether the current one may differ.
    seen: IndexedOrder,
    is_behind: bool,
}

impl OnDemand {
    pub fn new(instance: &Instance, objective: Objective, config: Config, isa: Isa) -> Self {
        Self {
            instance: instance.clone(),
            objective,
            config,
            isa,
            original: Arc::default(),
            scans: None,
            seen: IndexedOrder::new(instance.jobs()),
            is_behind: false,
        }
    }

    /// Whether they are built, or there is room for them and for the original.
    pub fn fit_memory(&self) -> bool {
        self.scans.is_some() || {
            let bytes = footprint::most_for_stages(&self.instance, self.objective, self.config);
            check_room("the scans", bytes.saturating_mul(2).saturating_add(BYTES_TO_LEAVE)).is_ok()
        }
    }

    /// The scans, on whichever sequence they last saw.
    pub fn on_any_sequence(&mut self) -> &mut dyn Scans {
        let build = || for_stages(&self.instance, self.objective, self.config, self.isa);
        self.scans.get_or_insert_with(|| self.original.get_or_init(build).clone()).as_mut()
    }

    /// Must follow each change of the sequence, unless [`Self::update`] does.
    #[inline]
    pub fn note_change(&mut self) {
        self.is_behind = true;
    }

    /// The scans, on the sequence `order`.
    pub fn on(&mut self, order: &[usize]) -> &mut dyn Scans {
        if std::mem::take(&mut self.is_behind) && self.seen.jobs() != order {
            let edit = self.seen.replace(order);
            self.on_any_sequence().update(order, &edit);
        }
        self.on_any_sequence()
    }

    /// [`Scans::update`], for scans that are not behind.
    pub fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.seen.replace(order);
        self.on_any_sequence().update(order, edit)
    }
}
