//! A gallery's folder. Only the files that its own list names are ever replaced or removed.

use std::fs;
use std::path::{Path, PathBuf};

use kitcomp_screen::explore::Exploration;
use kitcomp_screen::gallery::{self, Comparison, Entry, Manifest};
use kitcomp_screen::{Expected, Indexed};
use rayon::prelude::*;

use super::Style;
use crate::failure::{Failure, Outcome};
use crate::source::Loaded;
use crate::{backup, disk, output, picture};

const PAGE: &str = "index.html";
pub(super) const LIST: &str = "screens.json";
/// Enough for the most screens that `--limit` allows, each with all the keys that a unit can have.
const MAX_LIST_SIZE: u64 = 256 << 20;
/// The folder for what `--expect` finds, and how its pictures' names end.
const CHANGES: &str = "changes";
const VIEWS: [&str; 3] = [".old.png", ".new.png", ".diff.png"];

pub(super) struct Gallery<'a> {
    pub(super) folder: &'a Path,
    /// `None` if the folder holds no gallery yet.
    pub(super) list: Option<Manifest>,
}

impl<'a> Gallery<'a> {
    pub(super) fn open(folder: &'a Path, loaded: &Loaded) -> Outcome<Self> {
        let path = folder.join(LIST);
        let read = || {
            Manifest::read(&disk::read_within(&path, MAX_LIST_SIZE)?, &loaded.names).map_err(|error| {
                Failure::input(
                    format_args!("{} is no list of screens: {error}", path.display()),
                    "get it back from version control, or make the screens anew in an empty folder",
                )
            })
        };
        Ok(Self { folder, list: path.exists().then(read).transpose()? })
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.list.iter().flat_map(|list| &list.screens)
    }

    pub(super) fn read_picture(&self, entry: &Entry) -> Outcome<Expected> {
        let path = self.folder.join(&entry.file);
        Expected::read(&disk::read(&path)?).map_err(|error| Failure::in_file(path.display(), &error))
    }

    /// The scale of its pictures, if they are of screens of the same size as those that were found.
    pub(super) fn scale(&self, found: &Exploration) -> Option<u8> {
        let picture = self.entries().find_map(|entry| self.read_picture(entry).ok())?;
        let mut screens = found.screens.iter().map(|screen| &screen.picture);
        screens.find_map(|screen| picture.scale(screen.width(), screen.height()))?.try_into().ok()
    }

    pub(super) fn write(&self, found: &Exploration, loaded: &Loaded, style: &Style) -> Outcome {
        let folder = self.folder;
        let old: Vec<_> = self.entries().map(|entry| folder.join(&entry.file)).collect();
        let pictures: Vec<_> = found.screens.iter().map(|screen| folder.join(screen.file())).collect();
        if let Some(taken) = pictures.iter().find(|path| path.exists() && !old.contains(path)) {
            return Err(not_ours(taken));
        }
        old.iter().try_for_each(|path| loaded.refuse_to_replace_inputs(path))?;
        prepare(folder)?;
        self.clear_changes()?;
        old.iter().filter(|path| !pictures.contains(path)).try_for_each(|stale| backup::remove(stale))?;
        // The list is written first. If the run is cut short, the next one then knows the pictures as its own.
        disk::write(&folder.join(LIST), gallery::manifest(found, &loaded.names).as_bytes())?;
        pictures
            .par_iter()
            .zip(&found.screens)
            .try_for_each(|(path, screen)| write_picture(path, &style.look.render(&screen.picture)))?;
        let page = folder.join(PAGE);
        write_page(&page, &gallery::page(found, &loaded.names, &style.title))?;
        output::result(output::printable(&format!("{}: {}\n", page.display(), output::count(pictures.len(), "screen"))))
    }

    /// Writes the folder of changes, and gives the path of its page.
    pub(super) fn write_changes(&self, comparison: &Comparison, style: &Style) -> Outcome<PathBuf> {
        let (folder, look) = (self.folder.join(CHANGES), style.look);
        prepare(&folder)?;
        write_page(&folder.join(PAGE), &comparison.page(&style.title))?;
        comparison.screens.par_iter().try_for_each(|change| {
            let views = [look.render(&change.old), look.render(&change.new), change.difference().render(look.scale())];
            let mut files = VIEWS.iter().zip(views);
            files.try_for_each(|(ending, view)| write_picture(&folder.join(format!("{}{ending}", change.stem)), &view))
        })?;
        Ok(folder.join(PAGE))
    }

    /// Removes what an earlier comparison wrote, so that nobody takes it for today's result.
    pub(super) fn clear_changes(&self) -> Outcome {
        let folder = self.folder.join(CHANGES);
        if !has_our_page(&folder) {
            return Ok(());
        }
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name == PAGE || VIEWS.iter().any(|ending| name.ends_with(ending)) {
                backup::remove(&entry.path())?;
            }
        }
        // The folder stays if anything else is in it.
        let _ = fs::remove_dir(folder);
        Ok(())
    }
}

fn write_picture(path: &Path, view: &Indexed) -> Outcome {
    backup::write(path, &picture::encoded(path, view.to_png())?)
}

fn write_page(path: &Path, page: &str) -> Outcome {
    backup::write(path, backup::Page::Gallery.signed(page).as_bytes())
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

fn not_ours(path: &Path) -> Failure {
    Failure::input(
        format_args!("{} exists and is not from an earlier gallery; nothing was written", path.display()),
        "name a new or empty folder with -o",
    )
}
