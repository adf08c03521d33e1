use std::cell::RefCell;
use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_bitmap::Bitmap;
use kitcomp_screen::{Action, Difference, Expected, Film, StepRunner};

use crate::failure::{Failure, Outcome};
use crate::picture::{self, PictureArgs};
use crate::source::{DiskFiles, SourceArgs};
use crate::{backup, disk, output};

const MAX_SHOWN_BYTES: usize = 64;
const DIFFERENCE_SCALE: usize = 4;

#[derive(Args)]
pub(crate) struct Preview {
    /// A .kmc source or an image
    file: PathBuf,
    /// After power-on: key:CODE, touch:FIELD, tap:X/Y, drag:X/Y/X/Y, item:N, macro:N, port:LEVELS, wait:TENTHS,
    /// use:TEMPLATE/VALUE/VALUE, restart:CAUSE or stop:TENTHS; a constant's name will do for a number
    #[arg(short, long = "step", value_name = "STEP")]
    steps: Vec<String>,
    /// Compare the screen with this picture; on a mismatch, write the difference beside it and exit with 1
    #[arg(long, value_name = "PNG")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    picture: PictureArgs,
    #[command(flatten)]
    source: SourceArgs,
}

impl Preview {
    pub(crate) fn run(self) -> Outcome {
        let loaded = self.source.load(&self.file, &DiskFiles)?;
        let outputs: Vec<_> =
            self.picture.output.clone().into_iter().chain(self.expect.as_deref().map(difference_beside)).collect();
        disk::refuse_shared_outputs(&outputs)?;
        for output in &outputs {
            loaded.refuse_to_replace_inputs(output)?;
            self.expect.iter().try_for_each(|expected| disk::refuse_to_replace(expected, output))?;
        }
        let parse = |text: &String| {
            Action::parse(text, &loaded.names)
                .map_err(|reason| Failure::usage(format_args!("`{text}` is no step"), reason))
        };
        let written: Vec<_> = self.steps.iter().flat_map(|list| Action::split(list)).collect();
        let steps = written.iter().map(parse).collect::<Outcome<Vec<_>>>()?;

        let film = self.picture.animation_path().map(|_| Film::default());
        let mut runner = StepRunner { unit: kitcomp_sim::power_on_with(&loaded.image), film };
        let live = RefCell::new(loaded.live());
        let expand = |words: &str| {
            let commands = live.borrow_mut().use_step(words).map_err(|error| error.to_string())?;
            for character in commands.missing {
                output::warning(format_args!("the font has no `{character}`, so `use:{words}` shows `?` for it"));
                output::help("put it in the parameter's default, and store a font that can draw it");
            }
            Ok(commands.bytes)
        };
        Action::play_all(&mut runner, &steps, &expand).map_err(|(place, reason)| {
            Failure::input(format_args!("cannot do `{}`: {reason}", written[place]), "correct the step, or the source")
        })?;
        let StepRunner { mut unit, film } = runner;
        match (film, self.picture.animation_path()) {
            (Some(film), Some(path)) => {
                if film.overflowed {
                    output::warning(format_args!("the animation skips to its end after {} frames", Film::MAX_FRAMES));
                }
                picture::save(path, film.to_gif(self.picture.look()))?;
            }
            _ if self.picture.output.is_none() && self.expect.is_some() => {}
            _ => self.picture.show(&unit.screen())?,
        }
        unit.journal().take_notices().iter().for_each(output::warning);
        output::status(unit.status());
        report_sent(&unit.take_output());
        self.expect.map_or(Ok(()), |expected| expect(&unit.screen(), &expected))
    }
}

fn report_sent(sent: &[u8]) {
    let (shown, rest) = sent.split_at(sent.len().min(MAX_SHOWN_BYTES));
    let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
    if !sent.is_empty() {
        output::status(format_args!("the unit sent {}{more}", output::hex(shown)));
    }
}

fn difference_beside(expected: &Path) -> PathBuf {
    expected.with_extension("diff.png")
}

/// The picture may be at any scale. On a mismatch, a picture of the difference is written beside it.
fn expect(screen: &Bitmap, path: &Path) -> Outcome {
    let name = path.display();
    let renew = format!("if the screen is right, make the picture anew with `-o {name}` in place of --expect");
    let picture = Expected::read(&disk::read(path)?).map_err(|error| Failure::in_file(&name, &error))?;
    let old = picture.dots(screen.width(), screen.height());
    let old = old.map_err(|size| Failure::input(format_args!("{name} is {size}"), &renew))?;
    let difference = Difference { old: &old, new: screen };
    if difference.count() == 0 {
        return output::result(format!("the screen matches {name}\n"));
    }
    let drawn = difference_beside(path);
    backup::write(&drawn, &picture::encoded(&drawn, difference.render(DIFFERENCE_SCALE).to_png())?)?;
    Err(Failure::input(
        format_args!("the screen differs from {name} in {}", output::count(difference.count(), "pixel")),
        format_args!("{} shows extra pixels in red and missing ones in blue; {renew}", drawn.display()),
    ))
}
