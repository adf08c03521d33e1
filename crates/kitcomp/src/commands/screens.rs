use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_screen::Expected;
use kitcomp_screen::explore::{Exploration, explore};
use kitcomp_screen::gallery::{self, Change, Entry, Stored};
use rayon::prelude::*;

use crate::disk::{self, Identity};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::picture::{self, ScaleArg};
use crate::source::{DiskFiles, Loaded, SourceArgs};

const PAGE: &str = "index.html";
const LIST: &str = "screens.json";
/// The folder for what `--expect` finds, and how its pictures' names end.
const CHANGES: &str = "changes";
const VIEWS: [&str; 3] = [".old.png", ".new.png", ".diff.png"];

#[derive(Args)]
pub(crate) struct Screens {
    /// A .kmc source or an image
    file: PathBuf,
    /// The folder for the pictures, index.html and screens.json [default: NAME-screens beside the file; none with --expect]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Compare with the screens in this folder; if any is changed, new or lost, show how and exit with 1
    #[arg(long, value_name = "DIR")]
    expect: Option<PathBuf>,
    /// Stop at this many screens
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    limit: u16,
    #[command(flatten)]
    scale: ScaleArg,
    #[command(flatten)]
    source: SourceArgs,
}

impl Screens {
    pub(crate) fn run(self) -> Outcome {
        if self.output.as_deref().is_some_and(disk::is_stdout) {
            return Err(Failure::usage(
                "a gallery needs a folder",
                "name one with -o, or draw one screen with `kitcomp preview`",
            ));
        }
        if let (Some(output), Some(expected)) = (&self.output, &self.expect)
            && Identity::of(output) == Identity::of(expected)
        {
            return Err(Failure::usage(
                "-o would replace the screens of --expect",
                "leave out --expect to make them anew",
            ));
        }
        let loaded = self.source.load(&self.file, &DiskFiles)?;
        let found = explore(&loaded.image, &loaded.names, self.limit.into());
        if let Some(limit) = found.stopped_at {
            output::warning(format_args!(
                "the search stopped at its limit of {}, and there are more",
                output::count(limit, "screen")
            ));
            output::help("raise it with --limit");
        } else {
            found
                .unreached
                .iter()
                .for_each(|&slot| output::status(format_args!("nothing reaches {}", loaded.names.describe(slot))));
        }
        let beside =
            || self.file.with_file_name(format!("{}-screens", self.file.file_stem().unwrap_or_default().display()));
        if let Some(folder) = self.output.clone().or_else(|| self.expect.is_none().then(beside)) {
            self.write_gallery(&folder, &found, &loaded)?;
        }
        self.expect.as_ref().map_or(Ok(()), |expected| self.compare(expected, &found, &loaded))
    }

