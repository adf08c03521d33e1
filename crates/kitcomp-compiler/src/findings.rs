use std::collections::BTreeMap;

use kitcomp_syntax::Span;
use rustc_hash::FxHashSet;

use crate::{Code, Diagnostic, FileId, Location, Severity, Sources, limits};

/// Collects diagnostics: each once, none that is allowed, and not too many.
#[derive(Default)]
pub(crate) struct Findings {
    diagnostics: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Location)>,
    errors: usize,
    truncated: bool,
    allowed_everywhere: Vec<Code>,
    allowed_in_file: FxHashSet<(Code, FileId)>,
    /// For each allowed statement's start, its end.
    allowed_statements: BTreeMap<(Code, FileId, usize), usize>,
}

impl Findings {
    pub(crate) fn allowing(codes: &[Code]) -> Self {
        Self { allowed_everywhere: codes.to_vec(), ..Self::default() }
    }

    /// Allows a warning in one statement, or without one in the whole file.
    pub(crate) fn allow(&mut self, code: Code, file: FileId, statement: Option<Span>) {
        if let Some(span) = statement {
            self.allowed_statements.insert((code, file, span.start()), span.end());
        } else if self.allowed_in_file.insert((code, file)) {
            self.diagnostics.retain(|known| (known.code, known.location.file) != (code, file));
        }
    }

    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        let Diagnostic { code, location, .. } = diagnostic;
        let is_error = code.severity() == Severity::Error;
        if self.seen.contains(&(code, location)) || (!is_error && self.allows(code, location)) {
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

    /// The diagnostics in reading order, and whether any were dropped.
    pub(crate) fn finish(mut self, sources: &Sources) -> (Vec<Diagnostic>, bool) {
        self.diagnostics.sort_by_cached_key(|diagnostic| sources.reading_order(diagnostic.location));
        (self.diagnostics, self.truncated)
    }

    fn allows(&self, code: Code, Location { file, span }: Location) -> bool {
        let statement = self.allowed_statements.range((code, file, 0)..=(code, file, span.start())).next_back();
        self.allowed_everywhere.contains(&code)
            || self.allowed_in_file.contains(&(code, file))
            || statement.is_some_and(|(_, &end)| span.start() <= end)
    }
}
