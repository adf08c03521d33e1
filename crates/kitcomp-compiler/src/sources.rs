use std::ops::Index;
use std::path::PathBuf;
use std::sync::OnceLock;

use kitcomp_syntax::{Encoding, Span, line_spans};

use crate::expansions::ExpansionId;

/// One reading of a file. A file that is included twice has two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId {
    index: u32,
    /// Each use of a template reads its lines anew, so that their locations differ from use to use.
    /// Diagnostics and occurrences are handed out without this.
    pub(crate) expansion: Option<ExpansionId>,
}

impl FileId {
    /// The file that was given to the compiler.
    pub const MAIN: Self = Self::new(0);

    const fn new(index: u32) -> Self {
        Self { index, expansion: None }
    }

    pub(crate) fn in_expansion(self, expansion: Option<ExpansionId>) -> Self {
        Self { expansion, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: FileId,
    pub span: Span,
}

impl Location {
    /// For a finding about the source as a whole.
    pub(crate) fn start() -> Self {
        Self { file: FileId::MAIN, span: Span::default() }
    }

    /// The same place in the text, whichever use of a template led there.
    pub(crate) fn as_written(self) -> Self {
        Self { file: self.file.in_expansion(None), ..self }
    }
}

/// Both count from 1; columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: std::sync::Arc<str>,
    pub encoding: Encoding,
    pub included_at: Option<Location>,
    lines: OnceLock<Vec<Span>>,
}

impl SourceFile {
    pub fn new(path: PathBuf, text: &str, encoding: Encoding, included_at: Option<Location>) -> Self {
        Self { path, text: text.into(), encoding, included_at, lines: OnceLock::new() }
    }

    /// The line with this index, from 0. Past the last one comes an empty line.
    pub fn line(&self, index: usize) -> Span {
        self.lines().get(index).copied().unwrap_or(Span::new(self.text.len(), self.text.len()))
    }

    /// The index of the line that holds `offset`.
    pub fn line_index(&self, offset: usize) -> usize {
        self.lines().partition_point(|line| line.end() < offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let index = self.line_index(offset);
        let before = self.text.get(self.line(index).start()..offset).unwrap_or_default();
        Position { line: index + 1, column: before.chars().count() + 1 }
    }

    fn lines(&self) -> &[Span] {
        self.lines.get_or_init(|| line_spans(&self.text).collect())
    }
}

/// Every text that a compilation read.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<SourceFile>);

impl Sources {
    pub(crate) fn add(&mut self, file: SourceFile) -> FileId {
        self.0.push(file);
        FileId::new(self.0.len() as u32 - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId::new).zip(&self.0)
    }

    /// The `INCLUDE` lines that led to a file, innermost first.
    pub fn include_trail(&self, file: FileId) -> impl Iterator<Item = Location> {
        std::iter::successors(self[file].included_at, |location| self[location.file].included_at)
    }

    /// Such as `panel.kmc:12`, for a message that names a second place.
    pub(crate) fn file_and_line(&self, Location { file, span }: Location) -> String {
        let name = self[file].path.file_name().unwrap_or_default();
        format!("{}:{}", name.display(), self[file].position(span.start()).line)
    }

    /// Sorts locations as the compiler met them.
    pub(crate) fn reading_order(&self, location: Location) -> Vec<usize> {
        let mut offsets: Vec<_> =
            [location].into_iter().chain(self.include_trail(location.file)).map(|at| at.span.start()).collect();
        offsets.reverse();
        offsets
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.0[id.index as usize]
    }
}
