use std::io::Cursor;

use image::{ImageFormat, Rgba, RgbaImage};
use kitcomp_bitmap::{Bitmap, Packing, Picture, PictureError, Shading};
use proptest::prelude::*;

fn png(width: u32, height: u32, colour: impl Fn(u32) -> [u8; 4]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    RgbaImage::from_fn(width, height, |x, _| Rgba(colour(x))).write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

fn row(colours: &[[u8; 4]], shading: Shading) -> (String, bool) {
    let picture = Picture::read(&png(colours.len() as u32, 1, |x| colours[x as usize]), shading).unwrap();
    (picture.bitmap.to_string().trim().to_owned(), picture.reduced)
}

const fn grey(level: u8) -> [u8; 4] {
    [level, level, level, 255]
}

/// The datasheets print one 12x12 face in both orders.
#[test]
fn the_datasheets_face_is_the_same_in_each_packing() {
    let blh =
        b"\x0c\x0c\x0f\x00\x3f\xc0\x7f\xe0\x76\xe0\xff\xf0\xff\xf0\xf9\xf0\xff\xf0\x6f\x60\x70\xe0\x3f\xc0\x0f\x00";
    let blv =
        b"\x0c\x0c\xf0\xfc\xfe\xfe\xf7\xbf\xbf\xf7\xfe\xfe\xfc\xf0\x00\x03\x07\x06\x0d\x0d\x0d\x0d\x06\x07\x03\x00";
    let face = Packing::Blh.decode(blh).unwrap();
    assert_eq!(Packing::Blv.encode(&face).unwrap(), blv);
    assert_eq!(Packing::BlhMirrored.pack(&face), blh[2..].iter().map(|byte| byte.reverse_bits()).collect::<Vec<_>>());
}

#[test]
fn colour_decides_what_is_dark() {
    let plain = Shading::default();
    assert_eq!(row(&[grey(250), grey(200)], plain), (".#".into(), false));
    assert_eq!(row(&[grey(10), grey(60)], plain), ("#.".into(), false));
    assert_eq!(row(&[grey(0), [0, 0, 0, 0], grey(255)], plain), ("#..".into(), false));
    assert_eq!(row(&[grey(0), grey(0)], plain), ("##".into(), false));
    assert_eq!(row(&[grey(127), grey(128), grey(0)], plain), ("#.#".into(), true));
    assert_eq!(row(&[grey(10), grey(60)], Shading { threshold: Some(61), dither: false }), ("##".into(), false));
}

#[test]
fn pixels_that_a_run_length_bmp_skips_are_light() {
    let header = [74u32, 0, 62, 40, 4, 1, 0x0008_0001, 1, 12, 0, 0, 2, 0].map(u32::to_le_bytes);
    // White and black; then a black pixel, a skip of two, a black pixel, and the end.
    let file = [b"BM", header.as_flattened(), b"\xff\xff\xff\0\0\0\0\0", &[1, 1, 0, 2, 2, 0, 1, 1, 0, 1]].concat();
    let picture = Picture::read(&file, Shading::default()).unwrap();
    assert_eq!((picture.bitmap.to_string().as_str(), picture.reduced), ("#..#\n", false));
}

#[test]
fn dithering_keeps_the_shade() {
    let picture = Picture::read(&png(100, 100, |_| grey(191)), Shading { threshold: None, dither: true }).unwrap();
    let dark = picture.bitmap.pixels().iter().filter(|&&dark| dark).count();
    assert!((2400..2600).contains(&dark), "{dark} of 10000");
}

#[test]
fn a_large_or_cut_picture_is_refused() {
    let read = |file: &[u8]| Picture::read(file, Shading::default()).err();
    assert_eq!(read(&png(256, 1, |_| grey(0))), Some(PictureError::TooLarge { width: 256, height: 1, limit: 255 }));
    assert_eq!(read(b"GIF89a"), Some(PictureError::UnknownFormat));
    let file = Bitmap::new(8, 8).to_bmp();
    assert!((2..file.len()).all(|len| read(&file[..len]) == Some(PictureError::CutShort)));
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(256))]

    #[test]
    fn pictures_survive_every_format(width in 1usize..20, height in 1usize..20, pixels in prop::collection::vec(any::<bool>(), 400)) {
        let bitmap = Bitmap::from_fn(width, height, |x, y| pixels[y * 20 + x]);
        for packing in [Packing::Blh, Packing::BlhMirrored, Packing::Blv] {
            prop_assert_eq!(&packing.decode(&packing.encode(&bitmap).unwrap()).unwrap(), &bitmap);
        }
        prop_assert_eq!(Picture::read(&bitmap.to_bmp(), Shading::default()).unwrap().bitmap, bitmap);
    }

    #[test]
    fn a_damaged_picture_is_refused_or_within_limits(damage in prop::collection::vec((2usize..60, any::<u8>()), 1..4)) {
        for mut file in [Bitmap::new(9, 9).to_bmp(), png(9, 9, |x| grey(x as u8))] {
            for &(place, byte) in &damage {
                file[place] = byte;
            }
            if let Ok(picture) = Picture::read(&file, Shading::default()) {
                prop_assert!(Packing::Blh.encode(&picture.bitmap).is_some());
            }
        }
    }
}
