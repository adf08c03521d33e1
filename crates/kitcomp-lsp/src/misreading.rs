//! Files that an editor decodes in the wrong encoding.
//!
//! An editor that reads a DOS file as UTF-8 shows U+FFFD for each umlaut, and saves that in its place. It does so
//! even to a file that it opens only to apply an edit. The protocol never names an encoding, so the editor's text is
//! compared with the bytes on the disk.

use std::collections::HashSet;
use std::path::Path;

use kitcomp_device::Family;
use kitcomp_syntax::{Encoding, SourceText, TokenKind, line_spans, tokenize};

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

/// Why a file must be neither edited nor saved.
pub(crate) struct Misreading {
    /// What the file on the disk is in.
    encoding: Encoding,
    kind: Kind,
}

enum Kind {
    /// The file is in UTF-8, apart from a few stray bytes.
    InvalidBytes,
    /// The editor's text has lost characters.
    Lossy,
    /// The editor shows other characters, and would store new ones in the wrong encoding.
    OtherCodePage,
    /// The editor has yet to open the file.
    Unopened,
}

impl Misreading {
    /// Judges the text that an editor shows for `file`. It may have been edited since it was read.
    pub(crate) fn of_open(file: &[u8], shown: &str, forced: Option<Encoding>) -> Option<Self> {
        let source = SourceText::decode(file, forced).ok()?;
        let kind = if has_lost_characters(file, &source, shown) {
            Kind::Lossy
        } else {
            is_in_other_code_page(file, &source, shown).then_some(Kind::OtherCodePage)?
        };
        Some(Self::new(file, &source, kind))
    }

    pub(crate) fn of_unopened(file: &[u8], forced: Option<Encoding>) -> Option<Self> {
        let source = SourceText::decode(file, forced).ok()?;
        (!is_read_right_by_default(file, &source)).then(|| Self::new(file, &source, Kind::Unopened))
    }

    fn new(file: &[u8], source: &SourceText, kind: Kind) -> Self {
        let has_stray_bytes = source.encoding == Encoding::Utf8 && str::from_utf8(file).is_err();
        Self { encoding: source.encoding, kind: if has_stray_bytes { Kind::InvalidBytes } else { kind } }
    }

    /// The cause, and on a second line the way out.
    pub(crate) fn explain(&self, path: &Path) -> String {
        let (name, encoding) = (path.file_name().unwrap_or_default().display(), self.encoding);
        let or_convert = if encoding == Encoding::Utf8 { "" } else { ", or run `kitcomp fmt --to-utf8` on it" };
        match self.kind {
            Kind::InvalidBytes => format!(
                "{name} is in {encoding}, but has bytes that the editor cannot read and would destroy by saving it\n\
                 help: open it as {encoding}, and type each `{REPLACEMENT}` in it again"
            ),
            Kind::Lossy => format!(
                "{name} is in {encoding}, but the editor has read it in another encoding; saving it would destroy its \
                 special characters\nhelp: do not save it. Reopen it with the encoding {encoding}{or_convert}"
            ),
            Kind::OtherCodePage => format!(
                "{name} is in {encoding}, but the editor has read it in another encoding and shows wrong characters\n\
                 help: reopen it with the encoding {encoding}{or_convert}. If the editor is right, pass `--encoding`"
            ),
            Kind::Unopened => format!(
                "{name} is in {encoding}, and the editor may destroy its special characters when it edits the file\n\
                 help: open it with the encoding {encoding} first{or_convert}"
            ),
        }
    }
}

/// Whether a character of an editor's text may be the result of a misreading.
pub(crate) fn is_suspect(character: char) -> bool {
    !character.is_ascii() || character == '\0'
}

/// Editors assume UTF-8, unless the file starts with a byte-order mark.
fn is_read_right_by_default(file: &[u8], source: &SourceText) -> bool {
    match source.encoding {
        Encoding::Utf8 => str::from_utf8(file).is_ok(),
        Encoding::Utf16Le | Encoding::Utf16Be => file.starts_with(&source.encoding.encode("\u{feff}")),
        Encoding::Windows1252 | Encoding::Cp437 | Encoding::Cp850 => file.is_ascii(),
    }
}

fn has_lost_characters(file: &[u8], source: &SourceText, shown: &str) -> bool {
    if !is_read_right_by_default(file, source) {
        let is_wide = matches!(source.encoding, Encoding::Utf16Le | Encoding::Utf16Be);
        return shown.contains(REPLACEMENT) || (is_wide && shown.contains('\0'));
    }
    // If any of the file's own characters is shown, then the U+FFFD was pasted in, or is in the file.
    let own: HashSet<_> = source.text.chars().filter(|character| !character.is_ascii()).collect();
    shown.contains(REPLACEMENT) && !own.is_empty() && !shown.contains(|character| own.contains(&character))
}

/// Whether the editor shows strings as another encoding reads them, and none of those as kitcomp reads it.
fn is_in_other_code_page(file: &[u8], source: &SourceText, shown: &str) -> bool {
    let (ours, shown) = (special_strings(&source.text), special_strings(shown));
    if ours.is_subset(&shown) {
        return false;
    }
    // An editor that is told an encoding heeds no byte-order mark.
    let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    // Where kitcomp is in doubt itself, the editor may well be right.
    let rivals = [Encoding::Utf8, Encoding::Windows1252, Encoding::Cp437, Encoding::Cp850]
        .into_iter()
        .filter(|&rival| source.doubts.iter().all(|doubt| doubt.rival != rival));
    // Vim and Neovim fall back on Latin-1, in which each byte is the character of that number.
    let latin_1 = source.doubts.is_empty().then(|| file.iter().copied().map(char::from).collect());
    let readings = rivals.filter_map(|rival| SourceText::decode(file, Some(rival)).ok()).map(|rival| rival.text);
    readings.chain(latin_1).any(|reading| {
        let theirs = special_strings(&reading);
        theirs.difference(&ours).any(|string| shown.contains(string))
            && !ours.difference(&theirs).any(|string| shown.contains(string))
    })
}

/// The strings that are not plain ASCII.
fn special_strings(text: &str) -> HashSet<&str> {
    let lines = line_spans(text).filter(|line| !line.of(text).is_ascii());
    let strings =
        lines.flat_map(|line| tokenize(text, line, Family::Kit)).filter(|token| token.kind == TokenKind::String);
    strings.map(|token| token.span.of(text)).filter(|string| !string.is_ascii()).collect()
}
