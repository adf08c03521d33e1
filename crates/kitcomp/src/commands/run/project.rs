use std::path::{Path, PathBuf};

use kitcomp_compiler::Live;
use kitcomp_device::{Family, Model};
use kitcomp_host::Plan;

use super::hosted;
use crate::failure::Outcome;
use crate::source::Loaded;

/// A program that is ready to run.
pub(super) struct Project {
    pub(super) file: PathBuf,
    pub(super) loaded: Loaded,
    /// What compiles a script's lines. It keeps the constants that they set.
    pub(super) live: Live,
    /// `None` for an eDIP, which plays its own macros.
    pub(super) plan: Option<Plan>,
}

impl Project {
    pub(super) fn new(file: &Path, loaded: Loaded, baud: Option<u32>) -> Outcome<Self> {
        let is_played = loaded.image.program.model.family != Family::Edip;
        let plan = is_played.then(|| hosted::plan_at(file, &loaded, baud)).transpose()?;
        Ok(Self { file: file.to_owned(), live: loaded.live(), loaded, plan })
    }

    /// The same for a unit that has played an earlier version.
    pub(super) fn after(self, earlier: &Self) -> Self {
        let plan = match (self.plan, &earlier.plan) {
            (Some(plan), Some(earlier)) => Some(plan.after(earlier)),
            (plan, _) => plan,
        };
        Self { plan, ..self }
    }

    pub(super) fn model(&self) -> &'static Model {
        self.loaded.image.program.model
    }
}
