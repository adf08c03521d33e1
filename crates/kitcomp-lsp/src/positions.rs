//! Between the compiler's byte offsets and the protocol's UTF-16 columns.

use kitcomp_compiler::SourceFile;
use kitcomp_syntax::{Span, line_spans};
use lsp_types::{Position, Range};

pub(crate) fn position(file: &SourceFile, offset: usize) -> Position {
    let line = file.line_index(offset);
    let before = file.text.get(file.line(line).start()..offset).unwrap_or_default();
    Position::new(line as u32, before.encode_utf16().count() as u32)
}

pub(crate) fn range(file: &SourceFile, span: Span) -> Range {
    Range::new(position(file, span.start()), position(file, span.end()))
}

pub(crate) fn offset(file: &SourceFile, position: Position) -> usize {
    offset_in(&file.text, file.line(position.line as usize), position.character)
}

/// A range of a text that has not been compiled.
pub(crate) fn offsets(text: &str, range: Range) -> std::ops::Range<usize> {
    let [start, end] = [range.start, range.end].map(|Position { line, character }| {
        line_spans(text).nth(line as usize).map_or(text.len(), |line| offset_in(text, line, character))
    });
    start.min(end)..start.max(end)
}

/// A column past the line's end means its end.
fn offset_in(text: &str, line: Span, column: u32) -> usize {
    let mut units = 0;
    let is_there = |&(_, c): &(usize, char)| {
        units += c.len_utf16();
        units > column as usize
    };
    line.of(text).char_indices().find(is_there).map_or(line.end(), |(at, _)| line.start() + at)
}
