use std::collections::BTreeMap;

use super::directory::{ENTRY_LEN, encode_slot};
use super::font;
use super::header::{CRC, CRC_AT, FINISHED, HEADER_LEN, MAGIC, MODEL_AT, VERSION};
use crate::word::word;
use crate::{BuildError, Content, Item, Placement, Program};

/// Items are sorted, so the order of a source's definitions does not change its image.
pub(crate) fn lay_out(program: &Program, capacity: usize) -> Result<(Vec<u8>, Vec<Placement>), BuildError> {
    let mut items: Vec<_> = program.stored_items().collect();
    items.sort_by_key(|item| item.slot);
    if let Some([_, second]) = items.windows(2).find(|pair| pair[0].slot == pair[1].slot) {
        return Err(BuildError::Unstorable(second.slot));
    }
    let contents = items.iter().map(|item| encode(program, item)).collect::<Result<Vec<_>, _>>()?;

    let data_start = HEADER_LEN + ENTRY_LEN * items.len();
    let mut data: Vec<u8> = Vec::new();
    let mut stored = BTreeMap::new();
    let mut placements = Vec::new();
    for (item, content) in items.iter().zip(&contents) {
        let &mut (owner, address) = stored.entry(content).or_insert_with(|| {
            data.extend(content);
            (item.slot, data_start + data.len() - content.len())
        });
        let shared_with = (owner != item.slot).then_some(owner);
        placements.push(Placement { slot: item.slot, address, len: content.len(), shared_with });
    }
    let used = data_start + data.len();
    if used > capacity {
        let owners = placements.iter().filter(|place| place.shared_with.is_none());
        return Err(BuildError::overflow(used, capacity, owners.map(|place| (place.slot, place.len))));
    }

    let mut image = [&MAGIC[..], &[FINISHED, VERSION], &[0; 4], &[program.model.id]].concat();
    // Lengths are stored as last addresses, so that 64 kB fits 16 bits.
    image.extend([word(used - 1), word(capacity - 1), word(items.len())].as_flattened());
    for place in &placements {
        let slot = encode_slot(place.slot).ok_or(BuildError::Unstorable(place.slot))?;
        image.extend([slot, word(place.address), word(place.len)].as_flattened());
    }
    image.extend(data);
    let crc = CRC.checksum(&image[MODEL_AT..]);
    image[CRC_AT..MODEL_AT].copy_from_slice(&crc.to_le_bytes());
    placements.sort_by_key(|place| place.address);
    Ok((image, placements))
}

fn encode(program: &Program, item: &Item) -> Result<Vec<u8>, BuildError> {
    match &item.content {
        Content::Macro(bytes) => Ok(bytes.clone()),
        Content::Font(glyphs) => Ok(font::encode(glyphs)),
        Content::Picture(bitmap) => program.model.packing.value.encode(bitmap).ok_or(BuildError::Unstorable(item.slot)),
    }
}
