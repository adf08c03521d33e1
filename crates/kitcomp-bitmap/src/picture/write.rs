use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::Bitmap;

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

    /// A PNG file, black on white; `None` if there are no pixels.
    pub fn to_png(&self) -> Option<Vec<u8>> {
        let levels: Vec<_> = self.pixels().iter().map(|&dark| if dark { 0 } else { 255 }).collect();
        let mut file = Vec::new();
        let (width, height) = (self.width() as u32, self.height() as u32);
        PngEncoder::new(&mut file).write_image(&levels, width, height, ExtendedColorType::L8).ok()?;
        Some(file)
    }
}
