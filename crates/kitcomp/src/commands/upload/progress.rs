use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kitcomp_serial::{Phase, Progress};

/// A progress bar. It shows only on a terminal, and goes when it is dropped.
pub(crate) struct Meter(ProgressBar);

impl Meter {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:>12} [{bar:40}] {pos}/{len} bytes")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(0).with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear))
    }

    pub(crate) fn show(&self, Progress { phase, done, total }: Progress) {
        self.0.set_length(total as u64);
        self.0.set_position(done as u64);
        self.0.set_message(match phase {
            Phase::Saving => "saving",
            Phase::Writing => "writing",
            Phase::Verifying => "reading back",
        });
    }

    /// Takes the bar away while something else is printed.
    pub(crate) fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        self.0.suspend(print)
    }
}
