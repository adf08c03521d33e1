//! Pictures as other programs write them. Nearly all show one shape, which no turn or flip leaves as it is.

use std::io::Cursor;

use image::{DynamicImage, ImageBuffer, ImageFormat, Luma, RgbaImage};
use kitcomp_bitmap::{Blank, Picture, PictureError, Shading};
use proptest::prelude::*;

const SHAPE: &str = "#.... #.... #.... #####";
const WHITE_AND_BLACK: &[u8] = b"\xff\xff\xff\0\0\0\0\0";
const WHITE: [u8; 4] = [255; 4];
const BLACK: [u8; 4] = [0, 0, 0, 255];

fn is_dark(x: u32, y: u32) -> bool {
    x == 0 || y == 3
}

fn read(file: &[u8]) -> Result<(String, Option<Blank>), PictureError> {
    let (picture, blank) = Picture::read_noting(file, Shading::default())?;
    assert_eq!(Picture::read(file, Shading::default())?.bitmap, picture.bitmap);
    Ok((picture.bitmap.to_string().trim().replace('\n', " "), blank))
}

/// The shape's rows from the bottom, in whole bytes for each pixel.
fn rows(dark: &[u8], light: &[u8]) -> Vec<u8> {
    let row = |y| {
        let mut row: Vec<_> = (0..5).flat_map(|x| if is_dark(x, y) { dark } else { light }).copied().collect();
        row.resize(row.len().next_multiple_of(4), 0);
        row
    };
    (0..4).rev().flat_map(row).collect()
}

/// `tail` comes at the 40th byte of the header, and may run on past its end.
fn bmp(header_len: usize, bits: u32, compression: u32, tail: &[u8], pixels: &[u8]) -> Vec<u8> {
    let mut header =
        [header_len as u32, 5, 4, 1 | bits << 16, compression, 0, 0, 0, 0, 0].map(u32::to_le_bytes).concat();
    header.truncate(header_len);
    header.extend(tail);
    header.resize(header.len().max(header_len), 0);
    [b"BM\0\0\0\0\0\0\0\0", &(14 + header.len() as u32).to_le_bytes()[..], &header, pixels].concat()
}

fn masks(masks: &[u32]) -> Vec<u8> {
    masks.iter().flat_map(|mask| mask.to_le_bytes()).collect()
}

fn patched(mut file: Vec<u8>, at: usize, value: i32) -> Vec<u8> {
    file[at..at + 4].copy_from_slice(&value.to_le_bytes());
    file
}

fn png(image: impl Into<DynamicImage>) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

fn shape(dark: [u8; 4], light: [u8; 4]) -> RgbaImage {
    RgbaImage::from_fn(5, 4, |x, y| if is_dark(x, y) { dark } else { light }.into())
}

/// Puts a chunk after the pixels. Its checksum is wrong.
fn with_chunk(mut file: Vec<u8>, kind: &str, data: &[u8]) -> Vec<u8> {
    let end = file.len() - 12;
    file.splice(end..end, [&(data.len() as u32).to_be_bytes(), kind.as_bytes(), data, &[0; 4]].concat());
    file
}

