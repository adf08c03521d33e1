//! What a BMP file says about its pixels, in any of its headers and however carelessly written.

use super::error::PictureError;

const FILE_HEADER_LEN: usize = 14;
/// OS/2's first header, with sizes of 16 bits and palette entries of three bytes.
const CORE_LEN: usize = 12;
/// Windows' usual header. Colour masks follow it, or lie at the same place within a longer one.
const INFO_LEN: usize = 40;
const LEN_WITH_ALPHA_MASK: usize = 56;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    Rows,
    RunLength,
    Png,
}

pub(super) struct Header<'a> {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) is_top_down: bool,
    pub(super) bits: usize,
    pub(super) coding: Coding,
    /// Red, green, blue and alpha, for pixels of more than 8 bits.
    pub(super) masks: [u32; 4],
    /// Red, green and blue for each index that the pixels can hold.
    pub(super) palette: Vec<[u8; 3]>,
    /// From the first pixel to the end of the file.
    pub(super) pixels: &'a [u8],
}

/// The number in `len` bytes at `at`; 0 if they are not there.
fn number(bytes: &[u8], at: usize, len: usize) -> u32 {
    bytes.get(at..at + len).unwrap_or_default().iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

impl<'a> Header<'a> {
    pub(super) fn read(file: &'a [u8], limit: usize) -> Result<Self, PictureError> {
        // OS/2 may wrap a picture in an array, which starts with `BA`.
        let wrapper_len = if file.starts_with(b"BA") { FILE_HEADER_LEN } else { 0 };
        file.get(wrapper_len..).filter(|rest| rest.starts_with(b"BM")).ok_or(PictureError::UnknownFormat)?;
        let start = wrapper_len + FILE_HEADER_LEN;
        let rest = file.get(start..).filter(|rest| rest.len() >= CORE_LEN).ok_or(PictureError::CutShort)?;
        let len = number(rest, 0, 4) as usize;
        if !matches!(len, CORE_LEN | 16..=1024) {
            return Err(PictureError::Damaged(format!("no kind of BMP has a header of {len} bytes")));
        }
        let fields = rest.get(..len).ok_or(PictureError::CutShort)?;
        let side_len = if len == CORE_LEN { 2 } else { 4 };
        let (width, height) = (number(fields, 4, side_len) as i32, number(fields, 4 + side_len, side_len) as i32);
        if width < 0 {
            return Err(PictureError::Damaged(format!("its width is {width}")));
        }
        PictureError::check_size(width.unsigned_abs(), height.unsigned_abs(), limit)?;

        let (bits, compression) = (number(fields, 6 + 2 * side_len, 2) as usize, number(fields, 16, 4));
        let coding = coding(compression, bits, len)?;
        let (masks, masks_end) = masks(rest, len, compression, bits);
        let mut header = Self {
            width: width.unsigned_abs(),
            height: height.unsigned_abs(),
            is_top_down: height < 0,
            bits,
            coding,
            masks,
            palette: Vec::new(),
            pixels: &[],
        };
        let tables_end = start + len.max(masks_end);
        let stated_offset = (number(file, start - 4, 4) as usize).checked_sub(tables_end);
        let entry_len = if len == CORE_LEN { 3 } else { 4 };
        let body = file.get(tables_end..).ok_or(PictureError::CutShort)?;
        header.divide(body, stated_offset, number(fields, 32, 4) as usize, entry_len);
        Ok(header)
    }

    /// The bytes that hold a row's pixels. Rows start at multiples of four.
    fn row_len(&self) -> usize {
        (self.width as usize * self.bits).div_ceil(8)
    }

    pub(super) fn stride(&self) -> usize {
        self.row_len().next_multiple_of(4)
    }

    /// The rows as they lie in the file, unless it is cut short. The last one's padding is often left out.
    pub(super) fn rows(&self) -> Option<impl DoubleEndedIterator<Item = &'a [u8]>> {
        let row_len = self.row_len();
        let all = self.pixels.get(..self.stride() * (self.height as usize - 1) + row_len)?;
        Some(all.chunks(self.stride()).map(move |row| &row[..row_len]))
    }

    /// Finds the palette and the pixels in `body`, which is all that follows the header.
    fn divide(&mut self, body: &'a [u8], stated_offset: Option<usize>, colours_used: usize, entry_len: usize) {
        let indices = if (1..=8).contains(&self.bits) { 1 << self.bits } else { 0 };
        let colours = if colours_used == 0 { indices } else { colours_used.min(indices) };
        let palette_len = colours * entry_len;
        // Some writers leave the offset out, forget the palette in it, or give the file's length.
        let fits_exactly =
            self.coding == Coding::Rows && body.len() == palette_len + self.stride() * self.height as usize;
        let offset = match stated_offset {
            Some(offset) if !fits_exactly || (palette_len..body.len()).contains(&offset) => offset,
            _ => palette_len,
        };
        let (tables, pixels) = body.split_at(offset.min(body.len()));
        self.pixels = pixels;
        self.palette =
            tables.chunks_exact(entry_len).take(colours).map(|entry| [entry[2], entry[1], entry[0]]).collect();
        if self.palette.is_empty() {
            self.palette = greys(indices);
        }
        self.palette.resize(indices, [0; 3]);
    }
}

