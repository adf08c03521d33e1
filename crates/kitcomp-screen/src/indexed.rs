//! Pictures of four colours, and their files.

use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage};
use thiserror::Error;

pub(crate) type Palette = [[u8; 3]; 4];

/// A picture that is too large for its format.
#[derive(Debug, Error)]
#[error("{0}")]
pub struct EncodeError(String);

impl EncodeError {
    pub(crate) fn of(error: impl ToString) -> Self {
        Self(error.to_string())
    }
}

/// A picture as PNG keeps it: two bits a pixel, the leftmost in the top ones, and each row padded.
pub struct Indexed {
    width: usize,
    height: usize,
    palette: Palette,
    rows: Vec<u8>,
}

impl Indexed {
    /// Makes each of `columns` by `rows` dots `scale` pixels wide and high. With `gaps`, a dot's last
    /// column and row take the colour two further on in the palette.
    pub(crate) fn of_dots(
        (columns, rows): (usize, usize),
        scale: usize,
        gaps: bool,
        palette: Palette,
        colour: impl Fn(usize, usize) -> u8,
    ) -> Self {
        let (width, height) = (columns * scale, rows * scale);
        let mut picture = Self { width, height, palette, rows: Vec::with_capacity(width.div_ceil(4) * height) };
        let gap = if gaps { 2 } else { 0 };
        let mut pixels = vec![0; width.next_multiple_of(4)];
        for y in 0..rows {
            for (x, dot) in pixels[..width].chunks_exact_mut(scale).enumerate() {
                dot.fill(colour(x, y));
                dot[scale - 1] |= gap;
            }
            let row: Vec<u8> = pixels.as_chunks().0.iter().map(|[a, b, c, d]| a << 6 | b << 4 | c << 2 | d).collect();
            (1..scale).for_each(|_| picture.rows.extend(&row));
            picture.rows.extend(row.iter().map(|byte| byte | (gap * 0x55)));
        }
        picture
    }

    pub(crate) fn colour_at(&self, x: usize, y: usize) -> u8 {
        self.rows[y * self.width.div_ceil(4) + x / 4] >> (6 - 2 * (x % 4)) & 3
    }

    pub fn to_png(&self) -> Result<Vec<u8>, EncodeError> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_depth(png::BitDepth::Two);
        encoder.set_palette(self.palette.as_flattened());
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        encoder.set_filter(png::Filter::NoFilter);
        let mut writer = encoder.write_header().map_err(EncodeError::of)?;
        writer.write_image_data(&self.rows).and_then(|()| writer.finish()).map_err(EncodeError::of)?;
        Ok(file)
    }

    /// Whether [`Self::to_png`] made this file. A picture editor would save even the same pixels as other bytes.
    pub fn is_own_png(file: &[u8]) -> bool {
        Self::from_png(file).is_some_and(|picture| picture.to_png().is_ok_and(|anew| anew == file))
    }

    fn from_png(file: &[u8]) -> Option<Self> {
        /// Far more than the largest screen takes at the largest scale.
        const MAX_BYTES: usize = 16 << 20;
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
        let palette = reader.info().palette.as_ref()?.as_chunks().0.try_into().ok()?;
        let mut rows = vec![0; reader.output_buffer_size().filter(|&len| len <= MAX_BYTES)?];
        let frame = reader.next_frame(&mut rows).ok()?;
        Some(Self { width: frame.width as usize, height: frame.height as usize, palette, rows })
    }

    pub fn to_bmp(&self) -> Result<Vec<u8>, EncodeError> {
        let colour = |x, y| Rgb(self.palette[usize::from(self.colour_at(x as usize, y as usize))]);
        let mut file = Cursor::new(Vec::new());
        let picture = RgbImage::from_fn(self.width as u32, self.height as u32, colour);
        picture.write_to(&mut file, ImageFormat::Bmp).map_err(EncodeError::of)?;
        Ok(file.into_inner())
    }
}
