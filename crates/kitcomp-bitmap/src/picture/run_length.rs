//! A BMP's run-length coding. The decoder refuses the runs that many writers let pass the edge, and
//! paints skipped pixels black, where browsers leave them clear.

use image::{Rgb, RgbImage};

use super::bmp_header::Header;
use super::error::PictureError;

const ESCAPE: u8 = 0;
const END_OF_ROW: u8 = 0;
const END_OF_PICTURE: u8 = 1;
const SKIP: u8 = 2;

pub(super) fn decode(header: &Header) -> Result<RgbImage, PictureError> {
    let (width, height) = (header.width as usize, header.height as usize);
    let mut image = RgbImage::from_pixel(header.width, header.height, Rgb([u8::MAX; 3]));
    let mut rest = header.pixels;
    let mut take = |len: usize| rest.split_off(..len).ok_or(PictureError::CutShort);
    let (mut x, mut y) = (0, 0);
    // The marks after the last pixel may be missing.
    while y < height && (y + 1 < height || x < width) {
        let (count, bytes) = match take(1)?[0] {
            ESCAPE => match take(1)?[0] {
                END_OF_PICTURE => break,
                END_OF_ROW => {
                    (x, y) = (0, y + 1);
                    continue;
                }
                SKIP => {
                    x += usize::from(take(1)?[0]);
                    y += usize::from(take(1)?[0]);
                    continue;
                }
                count => (count, take((usize::from(count) * header.bits).div_ceil(16) * 2)?),
            },
            count => (count, take(header.bits.div_ceil(8))?),
        };
        let row = if header.is_top_down { y } else { height - 1 - y };
        for (index, column) in (x..width).take(count.into()).enumerate() {
            image.put_pixel(column as u32, row as u32, colour(header, bytes, index));
        }
        x += usize::from(count);
    }
    Ok(image)
}

/// The pixel at `index` of a run that repeats `bytes`.
fn colour(header: &Header, bytes: &[u8], index: usize) -> Rgb<u8> {
    let at = index * header.bits / 8 % bytes.len();
    Rgb(match header.bits {
        4 => header.palette[usize::from(if index.is_multiple_of(2) { bytes[at] >> 4 } else { bytes[at] & 0xF })],
        8 => header.palette[usize::from(bytes[at])],
        _ => [bytes[at + 2], bytes[at + 1], bytes[at]],
    })
}
