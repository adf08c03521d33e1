//! What has run since the start, so that the screen can be drawn again after bytes were lost.

use super::agenda::Job;

/// Keeps a redraw short.
const CAPACITY: usize = 48;

/// The power-on macro is not listed, as a redraw always starts with it.
#[derive(Default)]
pub(super) struct History {
    jobs: Vec<Job>,
}

impl History {
    pub(super) fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// When the list is full, the oldest job that has run again since gives way, or else the oldest.
    pub(super) fn add(&mut self, job: Job) {
        self.jobs.push(job);
        if self.jobs.len() > CAPACITY {
            self.jobs.remove(self.first_repeated().unwrap_or(0));
        }
    }

    /// The running job has covered the screen. What ran before still counts for its settings and keys, but only the
    /// last run of each.
    pub(super) fn screen_is_covered(&mut self) {
        while let Some(index) = self.first_repeated() {
            self.jobs.remove(index);
        }
    }

    pub(super) fn forget_last(&mut self, count: usize) {
        self.jobs.truncate(self.jobs.len().saturating_sub(count));
    }

    fn first_repeated(&self) -> Option<usize> {
        (0..self.jobs.len()).find(|&index| self.jobs[index + 1..].iter().any(|later| later.is_like(&self.jobs[index])))
    }
}
