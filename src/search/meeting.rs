//! A place where some threads wait for each other, and each learns what all have brought.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// A thread gives way this often before it sleeps. Waking is slow, and may put two threads on one core.
const TURNS_BEFORE_SLEEP: usize = 2000;

pub struct Meeting<T> {
    state: Mutex<MeetingState<T>>,
    has_ended: Condvar,
}

struct MeetingState<T> {
    /// By thread.
    brought: Vec<Option<T>>,
    /// What was brought to the last meeting, and how many there have been.
    outcome: Arc<Vec<T>>,
    count: u64,
    is_cancelled: bool,
}

impl<T> Meeting<T> {
    pub fn new(threads: usize) -> Self {
        let brought = (0..threads).map(|_| None).collect();
        let state =
            MeetingState { brought, outcome: Arc::default(), count: 0, is_cancelled: false };
        Self { state: Mutex::new(state), has_ended: Condvar::new() }
    }

    /// Waits for the others, and gives every thread's `item` in their order, unless it is cancelled.
    pub fn attend(&self, thread: usize, item: T) -> Option<Arc<Vec<T>>> {
        let mut state = self.lock();
        let count = state.count;
        state.brought[thread] = Some(item);
        if state.brought.iter().all(Option::is_some) {
            state.outcome = Arc::new(state.brought.iter_mut().filter_map(Option::take).collect());
            state.count += 1;
            self.has_ended.notify_all();
        }
        let must_wait = |state: &mut MeetingState<T>| state.count == count && !state.is_cancelled;
        for _ in 0..TURNS_BEFORE_SLEEP {
            if !must_wait(&mut state) {
                break;
            }
            drop(state);
            std::thread::yield_now();
            state = self.lock();
        }
        let state = self.has_ended.wait_while(state, must_wait);
        let state = state.unwrap_or_else(PoisonError::into_inner);
        (state.count > count).then(|| Arc::clone(&state.outcome))
    }

    /// Releases all who wait, now or later, for a thread that will not come.
    pub fn cancel(&self) {
        self.lock().is_cancelled = true;
        self.has_ended.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, MeetingState<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
