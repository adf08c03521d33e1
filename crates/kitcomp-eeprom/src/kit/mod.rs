//! The KIT image. The vendor's is unpublished, so this one is ours; `docs/images.md` has the layout.

mod font;
mod read;
mod write;

use crc::{CRC_32_ISO_HDLC, Crc};
use kitcomp_device::MacroKind;

pub(crate) use read::read;
pub(crate) use write::lay_out;

use crate::Slot;

pub const MAGIC: [u8; 4] = *b"KCMP";
pub const VERSION: u8 = 1;

/// The address of the byte that says whether a burn finished.
pub const STATE_AT: usize = 4;
/// Any other state means unfinished.
pub const FINISHED: u8 = 0xA5;
/// The same as a blank byte, so that no half-written header can read as finished.
pub const UNFINISHED: u8 = 0xFF;

const VERSION_AT: usize = 5;
const CRC_AT: usize = 6;
/// The CRC covers everything from here on.
const MODEL_AT: usize = 10;
const USED_AT: usize = 11;
const CAPACITY_AT: usize = 13;
const COUNT_AT: usize = 15;
pub const HEADER_LEN: usize = 17;
const ENTRY_LEN: usize = 6;

static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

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

/// A directory entry's first two bytes.
fn encode_slot(slot: Slot) -> Option<[u8; 2]> {
    match slot {
        Slot::Macro(MacroKind::Normal, number) => Some([b'N', number]),
        Slot::Macro(MacroKind::Touch, number) => Some([b'T', number]),
        Slot::Macro(MacroKind::Port, number) => Some([b'P', number]),
        Slot::Macro(..) => None,
        Slot::Font(number) => Some([b'F', number]),
        Slot::Picture(number) => Some([b'B', number]),
    }
}

fn decode_slot(kind: u8, number: u8) -> Option<Slot> {
    match kind {
        b'N' => Some(Slot::Macro(MacroKind::Normal, number)),
        b'T' => Some(Slot::Macro(MacroKind::Touch, number)),
        b'P' => Some(Slot::Macro(MacroKind::Port, number)),
        b'F' => Some(Slot::Font(number)),
        b'B' => Some(Slot::Picture(number)),
        _ => None,
    }
}
