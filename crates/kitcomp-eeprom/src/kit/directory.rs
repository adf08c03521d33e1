use kitcomp_device::MacroKind;

use crate::Slot;

pub(super) const ENTRY_LEN: usize = 6;

/// The letter of each kind of item, with the slots that it stands for.
fn kinds(number: u8) -> [(u8, Slot); 5] {
    let [normal, touch, port] =
        [MacroKind::Normal, MacroKind::Touch, MacroKind::Port].map(|kind| Slot::Macro(kind, number));
    [(b'N', normal), (b'T', touch), (b'P', port), (b'F', Slot::Font(number)), (b'B', Slot::Picture(number))]
}

/// A directory entry's first two bytes.
pub(super) fn encode_slot(slot: Slot) -> Option<[u8; 2]> {
    let number = slot.number()?;
    kinds(number).into_iter().find(|&(_, known)| known == slot).map(|(letter, _)| [letter, number])
}

pub(super) fn decode_slot(letter: u8, number: u8) -> Option<Slot> {
    kinds(number).into_iter().find(|&(known, _)| known == letter).map(|(_, slot)| slot)
}
