//! Where a screen goes: into a file, or onto the terminal.

use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_bitmap::Bitmap;
use kitcomp_screen::{EncodeError, Film, Look};

use crate::failure::{Failure, Outcome};
use crate::{disk, output};

pub(crate) const DEFAULT_SCALE: u8 = 4;

// Where a screen goes, and how it looks there.
#[derive(Args)]
pub(crate) struct PictureArgs {
    /// Write a .png, .bmp or .gif file, or with `-` a PNG to standard output [default: draw in the terminal]
    #[arg(short, long, value_name = "OUT", value_parser = parse_picture_path)]
    pub(crate) output: Option<PathBuf>,
    /// Enlarge it this many times, to look like an LCD; 1 is plain black on white, a pixel for a pixel
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SCALE, value_parser = scale_parser())]
    scale: u8,
}

pub(crate) fn scale_parser() -> clap::builder::RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(1..=i64::from(Look::MAX_SCALE))
}

impl PictureArgs {
    pub(crate) fn look(&self) -> Look {
        Look::new(self.scale)
    }

    pub(crate) fn animation_path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| disk::has_extension(path, &["gif"]))
    }

    pub(crate) fn show(&self, screen: &Bitmap) -> Outcome {
        let Some(path) = &self.output else { return output::result(terminal::draw(screen)) };
        let file = match self.look() {
            look if disk::has_extension(path, &["gif"]) => Film::of(screen).to_gif(look),
            look if disk::has_extension(path, &["bmp"]) => look.render(screen).to_bmp(),
            look => look.render(screen).to_png(),
        };
        save(path, file)
    }
}

fn parse_picture_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let known = disk::is_stdout(&path) || disk::has_extension(&path, &["png", "bmp", "gif"]);
    known.then_some(path).ok_or("the name must end in .png, .bmp or .gif")
}

/// Saves a picture under a name that the user gave.
pub(crate) fn save(path: &Path, file: Result<Vec<u8>, EncodeError>) -> Outcome {
    disk::write(path, &encoded(path, file)?)
}

/// The bytes of the picture that is meant for `path`, or why there are none.
pub(crate) fn encoded(path: &Path, file: Result<Vec<u8>, EncodeError>) -> Outcome<Vec<u8>> {
    file.map_err(|error| {
        Failure::input(format_args!("cannot make {}: {error}", path.display()), "try a smaller --scale")
    })
}

pub(crate) mod terminal {
    use kitcomp_bitmap::Bitmap;

    /// The screen as text that suits standard output.
    pub(crate) fn draw(screen: &Bitmap) -> String {
        let columns = console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
        kitcomp_screen::blocks::draw(screen, columns, crate::output::takes_colour(&std::io::stdout()))
    }
}
