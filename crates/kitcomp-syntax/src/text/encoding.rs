use std::fmt;
use std::str::FromStr;

use oem_cp::code_table::{DECODING_TABLE_CP437, DECODING_TABLE_CP850, ENCODING_TABLE_CP437, ENCODING_TABLE_CP850};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
    Cp437,
    Cp850,
}

impl Encoding {
    /// Whether this is an old code page of one byte a character. A file cannot declare one, so it was guessed or given.
    pub fn is_legacy(self) -> bool {
        matches!(self, Self::Windows1252 | Self::Cp437 | Self::Cp850)
    }

    pub(super) fn unit_len(self) -> usize {
        if matches!(self, Self::Utf16Le | Self::Utf16Be) { 2 } else { 1 }
    }

    pub(super) fn strip_mark(file: &[u8]) -> (Option<Self>, &[u8]) {
        match file {
            [0xEF, 0xBB, 0xBF, body @ ..] => (Some(Self::Utf8), body),
            // This is the mark of UTF-32, which is reported as such.
            [0xFF, 0xFE, 0, 0, ..] => (None, file),
            [0xFF, 0xFE, body @ ..] => (Some(Self::Utf16Le), body),
            [0xFE, 0xFF, body @ ..] => (Some(Self::Utf16Be), body),
            _ => (None, file),
        }
    }

    /// Invalid bytes become U+FFFD: harmless in a comment, and an error anywhere else.
    pub(super) fn decode(self, bytes: &[u8]) -> String {
        let standard = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Cp437 => {
                return oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP437);
            }
            Self::Cp850 => {
                return oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP850);
            }
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Windows1252 => encoding_rs::WINDOWS_1252,
        };
        standard.decode_without_bom_handling(bytes).0.into_owned()
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Windows1252 => encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
            Self::Cp437 => oem_cp::encode_string_lossy(text, &ENCODING_TABLE_CP437),
            Self::Cp850 => oem_cp::encode_string_lossy(text, &ENCODING_TABLE_CP850),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "utf-8",
            Self::Utf16Le => "utf-16le",
            Self::Utf16Be => "utf-16be",
            Self::Windows1252 => "windows-1252",
            Self::Cp437 => "cp437",
            Self::Cp850 => "cp850",
        })
    }
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "utf8" => Ok(Self::Utf8),
            "utf16" | "utf16le" => Ok(Self::Utf16Le),
            "utf16be" => Ok(Self::Utf16Be),
            "windows1252" | "cp1252" | "1252" | "ansi" | "latin1" | "iso88591" => Ok(Self::Windows1252),
            "cp437" | "437" | "ibm437" | "dos" => Ok(Self::Cp437),
            "cp850" | "850" | "ibm850" => Ok(Self::Cp850),
            _ => Err("the encodings are cp437, cp850, windows-1252, utf-8, utf-16le and utf-16be"),
        }
    }
}