fn odd_bmps() -> Vec<(&'static str, Vec<u8>)> {
    let (in_24, in_8) = (rows(&[0; 3], &[255; 3]), rows(&[1], &[0]));
    let paletted = bmp(40, 8, 0, WHITE_AND_BLACK, &in_8);
    let full_palette = bmp(40, 8, 0, &[WHITE_AND_BLACK, &[0; 1016]].concat(), &in_8);
    let in_1 = |foot, stem| [[foot, 0, 0, 0], [stem, 0, 0, 0], [stem, 0, 0, 0], [stem, 0, 0, 0]].concat();
    let core =
        [b"BM\0\0\0\0\0\0\0\0\x20\0\0\0\x0c\0\0\0\x05\0\x04\0\x01\0\x08\0\xff\xff\xff\0\0\0", &in_8[..]].concat();
    let argb = masks(&[0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000]);
    let stem_of_4 = [1, 0x10, 0, 0];
    vec![
        ("one bit", bmp(40, 1, 0, WHITE_AND_BLACK, &in_1(0xF8, 0x80))),
        ("one bit, black first", bmp(40, 1, 0, b"\0\0\0\0\xff\xff\xff\0", &in_1(0x07, 0x7F))),
        ("one bit, top down", patched(bmp(40, 1, 0, WHITE_AND_BLACK, b"\x80\0\0\0\x80\0\0\0\x80\0\0\0\xf8"), 22, -4)),
        ("no palette", bmp(40, 1, 0, &[], &in_1(0x07, 0x7F))),
        ("a short palette", paletted.clone()),
        ("a short palette under the oldest header", core),
        ("too many colours", patched(paletted.clone(), 46, 9999)),
        ("no planes", patched(paletted.clone(), 26, 8 << 16)),
        ("masks on a palette", patched(paletted.clone(), 30, 3)),
        ("no offset", patched(full_palette.clone(), 10, 0)),
        ("an offset that forgets the palette", patched(full_palette.clone(), 10, 54)),
        ("the length for an offset", patched(full_palette.clone(), 10, full_palette.len() as i32)),
        ("no last padding", paletted[..paletted.len() - 3].into()),
        ("a header of 16 bytes", bmp(16, 24, 0, &[], &in_24)),
        ("a header of the future", bmp(200, 24, 0, &[], &in_24)),
        ("an array", [&b"BA\0\0\0\0\0\0\0\0\0\0\0\0"[..], &patched(bmp(40, 24, 0, &[], &in_24), 10, 68)].concat()),
        ("masks of zero", bmp(40, 24, 3, &[0; 12], &in_24)),
        ("other masks in 24 bits", bmp(40, 24, 3, &masks(&[0xF, 0xF0, 0xF00]), &rows(&[0, 0xF0, 255], &[255, 0xF, 0]))),
        ("no blue", bmp(40, 16, 3, &masks(&[0xFF00, 0xFF, 0]), &rows(&[0, 0], &[255, 255]))),
        ("alpha bit fields", bmp(40, 32, 6, &argb, &rows(&BLACK, &[0; 4]))),
        ("alpha in a header of 56 bytes", bmp(56, 32, 0, &argb, &rows(&BLACK, &[0; 4]))),
        ("alpha in the spare byte", bmp(40, 32, 0, &[], &rows(&BLACK, &[0; 4]))),
        ("junk in the spare byte", bmp(40, 32, 0, &[], &rows(&[0; 4], &WHITE))),
        ("unused alpha in 16 bits", bmp(108, 16, 3, &masks(&[0xF00, 0xF0, 0xF, 0xF000]), &rows(&[0, 0], &[255, 15]))),
        ("64 bits", bmp(40, 64, 0, &[], &rows(&[0, 0, 0, 0, 0, 0, 0, 32], &[0, 32, 0, 32, 0, 32, 0, 32]))),
        ("a PNG inside", bmp(124, 0, 5, &[], &png(shape(BLACK, WHITE)))),
        (
            "runs past the edge",
            bmp(40, 4, 2, WHITE_AND_BLACK, &[[8, 0x11, 0, 0], stem_of_4, stem_of_4, stem_of_4].concat()),
        ),
        (
            "runs top down, with no end",
            patched(
                bmp(40, 8, 1, WHITE_AND_BLACK, &[1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 5, 1, 1, 1, 1, 1, 0]),
                22,
                -4,
            ),
        ),
        ("runs of 24 bits", bmp(64, 24, 4, &[], &[&[5, 0, 0, 0, 0, 0][..], &[1, 0, 0, 0, 0, 0].repeat(3)].concat())),
    ]
}

#[test]
fn odd_and_sloppy_bmps_show_the_shape() {
    for (what, file) in odd_bmps() {
        assert_eq!(read(&file), Ok((SHAPE.into(), None)), "{what}");
    }
}

#[test]
fn what_cannot_be_read_says_why() {
    assert_eq!(read(&bmp(40, 0, 4, &[], &[])), Err(PictureError::Unsupported("as a JPEG inside the BMP")));
    assert_eq!(read(&bmp(40, 8, 1, WHITE_AND_BLACK, &[5, 1, 0, 0])), Err(PictureError::CutShort));
    assert_eq!(read(&patched(bmp(40, 24, 0, &[], &[]), 22, 0)), Err(PictureError::Damaged("it is 5x0 pixels".into())));
    let file = png(shape(BLACK, WHITE));
    assert!((8..file.len() - 12).all(|len| read(&file[..len]) == Err(PictureError::CutShort)));
}

