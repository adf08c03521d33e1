use crc::{CRC_32_ISO_HDLC, Crc};
use kitcomp_device::{Family, Model};

use crate::word::word_at;

pub const MAGIC: [u8; 4] = *b"KCMP";
pub const VERSION: u8 = 1;

/// The address of the byte that says whether a burn finished.
pub const STATE_AT: usize = 4;
/// Any other state means unfinished.
pub const FINISHED: u8 = 0xA5;
/// The same as a blank byte, so that no half-written header can read as finished.
pub const UNFINISHED: u8 = 0xFF;

pub(super) const VERSION_AT: usize = 5;
pub(super) const CRC_AT: usize = 6;
/// The CRC covers everything from here on.
pub(super) const MODEL_AT: usize = 10;
pub(super) const USED_AT: usize = 11;
pub(super) const CAPACITY_AT: usize = 13;
pub(super) const COUNT_AT: usize = 15;
pub const HEADER_LEN: usize = 17;

pub(super) static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// What an EEPROM holds, judged by its first [`HEADER_LEN`] bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occupant {
    Blank,
    Ours { finished: bool },
    Foreign,
}

impl Occupant {
    pub fn of(eeprom: &[u8]) -> Self {
        let header = &eeprom[..eeprom.len().min(HEADER_LEN)];
        let matching = header.iter().zip(MAGIC).take_while(|&(&found, magic)| found == magic).count();
        match (matching, header[matching..].iter().all(|&byte| byte == 0xFF)) {
            (4, _) => Self::Ours { finished: header.get(STATE_AT) == Some(&FINISHED) },
            (0, true) if !header.is_empty() => Self::Blank,
            // A first burn that was cut within the magic number.
            (1.., true) => Self::Ours { finished: false },
            _ => Self::Foreign,
        }
    }
}

/// The model that a header of ours names, if it is one that we know.
pub fn model_of(header: &[u8]) -> Option<&'static Model> {
    let is_readable = header.starts_with(&MAGIC) && header.get(VERSION_AT) == Some(&VERSION);
    Model::by_id(*header.get(MODEL_AT)?).filter(|model| is_readable && model.family == Family::Kit)
}

/// The size of the EEPROM that a header of ours was made for.
pub fn capacity_of(header: &[u8]) -> Option<usize> {
    model_of(header).and(word_at(header, CAPACITY_AT)).map(|last_address| last_address + 1)
}
