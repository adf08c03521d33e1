//! The codes that characters are stored as.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kitcomp_device::{Family, Model};
use kitcomp_syntax::{CodePage, Span};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::annotations::{CodeOrigin, TypedCharacter};
use crate::input::Input;
use crate::report::Report;
use crate::{Code, Diagnostic, Location, limits};

/// Bytes that are invalid in their encoding are decoded to this character.
const INVALID: char = '\u{fffd}';
/// A KIT's `ß`, code 158, reads as this sign in a DOS file.
const PESETA: char = '₧';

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

/// What becomes of the characters that have no code. That depends on the fonts which they are shown
/// in, so it is known only after one pass over the source.
#[derive(Clone, Default)]
pub(crate) struct FreeCodes {
    pub(crate) given: FxHashMap<char, u8>,
    /// By the character's place in the source.
    pub(crate) refused: FxHashMap<Location, NoCodeReason>,
    /// The characters for which no code was left, and the one error that stands for all of them.
    pub(crate) left_over: BTreeSet<char>,
    pub(crate) shortage: Option<Diagnostic>,
}

impl FreeCodes {
    /// Stands for any free code in the first pass.
    pub(crate) const PLACEHOLDER: u8 = u8::MAX;
}

#[derive(Clone)]
pub(crate) struct NoCodeReason {
    pub(crate) help: String,
    /// The statement that the character cannot be used in.
    pub(crate) statement: Location,
}

#[derive(Clone)]
pub(crate) struct CodeTables {
    model: &'static Model,
    chosen: Table,
    /// Shared with the copies that fonts keep.
    listed: Arc<FxHashMap<(Table, char), u8>>,
    /// `None` in the first pass, which only collects the characters that have no code.
    free: Option<Arc<FreeCodes>>,
    without_code: BTreeSet<char>,
}

impl CodeTables {
    pub(crate) fn new(model: &'static Model, free: Option<FreeCodes>) -> Self {
        let free = free.map(Arc::new);
        Self { model, chosen: Table::NONE, listed: Arc::default(), free, without_code: BTreeSet::new() }
    }

    /// The characters that the first pass found no code for.
    pub(crate) fn without_code(&self) -> &BTreeSet<char> {
        &self.without_code
    }

    /// Characters that have no code by now get none, since no further pass follows.
    pub(crate) fn close_free_codes(&mut self) {
        self.free.get_or_insert_default();
    }

    /// Returns to the table and the listed codes of an earlier copy.
    pub(crate) fn roll_back(&mut self, earlier: Self) {
        (self.chosen, self.listed) = (earlier.chosen, earlier.listed);
    }

    pub(crate) fn chosen(&self) -> Table {
        self.chosen
    }

