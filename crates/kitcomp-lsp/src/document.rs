//! The requests that concern a whole file.

use std::collections::HashSet;

use kitcomp_compiler::Symbol;
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Line, Span, line_spans};
use lsp_types::{DocumentSymbol, Position, SemanticToken, SemanticTokens, SymbolKind, TextEdit};

use crate::templates::TemplateText;
use crate::workspace::{Cursor, is_include_file};
use crate::{positions, words};

/// Macros, templates, fonts, pictures, and each constant where it is first set.
pub(crate) fn symbols(cursor: &Cursor) -> Vec<DocumentSymbol> {
    let mut seen = HashSet::new();
    let defined = cursor.occurrences().filter(|occurrence| occurrence.defines).filter_map(|defined| {
        let span = defined.location.span;
        Some(match &defined.symbol {
            Symbol::Slot(slot @ Slot::Macro(..)) => (span, SymbolKind::FUNCTION, Some(slot.to_string())),
            Symbol::Slot(slot) => (span, SymbolKind::OBJECT, Some(slot.to_string())),
            Symbol::Constant(name) if seen.insert((name.clone(), false)) => (span, SymbolKind::CONSTANT, None),
            Symbol::StringConstant(name) if seen.insert((name.clone(), true)) => (span, SymbolKind::STRING, None),
            _ => return None,
        })
    });
    let templates = TemplateText::all_in(cursor.file, cursor.project).into_iter();
    let templates =
        templates.map(|template| (template.heading.to(template.name), SymbolKind::CLASS, Some("template".to_owned())));
    let mut all: Vec<_> = defined.chain(templates).collect();
    all.sort_by_key(|&(span, ..)| span);

    let symbol = |(span, kind, detail): (Span, SymbolKind, Option<String>)| {
        let is_heading = [SymbolKind::FUNCTION, SymbolKind::CLASS].contains(&kind);
        let (written, extent) =
            (span.of(&cursor.file.text), if is_heading { macro_extent(cursor, span) } else { span });
        let [range, selection_range] = [extent, span].map(|span| positions::range(cursor.file, span));
        #[expect(deprecated, reason = "the field cannot be left out")]
        DocumentSymbol {
            name: written.to_owned(),
            detail,
            kind,
            tags: None,
            deprecated: None,
            range,
            selection_range,
            children: None,
        }
    };
    all.into_iter().map(symbol).collect()
}

/// From a heading to the last command under it.
fn macro_extent(cursor: &Cursor, heading: Span) -> Span {
    let rest = &cursor.file.text[heading.end()..];
    let lines = line_spans(rest).skip(1).map(|span| Line::parse(rest, span, cursor.project.model.family));
    let last = lines.take_while(|line| !line.is_heading(rest)).filter(|line| line.adds_to_macro(rest)).last();
    Span::new(heading.start(), heading.end() + last.map_or(0, |line| line.span.end()))
}

/// `None` if the file has a syntax error.
pub(crate) fn format(cursor: &Cursor) -> Option<Vec<TextEdit>> {
    let text = &*cursor.file.text;
    // As in `kitcomp fmt`: an include file may serve other models too.
    let family = (!is_include_file(&cursor.file.path)).then_some(cursor.project.model.family);
    let tidy = kitcomp_syntax::format(text, family).ok()?;
    Some(Vec::from_iter(
        (tidy != text).then(|| TextEdit::new(positions::range(cursor.file, Span::new(0, text.len())), tidy)),
    ))
}

pub(crate) fn semantic_tokens(cursor: &Cursor) -> SemanticTokens {
    let mut last = Position::default();
    let token = |word: words::Word| {
        let range = positions::range(cursor.file, word.span);
        let (start, last) = (range.start, std::mem::replace(&mut last, range.start));
        SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: range.end.character - start.character,
            token_type: word.role as u32,
            token_modifiers_bitset: 0,
        }
    };
    SemanticTokens { result_id: None, data: words::of_file(cursor.file, cursor.project).map(token).collect() }
}