#[test]
fn faulty_metadata_does_no_harm() {
    let file = png(shape(BLACK, WHITE));
    let faulty = ["tEXt", "iCCP", "gAMA", "eXIf"].map(|kind| with_chunk(file.clone(), kind, &[0; 4]));
    for file in faulty.into_iter().chain([file[..file.len() - 12].into(), [&file[..], b"junk"].concat()]) {
        assert_eq!(read(&file), Ok((SHAPE.into(), None)));
    }
}

#[test]
fn a_png_is_turned_as_its_exif_says() {
    let views = [
        SHAPE,
        "....# ....# ....# #####",
        "##### ....# ....# ....#",
        "##### #.... #.... #....",
        "#### ...# ...# ...# ...#",
        "#### #... #... #... #...",
        "#... #... #... #... ####",
        "...# ...# ...# ...# ####",
    ];
    for (orientation, view) in (1..).zip(views) {
        let exif = [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[orientation], &[0; 6]].concat();
        assert_eq!(read(&with_chunk(png(shape(BLACK, WHITE)), "eXIf", &exif)).unwrap().0, view);
    }
}

#[test]
fn a_pngs_gamma_moves_mid_grey() {
    // Mid grey is 22% of the light, which is 56 of 255.
    let ramp = png(ImageBuffer::from_fn(4, 1, |x, _| Luma([[0u8, 50, 60, 255][x as usize]])));
    let with_gamma = |gamma: u32| with_chunk(ramp.clone(), "gAMA", &gamma.to_be_bytes());
    assert_eq!(read(&with_gamma(100_000)).unwrap().0, "##..");
    assert_eq!(read(&with_gamma(45_455)).unwrap().0, "###.");
    assert_eq!(read(&with_chunk(with_gamma(100_000), "sRGB", &[0])).unwrap().0, "###.");
}

#[test]
fn one_light_colour_on_a_clear_ground_is_dark() {
    let mut soft = shape([255, 255, 0, 255], [0; 4]);
    soft.put_pixel(1, 0, [255, 255, 0, 60].into());
    for image in [shape(WHITE, [0; 4]), shape([255, 255, 255, 90], [255, 255, 255, 0]), soft] {
        assert_eq!(read(&png(image)), Ok((SHAPE.into(), None)));
    }
}

#[test]
fn a_picture_that_comes_out_blank_says_so() {
    let blank = |file: Vec<u8>| read(&file).unwrap().1;
    let greys = |from: u8| png(ImageBuffer::from_fn(3, 1, |x, _| Luma([from + x as u8])));
    assert_eq!([200, 20].map(greys).map(blank), [Some(Blank::Light), Some(Blank::Dark)]);
    assert_eq!(blank(png(shape([0; 4], [255, 255, 255, 0]))), Some(Blank::Light));
    assert_eq!(blank(png(ImageBuffer::from_fn(2, 1, |x, _| Luma([x as u16])))), Some(Blank::Dark));
    assert_eq!(blank(bmp(40, 8, 0, &[0; 8], &rows(&[1], &[0]))), Some(Blank::Dark));
    assert_eq!([WHITE, BLACK, [0; 4]].map(|colour| blank(png(shape(colour, colour)))), [None; 3]);
    assert_eq!(read(&bmp(40, 1, 0, b"\xff\xff\xff\0\xc0\xc0\xc0\0", &[255; 16])), Ok((["....."; 4].join(" "), None)));
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(64))]

    #[test]
    fn a_damaged_odd_picture_is_refused_or_has_pixels(place in 2usize..70, byte in any::<u8>(), cut in 0usize..8) {
        for (_, mut file) in odd_bmps() {
            let len = file.len();
            file[place % len] = byte;
            prop_assert!(read(&file[..len - cut]).map_or(true, |(rows, _)| !rows.is_empty()));
        }
    }
}
