//! BMP and PNG files to dark and light pixels, and back.

mod bmp;
mod bmp_header;
mod error;
mod logo;
mod png;
mod run_length;
mod shading;
mod write;

use std::fmt;

use image::DynamicImage;

use crate::{Bitmap, Packing};
use bmp_header::Header;
pub use error::PictureError;
pub use shading::Shading;

#[derive(Debug)]
pub struct Picture {
    pub bitmap: Bitmap,
    /// Whether the file has more than two colours, so that something was lost.
    pub reduced: bool,
}

/// A picture has something in it, but all its pixels came out alike. It reads on from the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blank {
    Light,
    Dark,
}

impl Blank {
    pub fn inverted(self) -> Self {
        if self == Self::Dark { Self::Light } else { Self::Dark }
    }

    pub fn help(self) -> &'static str {
        "save it in black and white, or raise its contrast in a picture editor"
    }
}

impl fmt::Display for Blank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "has something in it, but comes out all {}", if *self == Self::Dark { "dark" } else { "light" })
    }
}

impl Picture {
    /// Reads a picture that a display could take.
    pub fn read(file: &[u8], shading: Shading) -> Result<Self, PictureError> {
        Self::read_within(file, shading, Packing::MAX_SIDE)
    }

    /// As [`Picture::read`], and says whether all that is in the file was lost.
    pub fn read_noting(file: &[u8], shading: Shading) -> Result<(Self, Option<Blank>), PictureError> {
        if let Some(picture) = Self::already_in_bits(file, shading) {
            return Ok((picture, None));
        }
        let image = decode(file, Packing::MAX_SIDE)?;
        let picture = Self::shade(&image, shading);
        let is_lost = is_plain(picture.bitmap.pixels(), 1) && (has_detail(&image) || bmp::palette_hides_detail(file));
        let blank = if picture.bitmap.get(0, 0) { Blank::Dark } else { Blank::Light };
        Ok((picture, is_lost.then_some(blank)))
    }

    /// Reads a picture whose sides are at most `limit` pixels.
    pub fn read_within(file: &[u8], shading: Shading, limit: usize) -> Result<Self, PictureError> {
        Ok(Self::shade(&decode(file, limit)?, shading))
    }

    /// Most pictures for these displays have one bit a pixel, and need not become colours first.
    fn already_in_bits(file: &[u8], shading: Shading) -> Option<Self> {
        let header = Header::read(file, Packing::MAX_SIDE).ok().filter(|header| header.bits == 1)?;
        let [zero, one] = header.palette[..] else { return None };
        let bitmap = bmp::bits(&header, shading::darker(zero, one) == one)?;
        let has_both = zero != one && !is_plain(bitmap.pixels(), 1);
        (has_both && shading.threshold.is_none()).then_some(Self { bitmap, reduced: false })
    }

    fn shade(image: &DynamicImage, shading: Shading) -> Self {
        let from_rgb = |bytes: &[u8]| {
            let (bitmap, reduced) = shading.apply(image.width() as usize, image.height() as usize, bytes);
            Self { bitmap, reduced }
        };
        if let Some(opaque) = image.as_rgb8() {
            return from_rgb(opaque).with_pale_ink(opaque, shading);
        }
        let image = image.to_rgba8();
        let on_white = shading::on_white(&image);
        let picture = from_rgb(&on_white);
        // An icon made for a dark ground vanishes on white.
        let has_lost_white = shading::is_light_art(&image);
        if (has_lost_white || !picture.bitmap.pixels().contains(&true))
            && let Some(shape) = shading::silhouette(&image)
        {
            return from_rgb(&shape);
        }
        if picture.reduced && shading == Shading::default() && shading::has_free_white(&image) {
            return from_rgb(&shading::coverage(&image));
        }
        // White beside another colour is a third tone, which the clear ground swallows.
        Self { reduced: picture.reduced || has_lost_white, ..picture.with_pale_ink(&on_white, shading) }
    }

    /// Brings back what a logo on a plain ground has lost, unless the user has chosen the shading.
    fn with_pale_ink(self, rgb: &[u8], shading: Shading) -> Self {
        let was_split = self.reduced && shading == Shading::default();
        let whole = was_split.then(|| logo::with_pale_ink(rgb.as_chunks().0, &self.bitmap)).flatten();
        Self { bitmap: whole.unwrap_or(self.bitmap), ..self }
    }
}

fn decode(file: &[u8], limit: usize) -> Result<DynamicImage, PictureError> {
    if file.starts_with(png::SIGNATURE) {
        png::decode(file, limit)
    } else {
        bmp::decode(&Header::read(file, limit)?, limit)
    }
}

fn has_detail(image: &DynamicImage) -> bool {
    !is_plain(image.as_bytes(), image.color().bytes_per_pixel().into())
}

/// Whether each pixel, of `pixel_len` parts, is as the one before it.
fn is_plain<T: PartialEq>(parts: &[T], pixel_len: usize) -> bool {
    parts[pixel_len..] == parts[..parts.len() - pixel_len]
}
