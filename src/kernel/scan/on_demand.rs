//! Scans that may never be needed, and so are built, and catch up with the sequence, only then.

use std::{
    panic::RefUnwindSafe,
    sync::{Arc, OnceLock},
};

use super::{
    Scans,
    order::{Edit, IndexedOrder},
};

type Build = dyn Fn() -> Box<dyn Scans> + Send + Sync + RefUnwindSafe;

#[derive(Clone)]
pub struct OnDemand {
    build: Arc<Build>,
    /// On the empty sequence. Clones copy these, and so share their tables.
    original: Arc<OnceLock<Box<dyn Scans>>>,
    scans: Option<Box<dyn Scans>>,
    /// The sequence that they last saw, and whether the current one may differ.
    seen: IndexedOrder,
    is_behind: bool,
}

impl OnDemand {
    /// `build` makes them, for an instance of so many `jobs`.
    pub fn new(
        jobs: usize,
        build: impl Fn() -> Box<dyn Scans> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self {
            build: Arc::new(build),
            original: Arc::default(),
            scans: None,
            seen: IndexedOrder::new(jobs),
            is_behind: false,
        }
    }

    pub fn is_built(&self) -> bool {
        self.scans.is_some()
    }

    /// The scans, on whichever sequence they last saw.
    pub fn on_any_sequence(&mut self) -> &mut dyn Scans {
        self.scans.get_or_insert_with(|| self.original.get_or_init(&*self.build).clone()).as_mut()
    }

    /// Must follow each change of the sequence, unless [`Self::update`] does.
    #[inline]
    pub fn note_change(&mut self) {
        self.is_behind = true;
    }

    /// The scans, on the sequence `order`.
    pub fn on(&mut self, order: &[usize]) -> &mut dyn Scans {
        if std::mem::take(&mut self.is_behind) && self.seen.jobs() != order {
            self.catch_up(order);
        }
        self.on_any_sequence()
    }

    /// Brings the scans to the sequence `order`, and gives its cost.
    pub fn catch_up(&mut self, order: &[usize]) -> i64 {
        self.is_behind = false;
        let edit = self.seen.replace(order);
        self.on_any_sequence().update(order, &edit)
    }

    /// [`Scans::update`], for scans that are not behind.
    pub fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.seen.replace(order);
        self.on_any_sequence().update(order, edit)
    }
}
