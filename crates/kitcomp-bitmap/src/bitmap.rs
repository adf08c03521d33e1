use std::fmt;

/// A picture of dark and light pixels. (0,0) is top left, and `true` is dark.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Bitmap {
    width: usize,
    height: usize,
    pixels: Vec<bool>,
}

impl Bitmap {
    /// An all-light picture.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, pixels: vec![false; width * height] }
    }

    /// Asks `is_dark(x, y)` for each pixel, row by row.
    pub fn from_fn(width: usize, height: usize, mut is_dark: impl FnMut(usize, usize) -> bool) -> Self {
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..width).map(|x| is_dark(x, y)));
        }
        Self { width, height, pixels }
    }

    pub(crate) fn from_pixels(width: usize, height: usize, pixels: Vec<bool>) -> Self {
        debug_assert_eq!(pixels.len(), width * height);
        Self { width, height, pixels }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether the pixel is dark. Everything outside the picture is light.
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.pixels[y * self.width + x]
    }

    /// Sets a pixel. One outside the picture is dropped.
    pub fn set(&mut self, x: usize, y: usize, dark: bool) {
        if x < self.width && y < self.height {
            self.pixels[y * self.width + x] = dark;
        }
    }

    pub fn inverted(&self) -> Self {
        Self::from_fn(self.width, self.height, |x, y| !self.get(x, y))
    }

    /// Draws the dark pixels of `other` with its top left corner at x,y.
    pub fn stamp(&mut self, other: &Self, x: usize, y: usize) {
        for row in 0..other.height {
            for column in (0..other.width).filter(|&column| other.get(column, row)) {
                self.set(x + column, y + row, true);
            }
        }
    }

    /// All pixels, row by row.
    pub fn pixels(&self) -> &[bool] {
        &self.pixels
    }
}

/// Rows of `#` and `.`, as in a `.fxt` font.
impl fmt::Display for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..self.height {
            for x in 0..self.width {
                f.write_str(if self.get(x, y) { "#" } else { "." })?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}\n{self}", self.width, self.height)
    }
}
