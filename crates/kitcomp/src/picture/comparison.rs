//! `--expect`: a screen against a picture of what it should be.

use std::path::Path;

use image::{Rgb, RgbImage};
use kitcomp_bitmap::{Bitmap, Picture, Shading};

use super::{Look, save};
use crate::failure::{Failure, Outcome};
use crate::{disk, output};

const DIFFERENCE_SCALE: u32 = 4;

/// The picture may be at any scale. On a mismatch, a picture of the difference is written beside it.
pub(crate) fn expect(screen: &Bitmap, path: &Path) -> Outcome {
    let (name, (width, height)) = (path.display(), (screen.width(), screen.height()));
    let renew = format!("if the screen is right, make the picture anew with `-o {name}` in place of --expect");
    let shading = Shading { threshold: Some(128), dither: false };
    let picture = Picture::read_within(&disk::read(path)?, shading, 256 * usize::from(Look::MAX_SCALE));
    let picture = picture.map_err(|error| Failure::in_file(&name, &error))?.bitmap;
    let scale = picture.width() / width;
    if (picture.width(), picture.height()) != (width * scale, height * scale) {
        let message = format!(
            "{name} is {}x{} pixels, which is no multiple of the screen's {width}x{height}",
            picture.width(),
            picture.height()
        );
        return Err(Failure::input(message, renew));
    }
    let expected = Bitmap::from_fn(width, height, |x, y| picture.get(x * scale, y * scale));
    let wrong = expected.pixels().iter().zip(screen.pixels()).filter(|(a, b)| a != b).count();
    if wrong == 0 {
        return output::result(format!("the screen matches {name}\n"));
    }
    let difference = path.with_extension("diff.png");
    save(&difference, &draw_difference(screen, &expected))?;
    let message = format!("the screen differs from {name} in {}", output::count(wrong, "pixel"));
    Err(Failure::input(
        message,
        format_args!("{} shows extra pixels in red and missing ones in blue; {renew}", difference.display()),
    ))
}

fn draw_difference(screen: &Bitmap, expected: &Bitmap) -> RgbImage {
    RgbImage::from_fn(screen.width() as u32 * DIFFERENCE_SCALE, screen.height() as u32 * DIFFERENCE_SCALE, |x, y| {
        let [x, y] = [x, y].map(|at| (at / DIFFERENCE_SCALE) as usize);
        Rgb(match (screen.get(x, y), expected.get(x, y)) {
            (false, false) => [255, 255, 255],
            (true, true) => [200, 200, 200],
            (true, false) => [220, 30, 30],
            (false, true) => [30, 80, 230],
        })
    })
}