    /// The characters that the source lists in the chosen table, with their codes.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (char, u8)> {
        let listed = self.listed.iter().filter(|((table, _), _)| *table == self.chosen);
        listed.map(|(&(_, character), &code)| (character, code))
    }

    pub(crate) fn choose(&mut self, table: Table) {
        self.chosen = table;
    }

    /// Whether there is a table that codes can be listed in.
    pub(crate) fn is_open(&self) -> bool {
        self.chosen != Table::NONE
    }

    pub(crate) fn list(&mut self, character: char, code: u8) {
        Arc::make_mut(&mut self.listed).insert((self.chosen, character), code);
    }

    pub(crate) fn code_of(&self, c: char) -> Option<u8> {
        self.listed.get(&(self.chosen, c)).copied().or_else(|| match self.chosen {
            Table::Numbered(_) => self.model.family.encode_char(c),
            // A no-break space stands for a space, which is more than most fonts have at its code.
            Table::Page(_) if matches!(c, '\u{a0}' | '\u{202f}') => Some(b' '),
            Table::Page(page) => page.code(c),
        })
    }

    /// The visible character, or space, at each code that has one.
    pub(crate) fn characters(&self) -> BTreeMap<u8, char> {
        let usual = (0..=u8::MAX).filter_map(|code| {
            let character = match self.chosen {
                Table::Numbered(_) => self.model.family.decode_char(code),
                Table::Page(page) => page.character(code).filter(|character| !character.is_control()),
            };
            Some((code, character?))
        });
        let listed: BTreeSet<_> = self.listed().map(|(character, code)| (code, character)).collect();
        // If several characters are listed at one code, the lowest in Unicode is the one that is drawn.
        usual.chain(listed.into_iter().rev()).collect()
    }

    /// Appends the codes of the characters at `string` to `bytes`, and notes in `typed` those beyond ASCII.
    pub(crate) fn encode(
        &mut self,
        report: &mut Report,
        (input, string): (&Input, Span),
        bytes: &mut Vec<u8>,
        typed: &mut Vec<TypedCharacter>,
    ) -> Option<()> {
        if self.listed.is_empty() && input.text(string).is_ascii() {
            bytes.extend(input.text(string).as_bytes());
            return Some(());
        }
        let mut faulty = Vec::new();
        let coding = if matches!(self.chosen, Table::Page(_)) { CodeOrigin::Page } else { CodeOrigin::Table };
        for (span, character) in Self::characters_in(input, string).take(limits::STRING_BYTES + 1) {
            let location = input.at(span);
            let own = self.code_of(character).map(|code| (code, coding));
            match own.or_else(|| Some((self.free_code(character, location)?, CodeOrigin::Free))) {
                Some((code, coding)) => {
                    bytes.push(code);
                    typed.extend((!character.is_ascii()).then_some(TypedCharacter {
                        character,
                        code,
                        location,
                        coding,
                    }));
                }
                None if faulty.contains(&character) || report.has_given_up() => {}
                None => {
                    faulty.push(character);
                    if !self.free.as_ref().is_some_and(|free| free.left_over.contains(&character)) {
                        report.add(self.no_code(input, span, character));
                    }
                }
            }
        }
        faulty.is_empty().then_some(())
    }

    fn free_code(&mut self, character: char, at: Location) -> Option<u8> {
        match &self.free {
            // These come from a wrong encoding or a typing error, so they get no code even if a font can draw them.
            _ if character.is_control() || matches!(character, INVALID | PESETA) => None,
            Some(free) => free.given.get(&character).copied().filter(|_| !free.refused.contains_key(&at)),
            None => {
                self.without_code.insert(character);
                Some(FreeCodes::PLACEHOLDER)
            }
        }
    }

    /// A string's characters, each letter composed with the accents that follow it.
    pub(crate) fn characters_in(input: &Input, string: Span) -> impl Iterator<Item = (Span, char)> {
        let text = input.text(string);
        let starts = text.char_indices().filter(|&(at, c)| at == 0 || !is_combining_mark(c)).map(|(at, _)| at);
        let ends = starts.clone().skip(1).chain([text.len()]);
        starts.zip(ends).flat_map(move |(start, end)| {
            let span = Span::new(string.start() + start, string.start() + end);
            text[start..end].nfc().map(move |c| (span, c))
        })
    }

    fn no_code(&self, input: &Input, span: Span, c: char) -> Diagnostic {
        let (model, encoding) = (self.model, input.encoding);
        let refusal = self.free.as_ref().and_then(|free| free.refused.get(&input.at(span)));
        let mut help = match c {
            INVALID => {
                format!("these bytes are not valid {encoding}; type the character again, or pass `--encoding`")
            }
            PESETA if model.family != Family::Edip => "the display has `ß` at this DOS code; write that".to_owned(),
            _ => {
                refusal.map_or("use another character, or store a font that has it".to_owned(), |why| why.help.clone())
            }
        };
        if encoding.is_legacy() {
            help += &format!(". The file was read as {encoding}; if that is wrong, pass `--encoding`");
        }
        let owner = if let Table::Page(page) = self.chosen { page.to_string() } else { format!("the {model}") };
        let message = format!("{owner} has no code for `{c}` (U+{:04X})", u32::from(c));
        let diagnostic = Code::NoCharacterCode.at(input.at(span), message).help(help);
        let is_elsewhere = |at: &Location| at.file != input.file || !at.span.touches(span.start());
        match refusal.map(|why| why.statement).filter(is_elsewhere) {
            Some(statement) => diagnostic.related(statement, "it is used here"),
            None => diagnostic,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encode(tables: &mut CodeTables, text: &str) -> Option<Vec<u8>> {
        let ((input, span), mut bytes) = (Input::holding(text), Vec::new());
        tables.encode(&mut Report::default(), (&input, span), &mut bytes, &mut Vec::new()).map(|()| bytes)
    }

    #[test]
    fn listed_codes_hold_only_while_their_table_is_chosen() {
        let mut tables = CodeTables::new(Model::DEFAULT, None);
        tables.choose(Table::FIRST);
        tables.list('a', 1);
        assert_eq!(encode(&mut tables, "abu\u{308}"), Some(vec![1, b'b', 129]));
        tables.choose(Table::NONE);
        assert_eq!(encode(&mut tables, "a"), Some(vec![b'a']));
    }

    #[test]
    fn a_code_page_replaces_the_model_s_codes() {
        let mut tables = CodeTables::new(Model::find("eDIP240-7").unwrap(), None);
        assert_eq!(encode(&mut tables, "ü°€"), Some(vec![0xFC, 0xB0, 0x80]));
        tables.choose(Table::Page(CodePage::CP437));
        assert_eq!((encode(&mut tables, "ü°\u{a0}"), tables.code_of('€')), (Some(vec![0x81, 0xF8, b' ']), None));
    }

    #[test]
    fn a_character_without_a_code_is_collected_first_and_given_its_free_one_later() {
        let mut first = CodeTables::new(Model::DEFAULT, None);
        assert_eq!(encode(&mut first, "°ü"), Some(vec![FreeCodes::PLACEHOLDER, 129]));
        assert_eq!(*first.without_code(), ['°'].into());
        let free = FreeCodes { given: [('°', 200)].into_iter().collect(), ..FreeCodes::default() };
        let mut second = CodeTables::new(Model::DEFAULT, Some(free));
        assert_eq!((encode(&mut second, "°"), encode(&mut second, "±")), (Some(vec![200]), None));
    }
}
