//! Images of both families, as they come and with their checksums mended, so that damage gets past them.
#![no_main]

use std::path::Path;

use crc::{CRC_16_XMODEM, CRC_32_ISO_HDLC, Crc};
use kitcomp_eeprom::Image;

fn as_kit(bytes: &[u8]) -> Option<Vec<u8>> {
    let used = usize::from(u16::from_le_bytes(*bytes.get(11..)?.first_chunk()?)) + 1;
    let crc = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(bytes.get(10..used)?);
    Some([b"KCMP\xa5\x01", &crc.to_le_bytes()[..], &bytes[10..]].concat())
}

/// The first bytes stand for font 1, picture 0 and macro 0 in otherwise empty tables.
fn as_edip(bytes: &[u8]) -> Option<Vec<u8>> {
    let (&[font, picture, start, len], data) = bytes.split_first_chunk()?;
    let mut image = [&[0xFF; 0xE30], data].concat();
    let address = |offset: u8| if offset == 0xFF { 0xFFFF } else { 0xE30 + u16::from(offset) };
    for (at, value) in [
        (0, image.len() as u16),
        (2, address(font)),
        (0x20, address(picture)),
        (0x230, address(start)),
        (0x232, len.into()),
    ] {
        image[at..at + 2].copy_from_slice(&value.to_le_bytes());
    }
    image.extend(Crc::<u16>::new(&CRC_16_XMODEM).checksum(&image).to_le_bytes());
    Some(image)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for file in [Some(bytes.to_vec()), as_kit(bytes), as_edip(bytes)].into_iter().flatten() {
        if let Ok(image) = Image::read(&file) {
            assert_eq!(Image::read(&image.to_eep()).as_ref(), Ok(&image));
            kitcomp_compiler::decompile(&image, Path::new("a.kmc"));
        }
    }
});