    fn title(&self) -> String {
        self.file.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Replaces and removes only what the folder's own list names.
    fn write_gallery(&self, folder: &Path, found: &Exploration, loaded: &Loaded) -> Outcome {
        let old = if folder.join(LIST).exists() { read_list(folder, loaded)? } else { Vec::new() };
        let old: Vec<_> = old.iter().map(|entry| folder.join(&entry.file)).collect();
        let pictures: Vec<_> = found.screens.iter().map(|screen| folder.join(format!("{}.png", screen.stem))).collect();
        if let Some(taken) = pictures.iter().find(|path| path.exists() && !old.contains(path)) {
            return Err(not_ours(taken));
        }
        old.iter().try_for_each(|path| loaded.refuse_to_replace_inputs(path))?;
        prepare(folder)?;
        for stale in old.iter().filter(|path| !pictures.contains(path) && path.is_file()) {
            fs::remove_file(stale).map_err(|error| disk::cannot_write(stale, &error))?;
        }
        // The list comes first, so that a run which is cut short leaves nothing that the next takes for a stranger's.
        disk::write(&folder.join(LIST), gallery::manifest(found, &loaded.names).as_bytes())?;
        let look = self.scale.look();
        pictures
            .par_iter()
            .zip(&found.screens)
            .try_for_each(|(path, screen)| picture::save(path, look.render(&screen.picture).to_png()))?;
        let page = folder.join(PAGE);
        disk::write(&page, gallery::page(found, &loaded.names, &self.title()).as_bytes())?;
        output::result(output::printable(&format!("{}: {}\n", page.display(), output::count(pictures.len(), "screen"))))
    }

    fn compare(&self, expected: &Path, found: &Exploration, loaded: &Loaded) -> Outcome {
        let renew =
            format!("if the screens are right, make them anew with `-o {}` in place of --expect", expected.display());
        if !expected.join(LIST).exists() {
            return Err(Failure::input(format_args!("{} has no {LIST}", expected.display()), renew));
        }
        let read = |entry: Entry| {
            let path = expected.join(&entry.file);
            let picture =
                Expected::read(&disk::read(&path)?).map_err(|error| Failure::in_file(path.display(), &error))?;
            // An IC6963 can be told to have another size.
            let mut sizes =
                found.screens.iter().map(|screen| picture.dots(screen.picture.width(), screen.picture.height()));
            let picture = sizes.find_map(Result::ok).ok_or_else(|| {
                Failure::input(
                    format_args!("{} is no picture of a screen of the {}", path.display(), found.model),
                    &renew,
                )
            })?;
            Ok(Stored { entry, picture })
        };
        let stored: Vec<_> = read_list(expected, loaded)?.into_par_iter().map(read).collect();
        let changes = gallery::compare(stored.into_iter().collect::<Outcome<_>>()?, &loaded.image, found);
        let folder = self.output.as_deref().unwrap_or(expected).join(CHANGES);
        clear_changes(&folder)?;
        if changes.is_empty() {
            let screens = output::count(found.screens.len(), "screen");
            return output::result(output::printable(&format!("{screens}, as in {}\n", expected.display())));
        }
        output::result(output::printable(&changes.iter().map(describe).collect::<String>()))?;
        self.write_changes(&folder, &changes)?;
        Err(Failure::input(
            format_args!("{} not as in {}", output::count(changes.len(), "screen"), expected.display()),
            format_args!("{} shows old, new and difference; {renew}", folder.join(PAGE).display()),
        ))
    }

    fn write_changes(&self, folder: &Path, changes: &[Change]) -> Outcome {
        prepare(folder)?;
        disk::write(&folder.join(PAGE), gallery::changes_page(changes, &self.title()).as_bytes())?;
        let look = self.scale.look();
        changes.par_iter().try_for_each(|change| {
            let views = [look.render(&change.old), look.render(&change.new), change.difference().render(look.scale())];
            let mut files = VIEWS.iter().zip(views);
            files.try_for_each(|(ending, view)| {
                picture::save(&folder.join(format!("{}{ending}", change.stem)), view.to_png())
            })
        })
    }
}

fn describe(change: &Change) -> String {
    let steps: Vec<_> = change.steps.iter().map(ToString::to_string).collect();
    let way = if steps.is_empty() { "power-on".to_owned() } else { steps.join(",") };
    let pixels = (change.verdict == gallery::Verdict::Changed).then(|| change.difference().count());
    let amount = pixels.map(|pixels| format!(", in {}", output::count(pixels, "pixel"))).unwrap_or_default();
    format!("{:<8}{} ({}) after {way}{amount}\n", change.verdict, change.stem, change.name)
}

fn read_list(folder: &Path, loaded: &Loaded) -> Outcome<Vec<Entry>> {
    let path = folder.join(LIST);
    gallery::read_manifest(&disk::read(&path)?, &loaded.names).map_err(|error| {
        Failure::input(
            format_args!("{} is no list of screens: {error}", path.display()),
            "get it back from version control, or make the screens anew in an empty folder",
        )
    })
}

fn has_our_page(folder: &Path) -> bool {
    // Its start is all that is needed, and a large gallery's page is over the limit for inputs.
    disk::read_start(&folder.join(PAGE), 256).is_ok_and(|start| gallery::is_our_page(&start))
}

/// Makes the folder, unless it has a page of someone else's.
fn prepare(folder: &Path) -> Outcome {
    if folder.join(PAGE).exists() && !has_our_page(folder) {
        return Err(not_ours(&folder.join(PAGE)));
    }
    fs::create_dir_all(folder).map_err(|error| disk::cannot_write(folder, &error))
}

/// What an earlier comparison found must not pass for today's.
fn clear_changes(folder: &Path) -> Outcome {
    if !has_our_page(folder) {
        return Ok(());
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name == PAGE || VIEWS.iter().any(|ending| name.ends_with(ending)) {
            fs::remove_file(entry.path()).map_err(|error| disk::cannot_write(&entry.path(), &error))?;
        }
    }
    // It stays if anything else is in it.
    let _ = fs::remove_dir(folder);
    Ok(())
}

fn not_ours(path: &Path) -> Failure {
    Failure::input(
        format_args!("{} exists and is not from an earlier gallery; nothing was written", path.display()),
        "name a new or empty folder with -o",
    )
}
