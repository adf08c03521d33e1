//! Screens as pictures, for files and for the terminal.

pub(crate) mod animation;
pub(crate) mod comparison;
mod look;
pub(crate) mod terminal;

use std::io::Cursor;
use std::path::{Path, PathBuf};

use clap::Args;
use image::{ImageFormat, RgbImage};
use kitcomp_bitmap::Bitmap;

pub(crate) use look::Look;

use crate::disk;
use crate::failure::{Failure, Outcome};

// Where a screen goes, and how it looks there.
#[derive(Args)]
pub(crate) struct PictureArgs {
    /// Write a .png, .bmp or .gif file, or with `-` a PNG to standard output [default: draw in the terminal]
    #[arg(short, long, value_name = "OUT", value_parser = parse_picture_path)]
    pub(crate) output: Option<PathBuf>,
    /// Enlarge it this many times, to look like an LCD; 1 is plain black on white, a pixel for a pixel
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..=i64::from(Look::MAX_SCALE)))]
    scale: u8,
}

impl PictureArgs {
    pub(crate) fn look(&self) -> Look {
        Look::new(self.scale)
    }

    pub(crate) fn animation_path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| disk::has_extension(path, &["gif"]))
    }

    pub(crate) fn show(&self, screen: &Bitmap) -> Outcome {
        match (&self.output, self.animation_path()) {
            (_, Some(path)) => animation::Animation::of(screen).save(path, self.look()),
            (Some(path), _) => save(path, &self.look().render(screen)),
            (None, _) => crate::output::result(terminal::draw(screen)),
        }
    }
}

fn parse_picture_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let known = disk::is_stdout(&path) || disk::has_extension(&path, &["png", "bmp", "gif"]);
    known.then_some(path).ok_or("the name must end in .png, .bmp or .gif")
}

fn save(path: &Path, picture: &RgbImage) -> Outcome {
    let mut file = Cursor::new(Vec::new());
    let format = if disk::has_extension(path, &["bmp"]) { ImageFormat::Bmp } else { ImageFormat::Png };
    picture.write_to(&mut file, format).map_err(|error| cannot_encode(path, error))?;
    disk::write(path, file.get_ref())
}

fn cannot_encode(path: &Path, error: impl std::fmt::Display) -> Failure {
    Failure::input(format_args!("cannot make {}: {error}", path.display()), "try a smaller --scale")
}
