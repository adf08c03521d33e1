//! The codes that a display has for characters.

use crate::Family;

/// Codes 128 to 158: code page 437, but for `ß`.
const KIT_UPPER: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥ß";

/// Codes 128 to 159 of Windows-1252; the rest of it is Latin-1. NUL marks a gap.
const WINDOWS_UPPER: &str = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

impl Family {
    pub fn encode_char(self, c: char) -> Option<u8> {
        match (self, c) {
            (_, '\0'..='\x7f') | (Self::Edip, '\u{a0}'..='\u{ff}') => u8::try_from(c).ok(),
            // Word processors put these in place of spaces, unseen.
            (_, '\u{a0}' | '\u{202f}') => Some(b' '),
            _ => (128..).zip(self.upper()).find(|&(_, known)| known == c).map(|(code, _)| code),
        }
    }

    /// The visible character, or space, that has this code.
    pub fn decode_char(self, code: u8) -> Option<char> {
        match (self, code) {
            (_, b' '..=b'~') | (Self::Edip, 0xA1..=0xAC | 0xAE..) => Some(code.into()),
            _ => self.upper().nth(usize::from(code).checked_sub(128)?).filter(|&c| c != '\0'),
        }
    }

    /// Writes bytes as a source would, such as `"Temp", 13, 10`.
    pub fn quote(self, bytes: &[u8]) -> String {
        Self::quote_with(bytes, |code| self.decode_char(code))
    }

    /// The same where the codes mean other characters, as after a `CodeTable:`.
    pub fn quote_with(bytes: &[u8], character: impl Fn(u8) -> Option<char>) -> String {
        let quotable = |&code: &u8| character(code).filter(|&c| c != '"');
        let pieces = bytes.chunk_by(|a, b| quotable(a).is_some() && quotable(b).is_some()).map(|run| {
            match run.iter().map(quotable).collect::<Option<String>>() {
                Some(text) => format!("\"{text}\""),
                None => run[0].to_string(),
            }
        });
        if bytes.is_empty() { "\"\"".to_owned() } else { pieces.collect::<Vec<_>>().join(", ") }
    }

    fn upper(self) -> std::str::Chars<'static> {
        if self == Self::Edip { WINDOWS_UPPER } else { KIT_UPPER }.chars()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_have_the_codes_of_their_family() {
        assert_eq!(['ü', 'Ä', '¥', 'ß'].map(|c| Family::Kit.encode_char(c)), [129, 142, 157, 158].map(Some));
        assert_eq!(['ü', '€', 'Ÿ', '°'].map(|c| Family::Edip.encode_char(c)), [0xFC, 0x80, 0x9F, 0xB0].map(Some));
        assert_eq!((Family::Kit.encode_char('°'), Family::Edip.encode_char('Ω')), (None, None));
    }

    #[test]
    fn what_cannot_stand_in_quotes_becomes_a_number() {
        assert_eq!(Family::Kit.quote(b"a\x81\"\r\xffz"), r#""aü", 34, 13, 255, "z""#);
    }
}
