//! BMP and PNG files to dark and light pixels, and back.

use std::io::Cursor;

use image::codecs::{bmp::BmpDecoder, png::PngDecoder};
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, Limits, Rgba};
use miette::Diagnostic;
use thiserror::Error;

use crate::{Bitmap, Packing};

/// Brightness runs from 0 to 255 of these steps.
const STEP: i32 = 1000;
const MID_GREY: u8 = 128;

/// How colours become dark and light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shading {
    /// What is less bright than this is dark. Without it, the darker of two colours is dark, and
    /// any other picture is split at mid grey.
    pub threshold: Option<u8>,
    /// Spread the rounding error over the neighbours (Floyd-Steinberg).
    pub dither: bool,
}

#[derive(Debug)]
pub struct Picture {
    pub bitmap: Bitmap,
    /// Whether the file has more than two colours, so that something was lost.
    pub reduced: bool,
}

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum PictureError {
    #[error("it is neither a BMP nor a PNG picture")]
    #[diagnostic(help("save it as BMP or PNG from a picture editor; renaming is not enough"))]
    UnknownFormat,
    #[error("it is {width}x{height} pixels, and a side may be {limit} at most")]
    #[diagnostic(help("crop it or scale it down"))]
    TooLarge { width: u32, height: u32, limit: usize },
    #[error("the picture is cut short")]
    #[diagnostic(help("copy the file again, or save it again from a picture editor"))]
    CutShort,
    #[error("the picture is damaged: {0}")]
    #[diagnostic(help("save it again from a picture editor"))]
    Damaged(String),
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::IoError(_) => Self::CutShort,
            other => Self::Damaged(other.to_string()),
        }
    }
}

impl Picture {
    /// Reads a picture that a display could take.
    pub fn read(file: &[u8], shading: Shading) -> Result<Self, PictureError> {
        Self::read_within(file, shading, Packing::MAX_SIDE)
    }

    /// Reads a picture whose sides are at most `limit` pixels.
    pub fn read_within(file: &[u8], shading: Shading, limit: usize) -> Result<Self, PictureError> {
        let image = match image::guess_format(file) {
            Ok(ImageFormat::Bmp) => decode_bmp(file, limit)?,
            Ok(ImageFormat::Png) => {
                let mut limits = Limits::default();
                limits.max_alloc = Some(32 << 20);
                decode(PngDecoder::with_limits(Cursor::new(file), limits)?, limit)?
            }
            _ => return Err(PictureError::UnknownFormat),
        };
        let (width, height) = (image.width() as usize, image.height() as usize);
        let bytes = match image {
            DynamicImage::ImageRgb8(opaque) => opaque.into_raw(),
            other => other.into_rgba8().pixels().flat_map(on_white).collect(),
        };
        let (colours, _) = bytes.as_chunks();
        let palette = up_to_two(colours);
        let bitmap = match (palette, shading) {
            (Some([a, b]), Shading { threshold: None, .. }) if a != b => {
                let dark = key(std::cmp::min_by_key(a, b, |&colour| (brightness(colour), colour)));
                Bitmap::from_pixels(width, height, colours.iter().map(|&colour| key(colour) == dark).collect())
            }
            _ => split(width, height, colours.iter().copied().map(brightness).collect(), shading),
        };
        Ok(Self { bitmap, reduced: palette.is_none() })
    }
}

/// A run-length coded BMP can skip pixels, which are then transparent. The decoder leaves them
/// black, so the palette's own black is first moved aside by a shade.
fn decode_bmp(file: &[u8], limit: usize) -> Result<DynamicImage, PictureError> {
    const BLACK: [u8; 3] = [0, 0, 0];
    let field = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?) as usize);
    let (Some(pixels_at), Some(header_len @ 40..=124), Some(1 | 2)) = (field(10), field(14), field(30)) else {
        return decode(BmpDecoder::new(Cursor::new(file))?, limit);
    };
    let mut file = file.to_vec();
    for entry in file.get_mut(14 + header_len..pixels_at).unwrap_or_default().chunks_exact_mut(4) {
        entry[0] |= u8::from(entry[..3] == BLACK);
    }
    let mut image = decode(BmpDecoder::new(Cursor::new(file))?, limit)?.into_rgb8();
    image.pixels_mut().filter(|pixel| pixel.0 == BLACK).for_each(|pixel| pixel.0 = [255; 3]);
    Ok(image.into())
}

/// Looks at the size first, so that a huge picture costs nothing.
fn decode(decoder: impl ImageDecoder, limit: usize) -> Result<DynamicImage, PictureError> {
    let (width, height) = decoder.dimensions();
    if width.max(height) as usize > limit {
        return Err(PictureError::TooLarge { width, height, limit });
    }
    Ok(DynamicImage::from_decoder(decoder)?)
}

fn on_white(&Rgba([red, green, blue, alpha]): &Rgba<u8>) -> [u8; 3] {
    [red, green, blue].map(|part| 255 - (u32::from(255 - part) * u32::from(alpha) / 255) as u8)
}

/// By the weights of ITU-R BT.601.
fn brightness([red, green, blue]: [u8; 3]) -> i32 {
    299 * i32::from(red) + 587 * i32::from(green) + 114 * i32::from(blue)
}

/// A colour as one number, which compares without a branch for each part.
fn key([red, green, blue]: [u8; 3]) -> u32 {
    u32::from_le_bytes([red, green, blue, 0])
}

/// The picture's colours, the same one twice if it has only one; `None` if it has more than two.
fn up_to_two(colours: &[[u8; 3]]) -> Option<[[u8; 3]; 2]> {
    let first = *colours.first()?;
    let second = colours.iter().copied().find(|&colour| colour != first).unwrap_or(first);
    let is_known = |&colour: &[u8; 3]| (key(colour) ^ key(first)).min(key(colour) ^ key(second)) == 0;
    colours.iter().all(is_known).then_some([first, second])
}

fn split(width: usize, height: usize, mut levels: Vec<i32>, shading: Shading) -> Bitmap {
    let threshold = i32::from(shading.threshold.unwrap_or(MID_GREY)) * STEP;
    Bitmap::from_fn(width, height, |x, y| {
        let level = levels[y * width + x];
        let dark = level < threshold;
        if shading.dither {
            let error = if dark { level } else { level - 255 * STEP };
            for (column, row, share) in [(x + 1, y, 7), (x.wrapping_sub(1), y + 1, 3), (x, y + 1, 5), (x + 1, y + 1, 1)]
            {
                if column < width && row < height {
                    levels[row * width + column] += error * share / 16;
                }
            }
        }
        dark
    })
}

impl Bitmap {
    /// A BMP file, black on white.
    pub fn to_bmp(&self) -> Vec<u8> {
        let mut image = bmp::Image::new(self.width() as u32, self.height() as u32);
        for y in 0..self.height() {
            for x in (0..self.width()).filter(|&x| !self.get(x, y)) {
                image.set_pixel(x as u32, y as u32, bmp::consts::WHITE);
            }
        }
        let mut file = Vec::new();
        image.to_writer(&mut file).expect("writing to memory cannot fail");
        file
    }
}
