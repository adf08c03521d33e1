//! Runs of strings and values to bytes, and the code tables that they go through.

use kitcomp_device::Family;
use kitcomp_syntax::{Expr, ExprKind, Line, Span};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Compiler, Frame};
use crate::suggest::count;
use crate::{Code, Value, limits};

#[derive(Default)]
pub(super) struct CodeTables {
    /// 0 is none.
    chosen: u8,
    codes: FxHashMap<(u8, char), u8>,
}

impl CodeTables {
    pub(super) fn choose(&mut self, table: u8) {
        self.chosen = table;
    }
}

impl Compiler<'_> {
    pub(super) fn code_of(&self, c: char) -> Option<u8> {
        let CodeTables { chosen, codes } = &self.code_tables;
        codes.get(&(*chosen, c)).copied().or_else(|| self.model().family.encode_char(c))
    }

    pub(super) fn bytes(&mut self, frame: &Frame, operands: &[Expr]) -> Option<Vec<u8>> {
        self.join(frame, operands, true)
    }

    /// The same for a text that a NUL will end.
    pub(super) fn text(&mut self, frame: &Frame, operands: &[Expr]) -> Option<Vec<u8>> {
        self.join(frame, operands, false)
    }

    fn join(&mut self, frame: &Frame, operands: &[Expr], allow_nul: bool) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut sound = true;
        for operand in operands {
            let (at, start) = (frame.at(operand.span), bytes.len());
            sound &= self.append(frame, operand, &mut bytes).is_some();
            if bytes.len() > limits::STRING_BYTES {
                return self.exceed_limit(at, format!("the string grows past {} bytes here", limits::STRING_BYTES));
            }
            if !allow_nul && bytes[start..].contains(&0) {
                let help = "remove it: the compiler ends every text with NUL itself";
                self.report(Code::NulInText.at(at, "this puts a NUL inside a text, which ends it early").help(help));
                sound = false;
            }
        }
        sound.then_some(bytes)
    }

    fn append(&mut self, frame: &Frame, operand: &Expr, bytes: &mut Vec<u8>) -> Option<()> {
        match &operand.kind {
            ExprKind::String => self.encode(frame, operand.span.inside(&frame.text), bytes)?,
            ExprKind::Hex => {
                let digits: Vec<u32> =
                    frame.text(operand.span).chars().filter_map(|digit| digit.to_digit(16)).collect();
                bytes.extend(digits.chunks_exact(2).map(|pair| (pair[0] * 16 + pair[1]) as u8));
            }
            ExprKind::StringName(name) => {
                if let Value::Bytes(string) = self.constant(frame, *name, true)? {
                    bytes.extend(string);
                }
            }
            ExprKind::StringCall(name, arguments) => {
                bytes.extend(self.string_call(frame, frame.at(operand.span), *name, arguments)?)
            }
            _ => bytes.push(self.byte(frame, operand)?),
        }
        Some(())
    }

    fn encode(&mut self, frame: &Frame, string: Span, bytes: &mut Vec<u8>) -> Option<()> {
        let mut faulty = Vec::new();
        for (span, c) in characters(frame, string).take(limits::STRING_BYTES + 1) {
            match self.code_of(c) {
                Some(code) => bytes.push(code),
                None if faulty.contains(&c) || self.stop.is_some() => {}
                None => {
                    faulty.push(c);
                    self.no_code(frame, span, c);
                }
            }
        }
        faulty.is_empty().then_some(())
    }

    fn no_code(&mut self, frame: &Frame, span: Span, c: char) {
        let (model, encoding) = (self.model(), self.sources[frame.file].encoding);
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
        let message = format!("the {model} has no code for `{c}` (U+{:04X})", u32::from(c));
        self.report(Code::NoCharacterCode.at(frame.at(span), message).help(help));
    }

    /// `'äö' = $84, $94`
    pub(super) fn codes_line(&mut self, frame: &Frame, line: &Line) -> Option<()> {
        self.well_formed(frame, line)?;
        if self.code_tables.chosen == 0 {
            self.report(
                Code::Misplaced
                    .at(frame.at(line.span), "these codes stand outside any code table")
                    .help("put `CodeTable: 1` above them"),
            );
            self.code_tables.choose(1);
        }
        let codes = self.bytes(frame, &line.operands).unwrap_or_default();
        let listed = characters(frame, line.head_span.inside(&frame.text)).take(limits::STRING_BYTES);
        let listed: Vec<char> = listed.map(|(_, c)| c).collect();
        self.charge(frame.at(line.span), listed.len())?;
        // After a fault the characters get some code all the same, so that their uses stay silent.
        let entries = listed.iter().zip(codes.iter().chain(std::iter::repeat(&b'?')));
        self.code_tables.codes.extend(entries.map(|(&c, &code)| ((self.code_tables.chosen, c), code)));
        if listed.len() != codes.len() && !(codes.is_empty() && self.findings.has_errors()) {
            let message = format!("{} cannot take {}", count(listed.len(), "character"), count(codes.len(), "code"));
            return self
                .fail(Code::ParameterCount.at(frame.at(line.span), message).help("give one code for each character"));
        }
        Some(())
    }
}

/// A string's characters, each letter composed with the accents that follow it.
fn characters(frame: &Frame, string: Span) -> impl Iterator<Item = (Span, char)> {
    let text = frame.text(string);
    let starts = text.char_indices().filter(|&(at, c)| at == 0 || !is_combining_mark(c)).map(|(at, _)| at);
    let ends = starts.clone().skip(1).chain([text.len()]);
    starts.zip(ends).flat_map(move |(start, end)| {
        let span = Span::new(string.start() + start, string.start() + end);
        text[start..end].nfc().map(move |c| (span, c))
    })
}
