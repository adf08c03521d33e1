use kitcomp_device::MacroKind;

use crate::Slot;

pub(super) const ENTRY_LEN: usize = 6;

/// A directory entry's first two bytes.
pub(super) fn encode_slot(slot: Slot) -> Option<[u8; 2]> {
    match slot {
        Slot::Macro(MacroKind::Normal, number) => Some([b'N', number]),
        Slot::Macro(MacroKind::Touch, number) => Some([b'T', number]),
        Slot::Macro(MacroKind::Port, number) => Some([b'P', number]),
        Slot::Macro(..) => None,
        Slot::Font(number) => Some([b'F', number]),
        Slot::Picture(number) => Some([b'B', number]),
    }
}

pub(super) fn decode_slot(kind: u8, number: u8) -> Option<Slot> {
    match kind {
        b'N' => Some(Slot::Macro(MacroKind::Normal, number)),
        b'T' => Some(Slot::Macro(MacroKind::Touch, number)),
        b'P' => Some(Slot::Macro(MacroKind::Port, number)),
        b'F' => Some(Slot::Font(number)),
        b'B' => Some(Slot::Picture(number)),
        _ => None,
    }
}
