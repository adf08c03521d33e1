//! The image: fixed tables of addresses, the items in source order, and a closing CRC.

use kitcomp_bitmap::{Bitmap, Packing};
use kitcomp_device::MacroKind::{BrownOut, Menu, Normal, Port, PowerOn, Reset, Touch, Watchdog};
use kitcomp_device::Model;

use super::{Checksums, font};
use crate::word::{word, word_at};
use crate::{BuildError, Content, Image, Item, Placement, Program, ReadError, Slot};

const DATA_START: usize = 0xE30;
const CRC_LEN: usize = 2;
const UNUSED: usize = 0xFFFF;

pub(super) static CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);

/// Where the tables hold a slot's address. A macro's length follows it.
fn table_entry(slot: Slot) -> Option<usize> {
    let at = |table: usize, stride: usize, index: u8| Some(table + stride * usize::from(index));
    match slot {
        Slot::Font(number @ 1..=15) => at(0x000, 2, number),
        Slot::Picture(number) => at(0x020, 2, number),
        Slot::Macro(PowerOn, _) => at(0x220, 4, 0),
        Slot::Macro(Reset, _) => at(0x220, 4, 1),
        Slot::Macro(Watchdog, _) => at(0x220, 4, 2),
        Slot::Macro(BrownOut, _) => at(0x220, 4, 3),
        Slot::Macro(Normal, number) => at(0x230, 4, number),
        Slot::Macro(Touch, number) => at(0x630, 4, number),
        Slot::Macro(Menu, number) => at(0xA30, 4, number),
        Slot::Font(_) | Slot::Macro(Port, _) => None,
    }
}

fn all_slots() -> impl Iterator<Item = Slot> {
    let numbered =
        |n| [Slot::Font(n), Slot::Picture(n), Slot::Macro(Normal, n), Slot::Macro(Touch, n), Slot::Macro(Menu, n)];
    (0..=255).flat_map(numbered).chain([PowerOn, Reset, Watchdog, BrownOut].map(|kind| Slot::Macro(kind, 0)))
}

pub(crate) fn lay_out(program: &Program, capacity: usize) -> Result<(Vec<u8>, Vec<Placement>), BuildError> {
    let mut image = vec![0xFF; DATA_START];
    let mut placements: Vec<Placement> = Vec::new();
    let mut last_picture = None;
    for &Item { slot, ref content } in program.stored_items() {
        let is_second = placements.iter().any(|place| place.slot == slot);
        if is_second {
            // A unit is assumed to find a button's second picture behind the first, so no table names it.
            let (Some(up), Some(place), Content::Picture(down)) = (last_picture.take(), placements.last_mut(), content)
            else {
                return Err(BuildError::Unstorable(slot));
            };
            let bytes = Packing::Blh.encode(down).filter(|_| place.slot == slot && have_one_size(up, down));
            image.extend(bytes.ok_or(BuildError::Unstorable(slot))?);
            place.len = image.len() - place.address;
            continue;
        }
        last_picture = if let Content::Picture(bitmap) = content { Some(bitmap) } else { None };
        let entry = table_entry(slot).ok_or(BuildError::Unstorable(slot))?;
        let address = image.len();
        image[entry..entry + 2].copy_from_slice(&word(address));
        match content {
            Content::Macro(bytes) => {
                image[entry + 2..entry + 4].copy_from_slice(&word(bytes.len()));
                image.extend(bytes);
            }
            Content::Font(glyphs) => image.extend(font::encode(glyphs)),
            Content::Picture(bitmap) => image.extend(Packing::Blh.encode(bitmap).ok_or(BuildError::Unstorable(slot))?),
        }
        placements.push(Placement { slot, address, len: image.len() - address, shared_with: None });
    }
    let crc_at = image.len();
    if crc_at + CRC_LEN > capacity {
        let sizes = placements.iter().map(|place| (place.slot, place.len));
        return Err(BuildError::overflow(crc_at + CRC_LEN, capacity, sizes));
    }
    image[..2].copy_from_slice(&word(crc_at));
    image.extend(CRC.checksum(&image).to_le_bytes());
    Ok((image, placements))
}

/// The CRC that an EEPROM's bytes have and the one that they end with, as a unit reports them.
pub fn checksums_of(eeprom: &[u8]) -> Option<Checksums> {
    let crc_at = word_at(eeprom, 0)?;
    let reference = word_at(eeprom, crc_at)? as u16;
    Some(Checksums { computed: CRC.checksum(&eeprom[..crc_at]), reference, used: (crc_at + CRC_LEN) as u32 })
}

/// The CRC that an image ends with.
pub fn closing_crc(image: &Image) -> Option<u16> {
    image.used.last_chunk().copied().map(u16::from_le_bytes)
}

pub(crate) fn read(eeprom: &[u8]) -> Result<Image, ReadError> {
    let sums = checksums_of(eeprom).ok_or(ReadError::CutShort)?;
    let used = &eeprom[..sums.used as usize];
    if sums.computed != sums.reference || used.len() < DATA_START + CRC_LEN {
        return Err(ReadError::damaged("its closing checksum does not match"));
    }
    let data = &used[..used.len() - CRC_LEN];
    let mut found = Vec::new();
    for (slot, entry) in all_slots().filter_map(|slot| Some((slot, table_entry(slot)?))) {
        if let Some(address) = word_at(data, entry).filter(|&address| address != UNUSED) {
            let item = decode(slot, data, entry, address);
            let (content, len) = item.ok_or_else(|| ReadError::damaged(format_args!("{slot} cannot be read")))?;
            found.push((Placement { slot, address, len, shared_with: None }, Item { slot, content }));
        }
    }
    found.sort_by_key(|(place, _)| (place.address, place.len));
    let ends: Vec<_> = found.iter().skip(1).map(|(place, _)| place.address).chain([data.len()]).collect();
    let (mut placements, mut items) = (Vec::new(), Vec::new());
    for ((mut place, item), end) in found.into_iter().zip(ends) {
        let pressed = data.get(place.address + place.len..end).and_then(|gap| pressed_picture(&item, gap));
        place.len *= 1 + usize::from(pressed.is_some());
        placements.push(place);
        items.extend([item].into_iter().chain(pressed));
    }
    let program = Program { items, ..Program::empty(Model::EDIP240) };
    let capacity = program.model.eeprom.map(|size| size.value.max(used.len()));
    Ok(Image { program, used: used.to_vec(), capacity, placements })
}

fn decode(slot: Slot, data: &[u8], entry: usize, address: usize) -> Option<(Content, usize)> {
    let bytes = data.get(address..)?;
    match slot {
        Slot::Macro(..) => {
            let len = word_at(data, entry + 2)?;
            Some((Content::Macro(bytes.get(..len)?.to_vec()), len))
        }
        Slot::Font(_) => font::decode(bytes).map(|(font, len)| (Content::Font(font), len)),
        Slot::Picture(_) => Some((Content::Picture(Packing::Blh.decode(bytes)?), Packing::Blh.encoded_len(bytes)?)),
    }
}

/// A button's second picture, if the bytes between `first` and the next item are one.
fn pressed_picture(first: &Item, gap: &[u8]) -> Option<Item> {
    let Content::Picture(up) = &first.content else {
        return None;
    };
    let down = Packing::Blh.decode(gap).filter(|down| have_one_size(up, down))?;
    Some(Item { slot: first.slot, content: Content::Picture(down) })
}

fn have_one_size(a: &Bitmap, b: &Bitmap) -> bool {
    (a.width(), a.height()) == (b.width(), b.height())
}
