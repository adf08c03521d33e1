use std::path::PathBuf;

use kitcomp_eeprom::{Names, Slot};
use rustc_hash::FxHashMap;

use crate::allowances::Allowances;
use crate::{Compilation, Diagnostic, Location, Severity, limits};

/// A statement that added bytes to a macro.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    /// The macro's length after it.
    pub(crate) end: u32,
    pub(crate) location: Location,
}

/// A file that the source asks a build to write beside the image, such as a font by `ExportWinFont:`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    pub path: PathBuf,
    pub content: Vec<u8>,
}

/// The way back from a program to its source.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    pub(crate) names: Names,
    pub(crate) definitions: FxHashMap<Slot, Location>,
    pub(crate) origins: FxHashMap<Slot, Vec<Origin>>,
    pub(crate) allowances: Allowances,
    pub(crate) exports: Vec<Export>,
}

impl SourceMap {
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn exports(&self) -> &[Export] {
        &self.exports
    }

    /// The statement that made the byte at `offset` of a macro.
    pub fn locate(&self, slot: Slot, offset: usize) -> Option<Location> {
        let origins = self.origins.get(&slot)?;
        origins.get(origins.partition_point(|origin| origin.end as usize <= offset)).map(|origin| origin.location)
    }

    /// A macro's heading, or the line that stores a font or picture.
    pub fn definition(&self, slot: Slot) -> Option<Location> {
        self.definitions.get(&slot).copied()
    }

    /// Adds a finding to the compilation that came with this map, as the compiler would: in reading
    /// order, once, and not if the options or a comment allow it. An error takes the image away.
    pub fn report(&self, compilation: &mut Compilation, diagnostic: Diagnostic) {
        let Diagnostic { code, location, .. } = diagnostic;
        let is_known = compilation.diagnostics.iter().any(|known| (known.code, known.location) == (code, location));
        if is_known || self.allowances.cover(code, location) {
            return;
        }
        if code.severity() == Severity::Error {
            compilation.image = None;
        }
        if compilation.count(code.severity()) >= limits::DIAGNOSTICS {
            compilation.truncated = true;
            return;
        }
        let Compilation { sources, diagnostics, .. } = compilation;
        let order = sources.reading_order(location);
        let place = diagnostics.partition_point(|known| sources.reading_order(known.location) <= order);
        diagnostics.insert(place, diagnostic);
    }
}
