//! Between the compiler's paths and byte offsets, and the protocol's URIs and UTF-16 columns.

use std::path::{Path, PathBuf};

use kitcomp_compiler::SourceFile;
use kitcomp_syntax::Span;
use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A buffer that has never been saved has a name that no file has.
pub(crate) fn path_of(uri: &Uri) -> PathBuf {
    let text = uri.as_str().strip_prefix("file://").unwrap_or(uri.as_str());
    let path = percent_decode_str(text.strip_prefix("localhost").unwrap_or(text)).decode_utf8_lossy();
    PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path })
}

pub(crate) fn uri_of(path: &Path) -> Option<Uri> {
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    // Windows puts this before a canonical path.
    let path = path.trim_start_matches("//?").trim_start_matches('/');
    format!("file:///{}", utf8_percent_encode(path, ESCAPED)).parse().ok()
}

pub(crate) fn position(file: &SourceFile, offset: usize) -> Position {
    let line = file.line_index(offset);
    let before = file.text.get(file.line(line).start()..offset).unwrap_or_default();
    Position::new(line as u32, before.encode_utf16().count() as u32)
}

pub(crate) fn range(file: &SourceFile, span: Span) -> Range {
    Range::new(position(file, span.start()), position(file, span.end()))
}

/// A column past the line's end means its end.
pub(crate) fn offset(file: &SourceFile, position: Position) -> usize {
    let line = file.line(position.line as usize);
    let mut units = 0;
    let is_there = |&(_, c): &(usize, char)| {
        units += c.len_utf16();
        units > position.character as usize
    };
    line.of(&file.text).char_indices().find(is_there).map_or(line.end(), |(at, _)| line.start() + at)
}
