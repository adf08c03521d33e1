//! `kitcomp screens`: finds every screen, and writes them as a gallery or compares them with one.

mod expect;
mod folder;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_screen::explore::{Exploration, Explorer};
use kitcomp_screen::{Action, Look};

use self::folder::Gallery;
use crate::disk::{self, Identity};
use crate::failure::{Failure, Outcome};
use crate::source::{DiskFiles, Loaded, SourceArgs};
use crate::{output, picture};

#[derive(Args)]
pub(crate) struct Screens {
    /// A .kmc source or an image
    file: PathBuf,
    /// The folder for the pictures, index.html and screens.json [default: NAME-screens beside the file; none with --expect]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Compare with the gallery in this folder; if a screen differs, or what a key sends or switches, show how and exit with 1
    #[arg(long, value_name = "DIR")]
    expect: Option<PathBuf>,
    /// Try the host's macros and templates after these steps, such as macro:MAIN; "" is straight after power-on
    /// [default: as in the existing gallery]
    #[arg(long, value_name = "STEPS")]
    from: Option<Vec<String>>,
    /// Stop at this many screens; a number above the default also allows the search more work
    #[arg(long, value_name = "N", default_value_t = Explorer::DEFAULT_LIMIT as u16, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    limit: u16,
    /// Enlarge the pictures this many times, to look like an LCD; 1 is plain black on white [default: as in the existing
    /// gallery, or 4]
    #[arg(long, value_name = "N", value_parser = picture::scale_parser())]
    scale: Option<u8>,
    #[command(flatten)]
    source: SourceArgs,
}

impl Screens {
    pub(crate) fn run(self) -> Outcome {
        self.check_folders()?;
        let loaded = self.source.load(&self.file, &DiskFiles)?;
        let beside =
            || self.file.with_file_name(format!("{}-screens", self.file.file_stem().unwrap_or_default().display()));
        let folder = self.output.clone().or_else(|| self.expect.is_none().then(beside));
        let target = folder.as_deref().map(|folder| Gallery::open(folder, &loaded)).transpose()?;
        let expected = self.expect.as_deref().map(|folder| Gallery::open(folder, &loaded)).transpose()?;
        // The options that are left out are taken from this one.
        let existing = expected.as_ref().or(target.as_ref());

        let live = RefCell::new(loaded.live());
        let expand =
            |words: &str| live.borrow_mut().use_step(words).map(|used| used.bytes).map_err(|error| error.to_string());
        let mut explorer = Explorer::new(&loaded.image, &loaded.names);
        explorer.expand = &expand;
        // A template that the source uses is on some screen already.
        explorer.templates =
            live.borrow().templates().iter().filter(|one| !one.is_used).map(|one| one.name.clone()).collect();
        explorer.limit = self.limit.into();
        explorer.from = self.first_steps(existing, &loaded)?;
        let found = explorer.explore().map_err(|(index, reason)| {
            let origin = if self.from.is_some() { "--from" } else { "the gallery's --from" };
            Failure::input(
                format_args!("cannot do `{}` of {origin}: {reason}", explorer.from[index]),
                "give --from steps that `kitcomp preview --step` can take, or \"\" for none",
            )
        })?;
        report_gaps(&found, &loaded);

        let look = Look::new(self.scale.or_else(|| existing?.scale(&found)).unwrap_or(picture::DEFAULT_SCALE));
        let style = Style { title: self.file.file_name().unwrap_or_default().to_string_lossy().into_owned(), look };
        target.iter().try_for_each(|gallery| gallery.write(&found, &loaded, &style))?;
        expected.as_ref().map_or(Ok(()), |expected| {
            expect::compare(expected, target.as_ref().unwrap_or(expected), &explorer, &found, &style)
        })
    }

    fn check_folders(&self) -> Outcome {
        let is_same = |(output, expected): (&Path, &Path)| Identity::of(output) == Identity::of(expected);
        if self.output.as_deref().is_some_and(disk::is_stdout) {
            Err(Failure::usage(
                "a gallery needs a folder",
                "name one with -o, or draw one screen with `kitcomp preview`",
            ))
        } else if self.output.as_deref().zip(self.expect.as_deref()).is_some_and(is_same) {
            Err(Failure::usage("-o would replace the screens of --expect", "leave out --expect to make them anew"))
        } else {
            Ok(())
        }
    }

    /// The steps of `--from`, or else those that the existing gallery was made with.
    fn first_steps(&self, existing: Option<&Gallery>, loaded: &Loaded) -> Outcome<Vec<Action>> {
        let Some(steps) = &self.from else {
            let kept =
                existing.and_then(|gallery| gallery.list.as_ref()).map(|list| list.from.clone()).unwrap_or_default();
            if !kept.is_empty() {
                output::status(format_args!("using --from {}, as the gallery does", Action::join(&kept)));
            }
            return Ok(kept);
        };
        let parse = |text: String| {
            Action::parse(&text, &loaded.names)
                .map_err(|reason| Failure::usage(format_args!("`{text}` is no step"), reason))
        };
        steps.iter().flat_map(|list| Action::split(list)).filter(|text| !text.is_empty()).map(parse).collect()
    }
}

/// How the pages and pictures that are written look.
struct Style {
    title: String,
    look: Look,
}

/// Says what the gallery does not show.
fn report_gaps(found: &Exploration, loaded: &Loaded) {
    if let Some(reason) = found.why_incomplete() {
        output::warning(format_args!("the search is incomplete: {reason}"));
        output::help(match found.ran_out_of_work {
            true => {
                format!("a --limit above {} allows more work: twice the limit, twice the work", Explorer::DEFAULT_LIMIT)
            }
            false => "raise it with --limit".to_owned(),
        });
    } else {
        for &slot in &found.unreached {
            output::status(format_args!("nothing reaches {}", loaded.names.describe(slot)));
        }
    }
}
