use miette::Diagnostic;
use thiserror::Error;

/// A file that is something other than plain text.
#[derive(Clone, Copy, Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum NotText {
    #[error("this is {0}, not plain text")]
    #[diagnostic(help("open it in the program that made it, and save it as plain text in UTF-8"))]
    Document(&'static str),
    #[error("this is {0}, not a source")]
    #[diagnostic(help("check the file's name; `kitcomp inspect` reads images, and `Picture:` takes pictures"))]
    Binary(&'static str),
}

const SIGNATURES: [(&[u8], NotText); 10] = [
    (b"{\\rtf", NotText::Document("an RTF document")),
    (b"\xD0\xCF\x11\xE0", NotText::Document("a Word document")),
    (b"PK\x03\x04", NotText::Document("a Word document or another ZIP archive")),
    (b"\x31\xBE\0\0", NotText::Document("a Write or Word for DOS document")),
    (b"%PDF", NotText::Document("a PDF document")),
    (b"\xFF\xFE\0\0", NotText::Document("UTF-32")),
    (b"\0\0\xFE\xFF", NotText::Document("UTF-32")),
    (b"\x89PNG", NotText::Binary("a PNG picture")),
    (b"KCMP\xA5", NotText::Binary("an EEPROM image")),
    (b"#MS0;#DL#TE", NotText::Binary("an EEPROM image")),
];

impl NotText {
    /// Looks for a signature in `file`, and for more control bytes in `content` than text has.
    pub(super) fn check(file: &[u8], content: &[u8]) -> Result<(), Self> {
        if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| file.starts_with(signature)) {
            return Err(*kind);
        }
        let sample = &content[..content.len().min(1024)];
        let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26 | 28..=31)).count();
        if controls >= 4 && controls * 16 > sample.len() { Err(Self::Binary("a binary file")) } else { Ok(()) }
    }
}
