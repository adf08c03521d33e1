use kitcomp_syntax::Span;
use rustc_hash::FxHashSet;

use crate::allowances::Allowances;
use crate::expansions::Expansions;
use crate::{Code, Diagnostic, FileId, Location, Severity, SourceMap, Sources, limits};

/// A fault in a template is listed once, however often its uses repeat it. After this many repeats the pass stops.
const MAX_REPEATED_ERRORS: usize = 5000;

/// Collects diagnostics: each once, none that is allowed, and not too many.
#[derive(Default)]
pub(crate) struct Findings {
    diagnostics: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Location)>,
    errors: usize,
    repeated_errors: usize,
    truncated: bool,
    allowances: Allowances,
    pub(crate) expansions: Expansions,
}

impl Findings {
    pub(crate) fn allowing(codes: &[Code]) -> Self {
        Self { allowances: Allowances::everywhere(codes), ..Self::default() }
    }

    /// Allows a warning in one statement, or in the whole file if `statement` is `None`.
    pub(crate) fn allow(&mut self, code: Code, file: FileId, statement: Option<Span>) {
        if let Some(span) = statement {
            self.allowances.allow_in_statement(code, file, span);
        } else if self.allowances.allow_in_file(code, file) {
            self.diagnostics.retain(|known| (known.code, known.location.as_written().file) != (code, file));
        }
    }

    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        let Diagnostic { code, location, .. } = diagnostic;
        let is_error = code.severity() == Severity::Error;
        if self.seen.contains(&(code, location))
            || self.expansions.places(location).any(|at| self.allowances.cover(code, at))
        {
            return;
        }
        let is_repeat = |known: &&mut Diagnostic| {
            (known.code, known.location.as_written(), &known.message)
                == (code, location.as_written(), &diagnostic.message)
        };
        if let Some(known) = self.diagnostics.iter_mut().find(is_repeat) {
            self.repeated_errors += usize::from(is_error);
            self.seen.insert((code, location));
            // The finding at a real use replaces that of the check with the defaults, since it names the `Use:`.
            if self.expansions.is_in_check(known.location) && !self.expansions.is_in_check(location) {
                *known = diagnostic;
            }
            return;
        }
        if limits::DIAGNOSTICS <= if is_error { self.errors } else { self.diagnostics.len() - self.errors } {
            self.truncated = true;
            return;
        }
        self.errors += usize::from(is_error);
        self.seen.insert((code, location));
        self.diagnostics.push(diagnostic);
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether there are so many errors that further ones would not be listed.
    pub(crate) fn has_too_many_errors(&self) -> bool {
        (self.truncated && self.errors >= limits::DIAGNOSTICS) || self.repeated_errors > MAX_REPEATED_ERRORS
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Diagnostic> {
        self.diagnostics.iter_mut()
    }

    pub(crate) fn into_first_error(self) -> Option<Diagnostic> {
        self.diagnostics.into_iter().find(|diagnostic| diagnostic.code.severity() == Severity::Error)
    }

    /// The diagnostics in reading order, and whether any were dropped. `map` gets what it needs to add more.
    pub(crate) fn finish(self, sources: &Sources, map: &mut SourceMap) -> (Vec<Diagnostic>, bool) {
        let truncated = self.truncated || self.has_too_many_errors();
        let named = self.diagnostics.into_iter().map(|found| self.expansions.name_the_use(found, sources));
        let mut diagnostics: Vec<_> = named.collect();
        diagnostics.sort_by_cached_key(|diagnostic| sources.reading_order(diagnostic.location));
        (map.allowances, map.expansions) = (self.allowances, self.expansions);
        (diagnostics, truncated)
    }
}
