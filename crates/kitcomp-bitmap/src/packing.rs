use crate::Bitmap;

/// The order in which a display takes a picture's pixels. A set bit is dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// Rows from the top, padded to whole bytes, leftmost pixel in the top bit.
    Blh,
    /// As [`Packing::Blh`], with the leftmost pixel in the bottom bit.
    BlhMirrored,
    /// Bands of 8 rows, a byte a column, top pixel in the bottom bit.
    Blv,
}

impl Packing {
    /// Width and height each travel as one byte.
    pub(crate) const MAX_SIDE: usize = 255;

    pub fn name(self) -> &'static str {
        match self {
            Self::Blh => "BLH",
            Self::BlhMirrored => "BLH mirrored",
            Self::Blv => "BLV",
        }
    }

    /// How many bytes the pixels take, without the two size bytes.
    pub fn data_len(self, width: usize, height: usize) -> usize {
        match self {
            Self::Blh | Self::BlhMirrored => width.div_ceil(8) * height,
            Self::Blv => height.div_ceil(8) * width,
        }
    }

    /// The pixels alone.
    pub fn pack(self, bitmap: &Bitmap) -> Vec<u8> {
        let low_bit_first = |pixels: &[bool]| pixels.iter().rev().fold(0, |byte, &dark| byte << 1 | u8::from(dark));
        match self {
            Self::Blh | Self::BlhMirrored => {
                let mut bytes = Vec::with_capacity(self.data_len(bitmap.width(), bitmap.height()));
                for row in bitmap.pixels().chunks(bitmap.width().max(1)) {
                    let (eights, rest) = row.as_chunks::<8>();
                    bytes.extend(eights.iter().map(|eight| low_bit_first(eight)));
                    bytes.extend((!rest.is_empty()).then(|| low_bit_first(rest)));
                }
                if self == Self::Blh {
                    bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
                }
                bytes
            }
            Self::Blv => {
                let column = |x, top| low_bit_first(&std::array::from_fn::<_, 8, _>(|down| bitmap.get(x, top + down)));
                (0..bitmap.height())
                    .step_by(8)
                    .flat_map(|top| (0..bitmap.width()).map(move |x| column(x, top)))
                    .collect()
            }
        }
    }

    /// The reverse of [`Packing::pack`], or `None` if `data` is too short.
    pub fn unpack(self, width: usize, height: usize, data: &[u8]) -> Option<Bitmap> {
        let data = data.get(..self.data_len(width, height))?;
        if self == Self::Blv {
            return Some(Bitmap::from_fn(width, height, |x, y| data[y / 8 * width + x] & 1 << (y % 8) != 0));
        }
        let low_bit_first = |&byte: &u8| if self == Self::Blh { byte.reverse_bits() } else { byte };
        let eights: Vec<[bool; 8]> =
            data.iter().map(low_bit_first).map(|byte| std::array::from_fn(|bit| byte & 1 << bit != 0)).collect();
        let rows: Vec<_> = eights.chunks(width.div_ceil(8).max(1)).map(|row| &row.as_flattened()[..width]).collect();
        Some(Bitmap::from_pixels(width, height, rows.concat()))
    }

    /// Width, height and pixels, or `None` if a side is over 255 pixels.
    pub fn encode(self, bitmap: &Bitmap) -> Option<Vec<u8>> {
        let mut bytes = vec![u8::try_from(bitmap.width()).ok()?, u8::try_from(bitmap.height()).ok()?];
        bytes.extend(self.pack(bitmap));
        Some(bytes)
    }

    /// The picture that `bytes` starts with, or `None` if it is cut short.
    pub fn decode(self, bytes: &[u8]) -> Option<Bitmap> {
        let ([width, height], data) = bytes.split_first_chunk()?;
        self.unpack(usize::from(*width), usize::from(*height), data)
    }

    /// The full length of the picture that `bytes` starts with, once its size bytes are there.
    pub fn encoded_len(self, bytes: &[u8]) -> Option<usize> {
        let [width, height] = *bytes.first_chunk()?;
        Some(2 + self.data_len(width.into(), height.into()))
    }
}
