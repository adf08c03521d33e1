use std::path::PathBuf;

use kitcomp_eeprom::{Names, Slot};
use rustc_hash::FxHashMap;

use crate::allowances::Allowances;
use crate::expansions::Expansions;
use crate::{Compilation, Diagnostic, Live, Location, Severity, limits};

/// A statement that added bytes to a macro.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StatementEnd {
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
    pub(crate) origins: FxHashMap<Slot, Vec<StatementEnd>>,
    pub(crate) allowances: Allowances,
    pub(crate) expansions: Expansions,
    pub(crate) exports: Vec<Export>,
    pub(crate) live: Option<Live>,
}

impl SourceMap {
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn exports(&self) -> &[Export] {
        &self.exports
    }

    /// What compiles a host's lines and fills in its templates. A source with errors has none.
    pub fn live(&self) -> Option<Live> {
        self.live.clone().map(Live::with_stencils)
    }

    /// The `Use:` line in a macro that led to a statement which [`Self::locate`] found in a template.
    pub fn use_of(&self, statement: Location) -> Option<Location> {
        self.expansions.trail(statement.file).last().map(|expansion| expansion.at)
    }

    /// The statement that made the byte at `offset` of a macro. It may stand in a template.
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
        let is_allowed =
            self.expansions.places(diagnostic.location).any(|at| self.allowances.cover(diagnostic.code, at));
        let diagnostic = self.expansions.name_the_use(diagnostic, &compilation.sources);
        let Diagnostic { code, location, .. } = diagnostic;
        let is_known = compilation.diagnostics.iter().any(|known| (known.code, known.location) == (code, location));
        if is_known || is_allowed {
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
