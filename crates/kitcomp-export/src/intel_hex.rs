//! Intel HEX, as EEPROM programmers take and save it.

use ihex::Record;
use kitcomp_eeprom::Image;
use miette::Diagnostic;
use thiserror::Error;

const RECORD_LEN: usize = 16;
const DOS_END: char = '\x1a';

pub fn encode(bytes: &[u8]) -> String {
    let mut records = Vec::new();
    for (segment, bytes) in (0..).zip(bytes.chunks(0x1_0000)) {
        records.extend((segment > 0).then_some(Record::ExtendedLinearAddress(segment)));
        let offsets = (0..=u16::MAX).step_by(RECORD_LEN);
        records.extend(
            offsets.zip(bytes.chunks(RECORD_LEN)).map(|(offset, data)| Record::Data { offset, value: data.to_vec() }),
        );
    }
    records.push(Record::EndOfFile);
    ihex::create_object_file_representation(&records).expect("the records are short, and end once")
}

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
#[diagnostic(help("copy the file again, or export it again from its source"))]
#[non_exhaustive]
pub enum HexError {
    #[error("line {line} is no sound Intel HEX record: {reason}")]
    BadRecord { line: usize, reason: String },
    #[error("line {line} has data beyond 64 kB, which no display's EEPROM has")]
    TooFar { line: usize },
    #[error("it is cut short: its closing record is missing")]
    CutShort,
}

/// Whether a file starts as Intel HEX does. No source or image starts with a colon.
pub fn is_hex(file: &[u8]) -> bool {
    records_of(file).trim_ascii_start().starts_with(b":")
}

/// The bytes from address 0 on. Programmers leave blank ones out, so gaps are `FF`.
pub fn decode(file: &[u8]) -> Result<Vec<u8>, HexError> {
    let (mut bytes, mut base) = (Vec::new(), 0);
    let text = String::from_utf8_lossy(records_of(file)).replace("\r\n", "\n");
    for (line, record) in (1..).zip(text.split(['\r', '\n'])) {
        let record = record.trim_matches(|c: char| c.is_whitespace() || c == DOS_END);
        if record.is_empty() {
            continue;
        }
        match record
            .parse()
            .map_err(|error: ihex::ReaderError| HexError::BadRecord { line, reason: error.to_string() })?
        {
            Record::Data { offset, value } => {
                let start = base + u64::from(offset);
                if start + value.len() as u64 > *Image::CAPACITIES.end() as u64 {
                    return Err(HexError::TooFar { line });
                }
                let range = start as usize..start as usize + value.len();
                bytes.resize(bytes.len().max(range.end), 0xFF);
                bytes[range].copy_from_slice(&value);
            }
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => base = u64::from(upper) << 16,
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
            Record::EndOfFile => return Ok(bytes),
        }
    }
    Err(HexError::CutShort)
}

/// An editor may have put a byte-order mark first.
fn records_of(file: &[u8]) -> &[u8] {
    file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_blank_however_the_file_was_saved() {
        for file in [
            ":0100000041BE\n:010003004aB2\n:00000001FF",
            "\u{feff}:0100000041BE \r\n\r\n:010003004AB2\r:00000001FF\x1a",
        ] {
            assert!(is_hex(file.as_bytes()));
            assert_eq!(decode(file.as_bytes()), Ok(b"A\xff\xffJ".to_vec()));
        }
    }

    #[test]
    fn damage_is_named_by_its_line() {
        assert!(matches!(decode(b":0100000041BE\r\n:0100000041BF"), Err(HexError::BadRecord { line: 2, .. })));
        assert!(matches!(decode(":01ü0000041BE".as_bytes()), Err(HexError::BadRecord { line: 1, .. })));
        assert_eq!(decode(b":020000040001F9\n:0100000041BE"), Err(HexError::TooFar { line: 2 }));
        assert_eq!(decode(b":0100000041BE"), Err(HexError::CutShort));
    }
}
