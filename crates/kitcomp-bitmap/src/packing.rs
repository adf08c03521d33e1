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
        let rows = bitmap.pixels().chunks(bitmap.width().max(1));
        let low_bit_first = |pixels: &[bool]| pixels.iter().rev().fold(0, |byte, &dark| byte << 1 | u8::from(dark));
        match self {
            Self::Blh => {
                rows.flat_map(|row| row.chunks(8)).map(|pixels| low_bit_first(pixels).reverse_bits()).collect()
            }
            Self::BlhMirrored => rows.flat_map(|row| row.chunks(8)).map(low_bit_first).collect(),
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
        (data.len() >= self.data_len(width, height)).then(|| {
            Bitmap::from_fn(width, height, |x, y| {
                let (index, mask) = self.locate(width, x, y);
                data[index] & mask != 0
            })
        })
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

    fn locate(self, width: usize, x: usize, y: usize) -> (usize, u8) {
        match self {
            Self::Blh => (y * width.div_ceil(8) + x / 8, 0x80 >> (x % 8)),
            Self::BlhMirrored => (y * width.div_ceil(8) + x / 8, 1 << (x % 8)),
            Self::Blv => (y / 8 * width + x, 1 << (y % 8)),
        }
    }
}
