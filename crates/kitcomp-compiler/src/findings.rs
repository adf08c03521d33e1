use kitcomp_syntax::Span;
use rustc_hash::FxHashSet;

use crate::allowances::Allowances;
use crate::{Code, Diagnostic, FileId, Location, Severity, Sources, limits};

/// Collects diagnostics: each once, none that is allowed, and not too many.
#[derive(Default)]
pub(crate) struct Findings {
    diagnostics: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Location)>,
    errors: usize,
    truncated: bool,
    allowances: Allowances,
}

impl Findings {
    pub(crate) fn allowing(codes: &[Code]) -> Self {
        Self { allowances: Allowances::everywhere(codes), ..Self::default() }
    }

    /// Allows a warning in one statement, or without one in the whole file.
    pub(crate) fn allow(&mut self, code: Code, file: FileId, statement: Option<Span>) {
        if let Some(span) = statement {
            self.allowances.allow_in_statement(code, file, span);
        } else if self.allowances.allow_in_file(code, file) {
            self.diagnostics.retain(|known| (known.code, known.location.file) != (code, file));
        }
    }

    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        let Diagnostic { code, location, .. } = diagnostic;
        let is_error = code.severity() == Severity::Error;
        if self.seen.contains(&(code, location)) || self.allowances.cover(code, location) {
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

    /// Whether errors are being dropped, so that going on is pointless.
    pub(crate) fn is_flooded(&self) -> bool {
        self.truncated && self.errors >= limits::DIAGNOSTICS
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Diagnostic> {
        self.diagnostics.iter_mut()
    }

    /// The diagnostics in reading order, whether any were dropped, and what was allowed.
    pub(crate) fn finish(mut self, sources: &Sources) -> (Vec<Diagnostic>, bool, Allowances) {
        self.diagnostics.sort_by_cached_key(|diagnostic| sources.reading_order(diagnostic.location));
        (self.diagnostics, self.truncated, self.allowances)
    }
}
