//! The codes that characters are stored as.

use kitcomp_device::{Family, Model};
use kitcomp_syntax::{CodePage, Span};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::frame::Frame;
use crate::report::Report;
use crate::wording::Typed;
use crate::{Code, Diagnostic, limits};

/// What a `CodeTable:` line chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Table {
    /// The model's own codes, and under any number but 0 those that the source lists.
    Numbered(u8),
    Page(CodePage),
}

impl Table {
    const NONE: Self = Self::Numbered(0);
    pub(crate) const FIRST: Self = Self::Numbered(1);
}

pub(crate) struct CodeTables {
    model: &'static Model,
    chosen: Table,
    listed: FxHashMap<(Table, char), u8>,
}

impl CodeTables {
    pub(crate) fn new(model: &'static Model) -> Self {
        Self { model, chosen: Table::NONE, listed: FxHashMap::default() }
    }

    pub(crate) fn choose(&mut self, table: Table) {
        self.chosen = table;
    }

    /// Whether there is a table that codes can be listed in.
    pub(crate) fn is_open(&self) -> bool {
        self.chosen != Table::NONE
    }

    pub(crate) fn list(&mut self, character: char, code: u8) {
        self.listed.insert((self.chosen, character), code);
    }

    pub(crate) fn code_of(&self, c: char) -> Option<u8> {
        self.listed.get(&(self.chosen, c)).copied().or_else(|| match self.chosen {
            Table::Numbered(_) => self.model.family.encode_char(c),
            // A no-break space stands for a space, which is more than most fonts have at its code.
            Table::Page(_) if matches!(c, '\u{a0}' | '\u{202f}') => Some(b' '),
            Table::Page(page) => page.code(c),
        })
    }

    /// Appends the codes of the characters at `string` to `bytes`, and notes in `typed` those beyond ASCII.
    pub(crate) fn encode(
        &self,
        report: &mut Report,
        (frame, string): (&Frame, Span),
        bytes: &mut Vec<u8>,
        typed: &mut Vec<Typed>,
    ) -> Option<()> {
        if self.listed.is_empty() && frame.text(string).is_ascii() {
            bytes.extend(frame.text(string).as_bytes());
            return Some(());
        }
        let mut faulty = Vec::new();
        for (span, character) in Self::characters(frame, string).take(limits::STRING_BYTES + 1) {
            match self.code_of(character) {
                Some(code) => {
                    bytes.push(code);
                    typed.extend((!character.is_ascii()).then(|| Typed { character, code, location: frame.at(span) }));
                }
                None if faulty.contains(&character) || report.is_hopeless() => {}
                None => {
                    faulty.push(character);
                    report.add(self.no_code(frame, span, character));
                }
            }
        }
        faulty.is_empty().then_some(())
    }

    /// A string's characters, each letter composed with the accents that follow it.
    pub(crate) fn characters(frame: &Frame, string: Span) -> impl Iterator<Item = (Span, char)> {
        let text = frame.text(string);
        let starts = text.char_indices().filter(|&(at, c)| at == 0 || !is_combining_mark(c)).map(|(at, _)| at);
        let ends = starts.clone().skip(1).chain([text.len()]);
        starts.zip(ends).flat_map(move |(start, end)| {
            let span = Span::new(string.start() + start, string.start() + end);
            text[start..end].nfc().map(move |c| (span, c))
        })
    }

    fn no_code(&self, frame: &Frame, span: Span, c: char) -> Diagnostic {
        let (model, encoding) = (self.model, frame.encoding);
        let mut help = match c {
            '\u{fffd}' => {
                format!("these bytes are not valid {encoding}; type the character again, or pass `--encoding`")
            }
            '₧' if model.family != Family::Edip => "the display has `ß` at this DOS code; write that".to_owned(),
            _ => "use another character, or give your font's code for it in a `CodeTable:`".to_owned(),
        };
        if encoding.is_legacy() {
            help += &format!(". The file was read as {encoding}; if that is wrong, pass `--encoding`");
        }
        let owner = if let Table::Page(page) = self.chosen { page.to_string() } else { format!("the {model}") };
        let message = format!("{owner} has no code for `{c}` (U+{:04X})", u32::from(c));
        Code::NoCharacterCode.at(frame.at(span), message).help(help)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encode(tables: &CodeTables, text: &str) -> Option<Vec<u8>> {
        let ((frame, span), mut bytes) = (Frame::holding(text), Vec::new());
        tables.encode(&mut Report::default(), (&frame, span), &mut bytes, &mut Vec::new()).map(|()| bytes)
    }

    #[test]
    fn listed_codes_hold_only_while_their_table_is_chosen() {
        let mut tables = CodeTables::new(Model::DEFAULT);
        tables.choose(Table::FIRST);
        tables.list('a', 1);
        assert_eq!(encode(&tables, "abu\u{308}"), Some(vec![1, b'b', 129]));
        tables.choose(Table::NONE);
        assert_eq!(encode(&tables, "a"), Some(vec![b'a']));
    }

    #[test]
    fn a_code_page_replaces_the_model_s_codes() {
        let mut tables = CodeTables::new(Model::find("eDIP240-7").unwrap());
        assert_eq!(encode(&tables, "ü°€"), Some(vec![0xFC, 0xB0, 0x80]));
        tables.choose(Table::Page(CodePage::CP437));
        assert_eq!((encode(&tables, "ü°\u{a0}"), tables.code_of('€')), (Some(vec![0x81, 0xF8, b' ']), None));
    }
}
