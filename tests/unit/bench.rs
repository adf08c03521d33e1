use crate::support::{Background, Run, Sandbox};

/// A folder, and a simulated unit on a pseudo-terminal.
pub(super) struct Bench {
    pub(super) sandbox: Sandbox,
    pub(super) sim: Background,
}

impl Bench {
    pub(super) fn new(sandbox: Sandbox, options: &str) -> Self {
        Self { sim: sandbox.start(&format!("kitcomp sim {options}")), sandbox }
    }

    pub(super) fn with_examples(options: &str) -> Self {
        Self::new(Sandbox::copy_of("examples"), options)
    }

    pub(super) fn on_port(&self, line: &str) -> String {
        format!("kitcomp {line} --port {}", self.sim.first_line)
    }

    pub(super) fn run(&self, line: &str) -> Run {
        self.sandbox.run(&self.on_port(line))
    }

    #[track_caller]
    pub(super) fn assert_shows(&self, model: &str, preview: &str) {
        let fetched = self.run(&format!("screenshot {model} -o -")).exits(0).bytes;
        assert!(
            fetched == self.sandbox.run(&format!("kitcomp preview {preview} -o -")).exits(0).bytes,
            "the screen is not that of {preview}"
        );
    }
}
