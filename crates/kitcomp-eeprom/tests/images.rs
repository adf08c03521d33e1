use std::collections::BTreeMap;

use kitcomp_bitmap::{Bitmap, Builtin, Font, Packing};
use kitcomp_device::MacroKind::{Normal, Touch};
use kitcomp_device::Model;
use kitcomp_eeprom::kit::Occupant;
use kitcomp_eeprom::{BuildError, Content, Image, Item, Program, ReadError, Slot};
use proptest::prelude::*;

fn program(model: &'static Model, items: impl IntoIterator<Item = (Slot, Content)>) -> Program {
    Program {
        items: items.into_iter().map(|(slot, content)| Item { slot, content }).collect(),
        ..Program::empty(model)
    }
}

fn clear() -> Content {
    Content::Macro(b"\x1bDL".to_vec())
}

/// The worked example of `docs/internals/image-formats.md`. Its CRC is from Python's `zlib.crc32`.
const VERSION_1: &[u8] =
    b"KCMP\xa5\x01\xf6\xe1\x89\x9a\x01\x1f\x00\xff\x3f\x02\x00N\x00\x1d\x00\x03\x00T\x07\x1d\x00\x03\x00\x1bDL";

#[test]
fn the_kit_image_is_as_documented_and_stores_equal_contents_once() {
    let items = [(Slot::Macro(Touch, 7), clear()), (Slot::Macro(Normal, 0), clear())];
    let file = Image::build(program(Model::DEFAULT, items), None).unwrap().to_eep();
    assert_eq!(file, [VERSION_1, &[0xFF; 16384 - 32]].concat());
}

#[test]
fn the_built_in_fonts_take_under_5000_bytes() {
    let fonts = (1..).zip(Builtin::ALL).map(|(number, font)| (Slot::Font(number), Content::Font(font.font().clone())));
    assert!(Image::build(program(Model::DEFAULT, fonts), None).unwrap().used.len() < 5000);
}

#[test]
fn an_image_may_fill_the_eeprom_to_its_last_byte() {
    let build = |len| {
        Image::build(program(Model::DEFAULT, [(Slot::Macro(Normal, 1), Content::Macro(vec![0; len]))]), Some(65536))
    };
    let full = build(65536 - 17 - 6).unwrap();
    assert_eq!(Image::read(&full.to_eep()), Ok(full));
    let largest = vec![(Slot::Macro(Normal, 1), 65514)];
    assert_eq!(build(65514), Err(BuildError::Overflow { needed: 65537, capacity: 65536, largest }));
}

#[test]
fn the_first_bytes_tell_whose_eeprom_it_is() {
    let padded = |start: &[u8]| [start, &[0xFF; 20]].concat();
    assert_eq!(Occupant::of(&padded(b"")), Occupant::Blank);
    assert_eq!(Occupant::of(&padded(b"KC")), Occupant::Ours { finished: false });
    assert_eq!(Occupant::of(&padded(b"KC\0")), Occupant::Foreign);
    assert_eq!(Occupant::of(&padded(b"\xff\xff\xff\xff\xff\x01")), Occupant::Foreign);
    assert_eq!(Image::read(&padded(b"KCMP")), Err(ReadError::Unfinished));
    assert_eq!(Image::read(&padded(b"KCMP\xa5\x02")), Err(ReadError::Version(2)));
}

#[test]
fn every_cut_and_every_flipped_bit_is_noticed() {
    let edip = Image::build(program(Model::EDIP240, [(Slot::Macro(Normal, 0), clear())]), None).unwrap().to_eep();
    for file in [VERSION_1, &edip] {
        assert!(Image::read(file).is_ok());
        for at in 0..file.len() {
            let mut flipped = file.to_vec();
            flipped[at] ^= 1 << (at % 8);
            assert!(Image::read(&file[..at]).is_err() && Image::read(&flipped).is_err(), "byte {at}");
        }
    }
}

fn picture(number: u8, blh: &[u8]) -> (Slot, Content) {
    (Slot::Picture(number), Content::Picture(Packing::Blh.decode(blh).unwrap()))
}