/// A palette from black to white.
pub(super) fn greys(count: usize) -> Vec<[u8; 3]> {
    (0..count).map(|index| [(index * 255 / (count - 1)) as u8; 3]).collect()
}

fn coding(compression: u32, bits: usize, header_len: usize) -> Result<Coding, PictureError> {
    let is_os2 = header_len <= 64 && !matches!(header_len, INFO_LEN | 52 | LEN_WITH_ALPHA_MASK);
    match (compression, bits) {
        (3, 1) if is_os2 => Err(PictureError::Unsupported("with OS/2's fax compression")),
        (0 | 3 | 6, 1 | 2 | 4 | 8 | 16 | 24 | 32 | 64) => Ok(Coding::Rows),
        (1, 8) | (2, 4) => Ok(Coding::RunLength),
        (4, 24) if is_os2 => Ok(Coding::RunLength),
        (4, _) => Err(PictureError::Unsupported("as a JPEG inside the BMP")),
        (5, _) => Ok(Coding::Png),
        (11..=13, _) => Err(PictureError::Unsupported("in CMYK")),
        _ => Err(PictureError::Damaged(format!("no kind of BMP has compression {compression} at {bits} bits a pixel"))),
    }
}

/// The masks in force, and where the stated ones end. `header` runs to the end of the file.
fn masks(header: &[u8], header_len: usize, compression: u32, bits: usize) -> ([u32; 4], usize) {
    let usual = if bits == 16 { [0x7C00, 0x03E0, 0x001F] } else { [0xFF_0000, 0xFF00, 0xFF] };
    let within_pixel = if bits < 32 { (1 << bits) - 1 } else { u32::MAX };
    let mask = |index: usize| number(header, INFO_LEN + 4 * index, 4) & within_pixel;
    let stated = match (compression, bits) {
        (3, 16..) => 3,
        (6, 16..) => 4,
        _ => 0,
    };
    let colours = Some([0, 1, 2].map(mask)).filter(|&masks| stated > 0 && masks != [0; 3]);
    let [red, green, blue] = colours.unwrap_or(usual);
    // OS/2's header of 64 bytes has other fields there.
    let has_alpha = stated == 4 || (header_len >= LEN_WITH_ALPHA_MASK && header_len != 64);
    let alpha = Some(mask(3)).filter(|alpha| has_alpha && alpha & (red | green | blue) == 0);
    ([red, green, blue, alpha.unwrap_or(0)], if stated > 0 { INFO_LEN + 4 * stated } else { 0 })
}
