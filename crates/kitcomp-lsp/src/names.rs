//! What a name in a source stands for, and where else it stands for the same.

use std::path::PathBuf;

use kitcomp_compiler::{Compilation, SourceFile, Symbol, fold};
use kitcomp_syntax::Span;

use crate::templates::TemplateText;
use crate::words::{self, Role, Word};
use crate::workspace::Cursor;

/// Names are folded.
#[derive(Clone, PartialEq)]
pub(crate) enum Name {
    Constant(Symbol),
    Template(String),
    /// A parameter is known by where its template's heading declares it.
    Parameter(Symbol, PathBuf, Span),
}

impl Name {
    pub(crate) fn at(cursor: &Cursor) -> Option<Self> {
        Self::of(words::at(cursor)?, cursor.file, &TemplateText::all_in(cursor.file, cursor.project))
    }

    /// Each name in a file, with its place.
    pub(crate) fn all_in(project: &Compilation, file: &SourceFile) -> impl Iterator<Item = (Span, Self)> {
        let templates = TemplateText::all_in(file, project);
        words::of_file(file, project).filter_map(move |word| Some((word.span, Self::of(word, file, &templates)?)))
    }

    /// The places in a file where it stands.
    pub(crate) fn spans_in(&self, project: &Compilation, file: &SourceFile) -> impl Iterator<Item = Span> {
        Self::all_in(project, file).filter(move |(_, name)| name == self).map(|(span, _)| span)
    }

    /// A constant and a parameter that are spelled alike have the same symbol.
    pub(crate) fn symbol(&self) -> Option<&Symbol> {
        match self {
            Self::Constant(symbol) | Self::Parameter(symbol, ..) => Some(symbol),
            Self::Template(_) => None,
        }
    }

    fn of(word: Word, file: &SourceFile, templates: &[TemplateText]) -> Option<Self> {
        if word.role == Role::Template {
            return Some(Self::Template(fold(word.span.of(&file.text))));
        }
        let symbol = word.constant(&file.text)?;
        let around = templates.iter().find(|template| template.holds(word.span.start()));
        Some(match around.and_then(|template| template.parameter_at(&symbol, word.span)) {
            Some(parameter) => Self::Parameter(symbol, file.path.clone(), parameter.name),
            None => Self::Constant(symbol),
        })
    }
}
