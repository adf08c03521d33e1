//! Colours to dark and light.

use image::{Rgba, RgbaImage};

use crate::Bitmap;

/// Brightness runs from 0 to 255 of these steps.
const STEP: i32 = 1000;
const MID_GREY: u8 = 128;
/// How far brightness may vary within what counts as one colour.
const ONE_COLOUR: i32 = 16 * STEP;

/// How colours become dark and light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shading {
    /// What is less bright than this is dark. Without it, the darker of two colours is dark, and
    /// any other picture is split at mid grey, but a logo on a plain ground keeps its shape in any colour.
    pub threshold: Option<u8>,
    /// Spread the rounding error over the neighbours (Floyd-Steinberg).
    pub dither: bool,
}

impl Shading {
    /// The picture that rows of RGB bytes give, and whether they have more than two colours.
    pub(super) fn apply(self, width: usize, height: usize, bytes: &[u8]) -> (Bitmap, bool) {
        let (colours, _) = bytes.as_chunks();
        let palette = up_to_two(colours);
        let bitmap = match (palette, self.threshold) {
            (Some([a, b]), None) if a != b => {
                let dark = key(darker(a, b));
                Bitmap::from_pixels(width, height, colours.iter().map(|&colour| key(colour) == dark).collect())
            }
            _ => split(width, height, colours.iter().copied().map(brightness).collect(), self),
        };
        (bitmap, palette.is_none())
    }
}

/// The RGB bytes of a picture that lies on white.
pub(super) fn on_white(image: &RgbaImage) -> Vec<u8> {
    let blend = |&Rgba([red, green, blue, alpha]): &Rgba<u8>| {
        [red, green, blue].map(|part| 255 - (u32::from(255 - part) * u32::from(alpha) / 255) as u8)
    };
    image.pixels().flat_map(blend).collect()
}

/// If the picture is a shape of one colour on a clear ground, the RGB bytes of that shape in black on white.
pub(super) fn silhouette(image: &RgbaImage) -> Option<Vec<u8>> {
    let alphas = image.pixels().map(|pixel| pixel[3]);
    let (clearest, densest) = (alphas.clone().min()?, alphas.clone().max()?);
    let shape = image.pixels().filter(|pixel| pixel[3] > densest / 2);
    let levels = shape.map(|&Rgba([red, green, blue, _])| brightness([red, green, blue]));
    let is_one_colour = levels.clone().max()? - levels.min()? <= ONE_COLOUR;
    (is_one_colour && clearest <= densest / 2).then(|| coverage(image))
}

/// The RGB bytes of a picture that is black where this one is opaque, and white where it is clear.
pub(super) fn coverage(image: &RgbaImage) -> Vec<u8> {
    image.pixels().flat_map(|pixel| [255 - pixel[3]; 3]).collect()
}

/// Whether a light logo has white that stands on the clear ground by itself, as a word beside a symbol does. White that
/// lies on another colour is a gap in that colour instead.
pub(super) fn has_free_white(image: &RgbaImage) -> bool {
    let is_white = |&Rgba([red, green, blue, alpha]): &Rgba<u8>| {
        alpha >= MID_GREY && brightness([red, green, blue]) >= 255 * STEP - ONE_COLOUR
    };
    let neighbours = image.rows().flat_map(|row| row.clone().zip(row.skip(1))).flat_map(|(a, b)| [(a, b), (b, a)]);
    let beside_white = neighbours.filter(|(one, other)| is_white(one) && !is_white(other)).map(|(_, other)| other[3]);
    is_light_art(image) && beside_white.map(|alpha| if alpha < MID_GREY { 1 } else { -1 }).sum::<i32>() > 0
}

/// Whether the picture has white on a clear ground, and nothing dark that the white could be a part of.
pub(super) fn is_light_art(image: &RgbaImage) -> bool {
    let shape = image.pixels().filter(|pixel| pixel[3] >= MID_GREY);
    let mut levels = shape.map(|&Rgba([red, green, blue, _])| brightness([red, green, blue]));
    image.pixels().any(|pixel| pixel[3] < MID_GREY)
        && levels.clone().any(|level| level == 255 * STEP)
        && levels.all(|level| level >= i32::from(MID_GREY) * STEP)
}

pub(super) fn darker(a: [u8; 3], b: [u8; 3]) -> [u8; 3] {
    std::cmp::min_by_key(a, b, |&colour| (brightness(colour), colour))
}

pub(super) fn is_dark(colour: [u8; 3]) -> bool {
    brightness(colour) < i32::from(MID_GREY) * STEP
}

/// By the weights of ITU-R BT.601.
pub(super) fn brightness([red, green, blue]: [u8; 3]) -> i32 {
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
