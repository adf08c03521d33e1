//! PNG files. The decoder is given only the chunks with pixels, so that faulty metadata does no harm.

use std::io::Cursor;

use image::codecs::png::PngDecoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, Limits};

use super::error::PictureError;

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The power of its light that a screen's level is.
pub(super) const SCREEN_GAMMA: f32 = 1.0 / 2.2;
const COLOUR_TYPE_AT: usize = 9;
const INDEXED: u8 = 3;
const END: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";

struct Chunk<'a> {
    kind: &'a [u8],
    data: &'a [u8],
    /// With its length, kind and checksum.
    whole: &'a [u8],
}

pub(super) fn decode(file: &[u8], limit: usize) -> Result<DynamicImage, PictureError> {
    let chunks = chunks(file)?;
    let of_kind = |kind: &'static str| chunks.iter().filter(move |chunk| chunk.kind == kind.as_bytes());
    let data = |kind| of_kind(kind).next().map(|chunk| chunk.data);
    if data("CgBI").is_some() {
        return Err(PictureError::Unsupported("in Apple's own kind of PNG"));
    }
    // The decoder panics at a palette that is not up to 256 whole colours. Only one kind of picture needs its palette.
    let is_indexed = data("IHDR").and_then(|header| header.get(COLOUR_TYPE_AT)) == Some(&INDEXED);
    if is_indexed && data("PLTE").is_some_and(|palette| !palette.len().is_multiple_of(3) || palette.len() > 3 * 256) {
        return Err(PictureError::Damaged("its palette has a wrong length".into()));
    }
    let tables = ["IHDR", "PLTE", "tRNS"].into_iter().filter(|&kind| is_indexed || kind != "PLTE");
    let tables = tables.filter_map(|kind| of_kind(kind).next());
    let kept = tables.chain(of_kind("IDAT")).map(|chunk| chunk.whole);
    let plain = [SIGNATURE].into_iter().chain(kept).chain([END]).collect::<Vec<_>>().concat();

    let mut limits = Limits::default();
    limits.max_alloc = Some(32 << 20);
    let decoded = PngDecoder::with_limits(Cursor::new(plain), limits).map_err(PictureError::from).and_then(|decoder| {
        let (width, height) = decoder.dimensions();
        PictureError::check_size(width, height, limit)?;
        Ok(DynamicImage::from_decoder(decoder)?)
    });
    let mut image = decoded.map_err(|error| match error {
        PictureError::Damaged(_) if data("IEND").is_none() => PictureError::CutShort,
        other => other,
    })?;

    let has_profile = ["sRGB", "iCCP", "cICP"].into_iter().any(|kind| data(kind).is_some());
    if let Some(power) = data("gAMA").filter(|_| !has_profile).and_then(gamma_correction) {
        image = corrected(image, power);
    }
    let exif = data("eXIf").map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
    image.apply_orientation(exif.and_then(Orientation::from_exif_chunk).unwrap_or(Orientation::NoTransforms));
    Ok(image)
}

/// The whole chunks, up to and with the one that ends the picture.
fn chunks(file: &[u8]) -> Result<Vec<Chunk<'_>>, PictureError> {
    let mut rest =
        file.strip_prefix(SIGNATURE).ok_or_else(|| PictureError::Damaged("the PNG inside it is none".into()))?;
    let mut chunks: Vec<Chunk> = Vec::new();
    while chunks.last().is_none_or(|chunk| chunk.kind != b"IEND")
        && let Some(len) = rest.first_chunk().map(|&len| u32::from_be_bytes(len) as usize)
        && let Some(whole) = rest.split_off(..len.saturating_add(12))
    {
        chunks.push(Chunk { kind: &whole[4..8], data: &whole[8..8 + len], whole });
    }
    Ok(chunks)
}

/// The power that brings the file's levels to a screen's, unless they are about that or make no sense.
fn gamma_correction(chunk: &[u8]) -> Option<f32> {
    let power = SCREEN_GAMMA * 100_000.0 / u32::from_be_bytes(chunk.try_into().ok()?) as f32;
    Some(power).filter(|power| (0.1..10.0).contains(power) && !(0.95..1.05).contains(power))
}

fn corrected(image: DynamicImage, power: f32) -> DynamicImage {
    let levels: [u8; 256] = std::array::from_fn(|level| (255.0 * (level as f32 / 255.0).powf(power)).round() as u8);
    let mut image = image.into_rgba8();
    for part in image.pixels_mut().flat_map(|pixel| &mut pixel.0[..3]) {
        *part = levels[usize::from(*part)];
    }
    image.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_palette_of_a_wrong_length_is_damage() {
        let chunk = |kind: &[u8], data: &[u8]| [&(data.len() as u32).to_be_bytes(), kind, data, &[0; 4]].concat();
        for len in [2, 512, 771] {
            let header = chunk(b"IHDR", &[0, 0, 0, 1, 0, 0, 0, 1, 8, INDEXED, 0, 0, 0]);
            let file = [SIGNATURE, &header, &chunk(b"PLTE", &vec![0; len]), END].concat();
            assert_eq!(decode(&file, 255).err(), Some(PictureError::Damaged("its palette has a wrong length".into())));
        }
    }
}