#[test]
fn a_buttons_second_picture_lies_straight_after_its_first() {
    let (up, down, other) = (b"\x08\x01\x0f", b"\x08\x01\xf0", b"\x08\x01\x55");
    let items = [picture(8, up), picture(8, down), picture(1, other), picture(2, down), picture(2, up)];
    let image = Image::build(program(Model::EDIP240, items), None).unwrap();
    assert_eq!(image.used[0xE30..0xE3F], [*up, *down, *other, *down, *up].concat());
    assert_eq!((&image.used[0x22..0x26], &image.used[0x30..0x32]), (&b"\x36\x0e\x39\x0e"[..], &b"\x30\x0e"[..]));
    assert_eq!(image.overhead(), 0xE30 + 2);

    let read = Image::read(&image.to_eep()).unwrap();
    assert_eq!(read, image);
    assert_eq!(read.program.picture(8), Packing::Blh.decode(up).as_ref());
    assert_eq!(read.program.pressed_picture(8), Packing::Blh.decode(down).as_ref());
    assert_eq!((read.program.pressed_picture(1), read.program.first_items().count()), (None, 3));
}

#[test]
fn a_button_is_two_pictures_of_one_size_on_an_edip() {
    let (small, large) = (|| picture(8, b"\x08\x01\x0f"), || picture(8, b"\x08\x02\x0f\x0f"));
    for (model, items) in [
        (Model::DEFAULT, vec![small(), small()]),
        (Model::EDIP240, vec![small(), large()]),
        (Model::EDIP240, vec![small(), small(), small()]),
        (Model::EDIP240, vec![small(), picture(9, b"\x08\x01\x0f"), small()]),
    ] {
        assert_eq!(Image::build(program(model, items), None), Err(BuildError::Unstorable(Slot::Picture(8))));
    }
}

fn bitmap(height: usize) -> impl Strategy<Value = Bitmap> {
    (1usize..12, any::<u128>())
        .prop_map(move |(width, bits)| Bitmap::from_fn(width, height, |x, y| bits >> (y * width + x) & 1 == 1))
}

fn item() -> impl Strategy<Value = (Slot, Content)> {
    let font = (1usize..10).prop_flat_map(|height| prop::collection::btree_map(any::<u8>(), bitmap(height), 1..5));
    prop_oneof![
        (any::<u8>(), prop::collection::vec(any::<u8>(), 1..4))
            .prop_map(|(n, bytes)| (Slot::Macro(Touch, n), Content::Macro(bytes))),
        (1u8..16, font).prop_map(|(n, glyphs)| (Slot::Font(n), Content::Font(Font::new(glyphs).unwrap()))),
        (any::<u8>(), bitmap(9)).prop_map(|(n, picture)| (Slot::Picture(n), Content::Picture(picture))),
    ]
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(64))]

    #[test]
    fn programs_survive(items in prop::collection::vec(item(), 0..8)) {
        let items: BTreeMap<_, _> = items.into_iter().collect();
        for model in Model::all().iter().filter(|model| model.eeprom.is_some()) {
            let image = Image::build(program(model, items.clone()), None).unwrap();
            prop_assert_eq!(&Image::read(&image.to_eep()).unwrap(), &image);
            prop_assert_eq!(&Image::read(&image.to_bin()).unwrap(), &image);
        }
    }

    /// Repairs the checksum, so that the damage reaches the code behind it.
    #[test]
    fn damage_under_a_right_checksum_is_refused_or_stays_inside(items in prop::collection::vec(item(), 1..4), at: prop::sample::Index, byte: u8) {
        let items: BTreeMap<_, _> = items.into_iter().collect();
        let mut file = Image::build(program(Model::DEFAULT, items), None).unwrap().used;
        *at.get_mut(&mut file[10..]) = byte;
        let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&file[10..]);
        file[6..10].copy_from_slice(&crc.to_le_bytes());
        if let Ok(image) = Image::read(&file) {
            prop_assert!(image.placements.iter().all(|place| place.address + place.len <= file.len()));
        }
    }
}
