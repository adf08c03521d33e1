//! The vendor's text format for fonts: a line with a code, then rows of `#` and `.`.

use std::fmt::Write;

use crate::{Bitmap, Font, FontError, Packing};

pub(crate) const CTRL_Z: u8 = 0x1A;

struct Draft<'a> {
    code: u8,
    line: usize,
    rows: Vec<&'a [u8]>,
}

/// Reads bytes, not text: the line that opens a glyph shows the character itself, whatever it is.
pub(crate) fn read_font(file: &[u8]) -> Result<Font, FontError> {
    let mut drafts: Vec<Draft> = Vec::new();
    for (line, text) in (1..).zip(lines(file)) {
        let text = skip_blanks(text);
        match (text.first(), drafts.last_mut()) {
            (None | Some(b';'), _) => {}
            (Some(&CTRL_Z), _) => break,
            (Some(b'0'..=b'9'), _) => {
                let code = leading_code(text).ok_or(FontError::CodeTooLarge { line })?;
                if drafts.iter().any(|draft| draft.code == code) {
                    return Err(FontError::Duplicate { code, line });
                }
                drafts.push(Draft { code, line, rows: Vec::new() });
            }
            // Codes 10 and 13 show themselves as a line break, which leaves their closing quote.
            (Some(b'\''), Some(draft)) if draft.rows.is_empty() => {}
            (Some(b'#' | b'.'), Some(draft)) => draft.add_row(text, line)?,
            _ => return Err(FontError::Stray { line }),
        }
    }
    let height = drafts.first().map_or(0, |draft| draft.rows.len());
    let glyphs = drafts.iter().map(|draft| Ok((draft.code, draft.finish(height)?)));
    Font::new(glyphs.collect::<Result<_, _>>()?).ok_or(FontError::Empty)
}

impl<'a> Draft<'a> {
    fn add_row(&mut self, text: &'a [u8], line: usize) -> Result<(), FontError> {
        let (row, rest) = text.split_at(text.iter().take_while(|byte| b"#.".contains(byte)).count());
        if !matches!(skip_blanks(rest).first(), None | Some(&(b';' | CTRL_Z))) {
            return Err(FontError::Stray { line });
        }
        if let Some(first) = self.rows.first().filter(|first| first.len() != row.len()) {
            return Err(FontError::RaggedRow { line, found: row.len(), expected: first.len() });
        }
        if row.len() > Packing::MAX_SIDE || self.rows.len() == Packing::MAX_SIDE {
            return Err(FontError::GlyphSize { line: self.line });
        }
        self.rows.push(row);
        Ok(())
    }

    fn finish(&self, height: usize) -> Result<Bitmap, FontError> {
        let width = self.rows.first().ok_or(FontError::GlyphSize { line: self.line })?.len();
        if self.rows.len() != height {
            return Err(FontError::UnevenHeight { line: self.line, found: self.rows.len(), expected: height });
        }
        Ok(Bitmap::from_fn(width, height, |x, y| self.rows[y][x] == b'#'))
    }
}

/// Splits at CRLF, LF or CR.
pub(crate) fn lines(file: &[u8]) -> impl Iterator<Item = &[u8]> {
    let at_line_feeds = file.split(|&byte| byte == b'\n');
    at_line_feeds.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
}

/// Blanks include the no-break space of UTF-8 (`C2 A0`), Windows (`A0`) and DOS (`FF`).
fn skip_blanks(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| b" \t\x0b\x0c\xc2\xa0\xff".contains(byte)).count()..]
}

fn leading_code(text: &[u8]) -> Option<u8> {
    let mut digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.try_fold(0u8, |code, digit| code.checked_mul(10)?.checked_add(digit - b'0'))
}

impl Font {
    /// Reads one of the texts of `kitcomp-fonts`.
    pub(crate) fn ours(text: &str) -> Self {
        read_font(text.as_bytes()).expect("the built-in fonts are tested")
    }

    /// The text of a `.fxt` file.
    pub fn to_fxt(&self) -> String {
        let mut text = format!("; {} pixels high, up to {} wide\n", self.height(), self.max_width());
        for (code, glyph) in self.glyphs() {
            let shown = if code.is_ascii_graphic() { format!("  '{}'", char::from(code)) } else { String::new() };
            let _ = write!(text, "\n{code}  ${code:02X}{shown}\n{glyph}");
        }
        text
    }
}
