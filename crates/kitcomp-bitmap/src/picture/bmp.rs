//! BMP files. The decoder is strict, so it is given the pixels under a header of our own.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::{DynamicImage, RgbaImage};

use super::bmp_header::{self, Coding, Header};
use super::error::PictureError;
use super::{png, run_length};
use crate::{Bitmap, Packing};

const PLAIN_MASKS: [u32; 4] = [0xFF_0000, 0xFF00, 0xFF, 0];
const TOP_BYTE: u32 = 0xFF00_0000;

/// The pixels of a file with one bit for each.
pub(super) fn bits(header: &Header, is_one_dark: bool) -> Option<Bitmap> {
    let (width, height) = (header.width as usize, header.height as usize);
    let mut rows: Vec<_> = (header.coding == Coding::Rows).then(|| header.rows())??.collect();
    if !header.is_top_down {
        rows.reverse();
    }
    let bytes: Vec<_> = rows.concat().iter().map(|&byte| if is_one_dark { byte } else { !byte }).collect();
    Packing::Blh.unpack(width, height, &bytes)
}

/// Whether a file that shows one colour has pixels of several indices.
pub(super) fn palette_hides_detail(file: &[u8]) -> bool {
    let header = Header::read(file, Packing::MAX_SIDE).ok();
    let in_greys = header.map(|header| Header { palette: bmp_header::greys(header.palette.len()), ..header });
    let image = in_greys.and_then(|header| decode(&header, Packing::MAX_SIDE).ok());
    image.is_some_and(|image| varies(image.into_rgb8().pixels()))
}

pub(super) fn decode(header: &Header, limit: usize) -> Result<DynamicImage, PictureError> {
    match header.coding {
        Coding::Png => png::decode(header.pixels, limit),
        Coding::RunLength => Ok(run_length::decode(header)?.into()),
        Coding::Rows if header.rows().is_none() => Err(PictureError::CutShort),
        Coding::Rows if header.bits <= 8 || (header.bits == 24 && header.masks == PLAIN_MASKS) => decode_rows(header),
        Coding::Rows => Ok(decode_masked(header)?.into()),
    }
}

fn decode_masked(header: &Header) -> Result<RgbaImage, PictureError> {
    let has_spare_byte = header.bits == 32 && header.masks == PLAIN_MASKS;
    // The decoder wants a mask for each colour, so a missing one borrows a bit and is cleared afterwards.
    let [red, green, blue, alpha] = if header.bits == 64 { PLAIN_MASKS } else { header.masks };
    let alpha = if has_spare_byte || header.bits == 64 { TOP_BYTE } else { alpha };
    let masks = [red.max(1), green.max(1), blue.max(1), alpha];
    let pixels = in_32_bits(header);
    let mut image =
        decode_rows(&Header { bits: 32, masks, palette: Vec::new(), pixels: &pixels, ..*header })?.into_rgba8();
    for (part, _) in [red, green, blue].iter().enumerate().filter(|&(_, &mask)| mask == 0) {
        image.pixels_mut().for_each(|pixel| pixel[part] = 0);
    }
    let is_alpha_used = match has_spare_byte {
        // Viewers ignore that byte. It can only be alpha if nothing else holds the picture.
        true => varies(image.pixels().map(|pixel| pixel[3])) && !varies(image.pixels().map(|pixel| &pixel.0[..3])),
        false => image.pixels().any(|pixel| pixel[3] != 0),
    };
    if !is_alpha_used {
        image.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
    }
    Ok(image)
}

fn varies<T: PartialEq>(mut items: impl Iterator<Item = T>) -> bool {
    items.next().is_some_and(|first| items.any(|item| item != first))
}

/// Pixels of 16, 24, 32 or 64 bits, as four bytes each.
fn in_32_bits(header: &Header) -> Vec<u8> {
    let pixels = header.rows().into_iter().flatten().flat_map(|row| row.chunks(header.bits / 8));
    let byte = |pixel: &[u8], index: usize| match header.bits {
        // Linear light, with 13 bits after the point.
        64 => {
            let level = f32::from(i16::from_le_bytes([pixel[2 * index], pixel[2 * index + 1]]).max(0)) / 8192.0;
            (255.0 * if index == 3 { level } else { level.powf(png::SCREEN_GAMMA) }).round() as u8
        }
        _ => pixel.get(index).copied().unwrap_or(0),
    };
    pixels.flat_map(|pixel| [0, 1, 2, 3].map(|index| byte(pixel, index))).collect()
}

/// Pixels of 32 bits go by the masks; those of up to 8 by the palette.
fn decode_rows(header: &Header) -> Result<DynamicImage, PictureError> {
    const HEADER_LEN: u32 = 56;
    let height = if header.is_top_down { header.height.wrapping_neg() } else { header.height };
    let planes_and_bits = 1 | (header.bits as u32) << 16;
    let compression = if header.bits == 32 { 3 } else { 0 };
    let fields = [HEADER_LEN, header.width, height, planes_and_bits, compression, 0, 0, 0, 0, 0];
    let mut file: Vec<_> = fields.iter().chain(&header.masks).flat_map(|field| field.to_le_bytes()).collect();
    file.extend(header.palette.iter().flat_map(|&[red, green, blue]| [blue, green, red, 0]));
    let pixels_len = header.stride() * header.height as usize;
    let end = file.len() + pixels_len;
    file.reserve_exact(pixels_len);
    file.extend(&header.pixels[..pixels_len.min(header.pixels.len())]);
    file.resize(end, 0);
    Ok(DynamicImage::from_decoder(BmpDecoder::new_without_file_header(Cursor::new(file))?)?)
}
