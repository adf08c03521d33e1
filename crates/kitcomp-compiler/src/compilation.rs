use std::path::PathBuf;

use kitcomp_device::Model;
use kitcomp_eeprom::Image;

use crate::{Diagnostic, Occurrence, Settings, Severity, Sources};

/// The result of compiling one source.
#[derive(Debug)]
pub struct Compilation {
    pub model: &'static Model,
    /// `None` exactly if there are errors.
    pub image: Option<Image>,
    pub settings: Settings,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether there were more diagnostics than are listed.
    pub truncated: bool,
    pub sources: Sources,
    /// Every file that was read, or was looked for and not found.
    pub dependencies: Vec<PathBuf>,
    /// Empty unless the options ask for them.
    pub occurrences: Vec<Occurrence>,
}

impl Compilation {
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.code.severity() == severity).count()
    }
}
