use std::collections::BTreeMap;

use kitcomp_syntax::Span;
use rustc_hash::FxHashSet;

use crate::{Code, FileId, Location, Severity};

/// The warnings that the options and the source's `allow` comments switch off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Allowances {
    everywhere: Vec<Code>,
    in_file: FxHashSet<(Code, FileId)>,
    /// Maps the start of each statement that has an `allow` comment to its end.
    in_statement: BTreeMap<(Code, FileId, usize), usize>,
}

impl Allowances {
    pub(crate) fn everywhere(codes: &[Code]) -> Self {
        Self { everywhere: codes.to_vec(), ..Self::default() }
    }

    /// Gives `true` if the code was not yet allowed in that file.
    pub(crate) fn allow_in_file(&mut self, code: Code, file: FileId) -> bool {
        self.in_file.insert((code, file))
    }

    pub(crate) fn allow_in_statement(&mut self, code: Code, file: FileId, statement: Span) {
        self.in_statement.insert((code, file, statement.start()), statement.end());
    }

    pub(crate) fn cover(&self, code: Code, Location { file, span }: Location) -> bool {
        let statement = self.in_statement.range((code, file, 0)..=(code, file, span.start())).next_back();
        code.severity() == Severity::Warning
            && (self.everywhere.contains(&code)
                || self.in_file.contains(&(code, file))
                || statement.is_some_and(|(_, &end)| span.start() <= end))
    }
}
