use std::fmt;
use std::ops::Range;

use kitcomp_compiler::{Code, Compilation, Diagnostic, Location, Position, Sources};

use crate::disk;
use crate::output::printable_char;

/// Of a long line, this many characters are shown.
const EXCERPT_LEN: usize = 240;

/// A diagnostic that no longer needs its sources. Its texts hold no control characters.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) place: FileRange,
    pub(crate) help: Option<String>,
    pub(crate) replacement: Option<String>,
    pub(crate) related: Option<(FileRange, String)>,
    /// Innermost first.
    pub(crate) included_from: Vec<FileRange>,
    pub(crate) excerpt: String,
    /// The characters of the excerpt that are at fault.
    pub(crate) marked: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileRange {
    pub(crate) file: String,
    pub(crate) start: Position,
    /// Just past the last character.
    pub(crate) end: Position,
}

impl Finding {
    pub(crate) fn all_of(compilation: &Compilation) -> Vec<Self> {
        compilation.diagnostics.iter().map(|diagnostic| Self::new(diagnostic, &compilation.sources)).collect()
    }

    fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let place = FileRange::new(diagnostic.location, sources);
        let file = &sources[diagnostic.location.file];
        let (excerpt, marked) =
            excerpt(file.line(place.start.line - 1).of(&file.text), place.start.column - 1..place.end.column - 1);
        Self {
            code: diagnostic.code,
            message: one_line(&diagnostic.message),
            help: diagnostic.help.as_deref().map(one_line),
            replacement: diagnostic.replacement.clone(),
            related: diagnostic
                .related
                .as_ref()
                .map(|(location, role)| (FileRange::new(*location, sources), role.clone())),
            included_from: sources
                .include_trail(diagnostic.location.file)
                .map(|location| FileRange::new(location, sources))
                .collect(),
            place,
            excerpt,
            marked,
        }
    }

    /// The other places, each with its part in the finding.
    pub(crate) fn other_places(&self) -> impl Iterator<Item = (&FileRange, &str)> {
        let related = self.related.iter().map(|(place, role)| (place, role.as_str()));
        related.chain(self.included_from.iter().map(|place| (place, "included from")))
    }
}

impl FileRange {
    fn new(Location { file, span }: Location, sources: &Sources) -> Self {
        let file = &sources[file];
        Self {
            file: one_line(&disk::tidy(&file.path).to_string_lossy()),
            start: file.position(span.start()),
            end: file.position(span.end()),
        }
    }
}

impl fmt::Display for FileRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}

fn one_line(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

fn excerpt(line: &str, fault: Range<usize>) -> (String, Range<usize>) {
    let skipped = if fault.start < EXCERPT_LEN * 2 / 3 { 0 } else { fault.start - EXCERPT_LEN / 3 };
    let mut rest = line.chars().skip(skipped).map(printable_char);
    let mut shown: Vec<char> = rest.by_ref().take(EXCERPT_LEN).collect();
    if let Some(first) = shown.first_mut().filter(|_| skipped > 0) {
        *first = '…';
    }
    shown.extend(rest.next().map(|_| '…'));
    let within = |column: usize| column.saturating_sub(skipped).min(shown.len());
    (shown.iter().collect(), within(fault.start)..within(fault.end.max(fault.start)))
}
