use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// An amount of work that a unit and all its forks draw on. When it is spent, their macros are stopped.
///
/// Work is counted in pixels drawn, and never in time, so that a budget runs out at the same point on every computer.
#[derive(Clone, Debug)]
pub struct Budget(Arc<AtomicU64>);

impl Budget {
    pub fn new(work: u64) -> Self {
        Self(Arc::new(AtomicU64::new(work)))
    }

    pub fn left(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }

    /// Sets what is left, for every unit that draws on this budget.
    pub fn reset(&self, work: u64) {
        self.0.store(work, Ordering::Relaxed);
    }

    pub(crate) fn spend(&self, work: usize) {
        self.reset(self.left().saturating_sub(work as u64));
    }
}
