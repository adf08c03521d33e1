//! What has run since the start, so that the screen can be drawn again after bytes were lost.

use super::agenda::Job;
use crate::Plan;
use crate::plan::Cover;
use crate::protocol::POWER_ON;

/// Keeps a redraw short.
const CAPACITY: usize = 48;

/// The power-on macro is not listed, as a redraw always starts with it.
#[derive(Clone, Default)]
pub(super) struct History {
    jobs: Vec<Job>,
    /// Whether a job has given way whose drawing may still show.
    lacks_drawing: bool,
    /// Whether the last run of a job has given way, whose keys and settings may still hold.
    lacks_job: bool,
}

impl History {
    /// The job that a redraw takes after `count` others, and whether a later one draws over its pictures.
    pub(super) fn redrawn(&self, plan: &Plan, count: usize) -> Option<(Job, bool)> {
        let job = count.checked_sub(1).map_or(Some(Job::Macro(POWER_ON)), |index| self.jobs.get(index).cloned())?;
        let cover = |job: &Job| match job {
            Job::Macro(slot) => plan.cover(*slot),
            Job::Line(line) if line.is_value => Cover::Leaves,
            Job::Line(_) => Cover::Copies,
        };
        let later = self.jobs[count..].iter();
        let mut before_copy = later.take_while(|later| cover(later) != Cover::Copies);
        let is_hidden = cover(&job) != Cover::Copies
            && before_copy.any(|later| cover(later) == Cover::Hides || later.is_like(&job));
        Some((job, is_hidden))
    }

    /// Whether a redraw would bring back all that should be there.
    pub(super) fn is_whole(&self) -> bool {
        !self.lacks_drawing && !self.lacks_job
    }

    /// When the list is full, the oldest job that has run again since gives way, or else the oldest.
    pub(super) fn add(&mut self, job: Job) {
        self.jobs.push(job);
        if self.jobs.len() > CAPACITY {
            let repeated = self.first_repeated();
            match (self.jobs.remove(repeated.unwrap_or(0)), repeated) {
                (Job::Line(line), Some(_)) if line.is_value => {}
                (_, Some(_)) => self.lacks_drawing = true,
                (_, None) => self.lacks_job = true,
            }
        }
    }

    /// The running job has covered the screen. What ran before still counts for its settings and keys, but only the
    /// last run of each.
    pub(super) fn screen_is_covered(&mut self) {
        self.lacks_drawing = false;
        while let Some(index) = self.first_repeated() {
            self.jobs.remove(index);
        }
    }

    fn first_repeated(&self) -> Option<usize> {
        (0..self.jobs.len()).find(|&index| self.jobs[index + 1..].iter().any(|later| later.is_like(&self.jobs[index])))
    }
}
