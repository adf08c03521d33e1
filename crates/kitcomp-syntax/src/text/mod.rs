//! Decoding a file's bytes to text, in whichever encoding it was saved.

mod code_page;
mod detect;
mod encoding;
mod not_text;
mod plausibility;

use std::borrow::Cow;

pub use code_page::CodePage;
pub use detect::Doubt;
pub use encoding::Encoding;
pub use not_text::NotText;

/// A decoded file, with all that is needed to write it back the same way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceText {
    pub text: String,
    pub encoding: Encoding,
    /// Other encodings that are about as likely, and read a string differently.
    pub doubts: Vec<Doubt>,
    /// Ctrl-Z, which ends a DOS file, and whatever follows it.
    pub trailer: Vec<u8>,
    has_mark: bool,
}

impl SourceText {
    /// A byte-order mark decides the encoding; failing that `forced` does, and failing that the content.
    pub fn decode(file: &[u8], forced: Option<Encoding>) -> Result<Self, NotText> {
        let (marked, body) = Encoding::strip_mark(file);
        let known = marked.or_else(|| detect::unmarked_utf16(body)).or(forced);
        let unit = known.map_or(1, Encoding::unit_len);
        let ctrl_z = known.unwrap_or(Encoding::Utf8).encode("\x1a");
        let end = memchr::memmem::find_iter(body, &ctrl_z).find(|at| at % unit == 0).unwrap_or(body.len());
        let (content, trailer) = body.split_at(end);
        if unit == 1 {
            NotText::check(body, content)?;
        }
        let (encoding, doubts) =
            known.map_or_else(|| detect::guess(content, !trailer.is_empty()), |known| (known, Vec::new()));
        Ok(Self {
            text: encoding.decode(content),
            encoding,
            doubts,
            trailer: trailer.to_vec(),
            has_mark: marked.is_some(),
        })
    }

    /// The file that holds `text` in place of this one's.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mark = if self.has_mark { self.encoding.encode("\u{feff}") } else { Vec::new() };
        [mark, self.encoding.encode(text), self.trailer.clone()].concat()
    }

    /// The same file in UTF-8. It starts with a byte-order mark, which outranks an `--encoding` or an editor's
    /// setting that was chosen for the old file.
    pub fn to_utf8(&self) -> String {
        // What a DOS editor left behind the Ctrl-Z may be any bytes, and code page 437 has a character for each.
        let is_garbage = self.encoding == Encoding::Utf8 && str::from_utf8(&self.trailer).is_err();
        let trailer = if is_garbage { Encoding::Cp437 } else { self.encoding }.decode(&self.trailer);
        format!("\u{feff}{}{trailer}", self.text)
    }
}

/// Converts UTF-16 to UTF-8 and removes a byte-order mark, for files that are parsed as bytes, such as fonts.
pub fn narrow(file: &[u8]) -> Result<Cow<'_, [u8]>, NotText> {
    let (marked, body) = Encoding::strip_mark(file);
    match marked.or_else(|| detect::unmarked_utf16(body)) {
        Some(Encoding::Utf8) | None => NotText::check(body, &[]).map(|()| Cow::Borrowed(body)),
        Some(wide) => Ok(Cow::Owned(wide.decode(body).into_bytes())),
    }
}
