//! Finding the sources in folders.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::disk::{self, Identity};
use crate::failure::{Failure, Outcome};

/// How the names of what others keep beside a file begin: macOS's attributes, and the locks of Emacs and Word.
const LITTER: [&str; 3] = ["._", ".#", "~$"];

#[derive(Default)]
pub(crate) struct Found {
    /// Sorted, and each under one name only.
    pub(crate) files: Vec<PathBuf>,
    /// Whether a folder could not be searched. That has been said.
    pub(crate) missed: bool,
}

/// The files given, and those with one of the extensions below the folders given.
pub(crate) fn sources(paths: &[PathBuf], extensions: &[&str]) -> Outcome<Found> {
    let (mut found, mut seen) = (Found::default(), HashSet::new());
    // Links wait their turn, so that a file is known by its real name where that is in reach too.
    let mut waiting: VecDeque<_> = paths.iter().cloned().collect();
    while let Some(path) = waiting.pop_front() {
        if !path.is_dir() {
            // A wildcard brings litter along, but one name alone is meant.
            if (paths.len() == 1 || !is_litter(&path)) && seen.insert(Identity::of(&path)) {
                found.files.push(disk::tidy(&path));
            }
            continue;
        }
        let mut entries = WalkDir::new(&path).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    cannot_search(error.path().unwrap_or(&path), &error).print();
                    found.missed = true;
                    continue;
                }
            };
            let is_source = disk::has_extension(entry.path(), extensions) && !is_litter(entry.path());
            if entry.depth() > 0 && entry.path_is_symlink() {
                waiting.extend((is_source || entry.path().is_dir()).then(|| entry.into_path()));
            } else if entry.depth() == 0 || entry.file_type().is_dir() {
                if !seen.insert(Identity::of(entry.path())) {
                    entries.skip_current_dir();
                }
            } else if is_source && seen.insert(Identity::of(entry.path())) {
                found.files.push(disk::tidy(entry.path()));
            }
        }
    }
    found.files.sort();
    match (found.files.is_empty(), found.missed) {
        (true, true) => Err(Failure::reported()),
        (true, false) => Err(Failure::input(
            match &paths[0] {
                folder if folder == Path::new(".") => "there is no .kmc file in the current folder".to_owned(),
                folder => format!("there is no .kmc file in {}", folder.display()),
            },
            "name a source, or a folder that has some",
        )),
        (false, _) => Ok(found),
    }
}

fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    LITTER.iter().any(|start| name.starts_with(start.as_bytes()))
}

fn cannot_search(folder: &Path, error: &walkdir::Error) -> Failure {
    let reason = error.io_error().map_or_else(|| error.to_string(), |error| error.kind().to_string());
    Failure::input(
        format_args!("cannot search {}: {reason}", disk::tidy(folder).display()),
        "check its permissions, or name only the folders that may be read",
    )
}
