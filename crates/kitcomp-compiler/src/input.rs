use std::sync::Arc;

use kitcomp_syntax::{Encoding, Span};

use crate::expansions::ExpansionId;
use crate::{FileId, Location, Sources};

/// The file that is being read. It shares its text with `Sources`, so that more files can be added there meanwhile.
#[derive(Clone)]
pub(crate) struct Input {
    pub(crate) file: FileId,
    pub(crate) text: Arc<str>,
    pub(crate) encoding: Encoding,
}

impl Input {
    pub(crate) fn of(sources: &Sources, file: FileId) -> Self {
        Self { file, text: sources[file].text.clone(), encoding: sources[file].encoding }
    }

    pub(crate) fn in_expansion(&self, expansion: ExpansionId) -> Self {
        Self { file: self.file.in_expansion(Some(expansion)), ..self.clone() }
    }

    pub(crate) fn at(&self, span: Span) -> Location {
        Location { file: self.file, span }
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        span.of(&self.text)
    }

    /// What stands between the quotes or brackets at `span`.
    pub(crate) fn inside(&self, span: Span) -> &str {
        self.text(span.inside(&self.text))
    }

    /// A main file of this text, and the span of all of it.
    #[cfg(test)]
    pub(crate) fn holding(text: &str) -> (Self, Span) {
        (Self { file: FileId::MAIN, text: text.into(), encoding: Encoding::Utf8 }, Span::new(0, text.len()))
    }
}
