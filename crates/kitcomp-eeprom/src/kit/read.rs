use kitcomp_device::Model;

use super::directory::{ENTRY_LEN, decode_slot};
use super::font;
use super::header::{
    CAPACITY_AT, COUNT_AT, CRC, CRC_AT, HEADER_LEN, MODEL_AT, Occupant, USED_AT, VERSION, VERSION_AT, model_of,
};
use crate::word::word_at;
use crate::{Content, Image, Item, Placement, Program, ReadError, Slot};

pub(crate) fn read(file: &[u8]) -> Result<Image, ReadError> {
    let header = match Occupant::of(file) {
        Occupant::Blank => return Err(ReadError::Blank),
        Occupant::Foreign => return Err(ReadError::Foreign),
        Occupant::Ours { .. } if file.len() < HEADER_LEN => return Err(ReadError::CutShort),
        Occupant::Ours { finished: false } => return Err(ReadError::Unfinished),
        Occupant::Ours { finished: true } => &file[..HEADER_LEN],
    };
    if header[VERSION_AT] != VERSION {
        return Err(ReadError::Version(header[VERSION_AT]));
    }
    let field = |at| word_at(header, at).ok_or(ReadError::CutShort);
    let (used, capacity, count) = (field(USED_AT)? + 1, field(CAPACITY_AT)? + 1, field(COUNT_AT)?);
    let used = file.get(..used).ok_or(ReadError::CutShort)?;
    if used.get(MODEL_AT..).is_none_or(|covered| CRC.checksum(covered).to_le_bytes() != header[CRC_AT..MODEL_AT]) {
        return Err(ReadError::damaged("its checksum does not match"));
    }
    let model = model_of(header).ok_or_else(|| ReadError::damaged("it names no known model"))?;
    let directory = used.get(HEADER_LEN..HEADER_LEN + count * ENTRY_LEN).filter(|_| used.len() <= capacity);
    let directory = directory.ok_or_else(|| ReadError::damaged("its lengths do not add up"))?;

    let mut program = Program::empty(model);
    let mut placements: Vec<Placement> = Vec::new();
    for entry in directory.chunks(ENTRY_LEN) {
        let ascends = |slot: &Slot| placements.last().is_none_or(|last| last.slot < *slot);
        let slot = decode_slot(entry[0], entry[1]).filter(ascends);
        let (Some(slot), Some(address), Some(len)) = (slot, word_at(entry, 2), word_at(entry, 4)) else {
            return Err(ReadError::damaged("its directory makes no sense"));
        };
        let content = used.get(address..address + len).and_then(|bytes| decode(model, slot, bytes));
        let content = content.ok_or_else(|| ReadError::damaged(format_args!("{slot} cannot be read")))?;
        let shared_with = placements.iter().find(|place| place.address == address).map(|place| place.slot);
        program.items.push(Item { slot, content });
        placements.push(Placement { slot, address, len, shared_with });
    }
    placements.sort_by_key(|place| place.address);
    Ok(Image { program, used: used.to_vec(), capacity: Some(capacity), placements })
}

fn decode(model: &Model, slot: Slot, bytes: &[u8]) -> Option<Content> {
    match slot {
        Slot::Macro(..) => Some(Content::Macro(bytes.to_vec())),
        Slot::Font(_) => font::decode(bytes).map(Content::Font),
        Slot::Picture(_) => model.packing.value.decode(bytes).map(Content::Picture),
    }
}
