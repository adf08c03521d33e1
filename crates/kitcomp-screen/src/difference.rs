//! A screen against a picture of what it should be.

use kitcomp_bitmap::{Bitmap, Picture, PictureError, Shading};
use thiserror::Error;

use crate::indexed::{Indexed, Palette};
use crate::look::Look;

/// Light in both, dark only now, dark only before, dark in both.
const COLOURS: Palette = [[255, 255, 255], [220, 30, 30], [30, 80, 230], [200, 200, 200]];
/// The widest screen is an IC6963's.
const MAX_SIDE: usize = 256 * Look::MAX_SCALE as usize;

/// A picture of a screen, at whatever scale it was made.
pub struct Expected(Bitmap);

#[derive(Debug, Error)]
#[error("{}x{} pixels, which is no multiple of the screen's {}x{}", picture.0, picture.1, screen.0, screen.1)]
pub struct WrongSize {
    picture: (usize, usize),
    screen: (usize, usize),
}

impl Expected {
    pub fn read(file: &[u8]) -> Result<Self, PictureError> {
        let shading = Shading { threshold: Some(128), dither: false };
        Picture::read_within(file, shading, MAX_SIDE).map(|picture| Self(picture.bitmap))
    }

    /// How many times a screen of this size was enlarged to make the picture, if the picture can be of such a screen.
    pub fn scale(&self, width: usize, height: usize) -> Option<usize> {
        let scale = self.0.width() / width.max(1);
        ((self.0.width(), self.0.height()) == (width * scale, height * scale)).then_some(scale)
    }

    /// Its dots, if it shows a screen of this size.
    pub fn dots(&self, width: usize, height: usize) -> Result<Bitmap, WrongSize> {
        let picture = (self.0.width(), self.0.height());
        let scale = self.scale(width, height).ok_or(WrongSize { picture, screen: (width, height) })?;
        Ok(Bitmap::from_fn(width, height, |x, y| self.0.get(x * scale, y * scale)))
    }
}

/// Two screens, one over the other.
#[derive(Clone, Copy)]
pub struct Difference<'a> {
    pub old: &'a Bitmap,
    pub new: &'a Bitmap,
}

impl Difference<'_> {
    /// How many dots differ.
    pub fn count(self) -> usize {
        let (width, height) = self.size();
        (0..height).map(|y| (0..width).filter(|&x| self.old.get(x, y) != self.new.get(x, y)).count()).sum()
    }

    /// Extra dots in red, and missing ones in blue.
    pub fn render(self, scale: usize) -> Indexed {
        let colour = |x, y| u8::from(self.new.get(x, y)) + 2 * u8::from(self.old.get(x, y));
        Indexed::of_dots(self.size(), scale, false, COLOURS, colour)
    }

    fn size(self) -> (usize, usize) {
        (self.old.width().max(self.new.width()), self.old.height().max(self.new.height()))
    }
}
