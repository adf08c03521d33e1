use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use kitcomp_compiler::Files;
use kitcomp_outline::{FindError, Found, Style};

use crate::source::DiskFiles;

/// The disk, remembering what it was like when it was read.
///
/// Asking again is cheap for the few files of a source. Unlike notifications, it works on network
/// shares, and with editors that save by renaming.
#[derive(Default)]
pub(crate) struct WatchedFiles {
    seen: RefCell<BTreeMap<PathBuf, Option<Stamp>>>,
}

type Stamp = (Option<SystemTime>, u64);

impl WatchedFiles {
    /// How often to ask.
    pub(crate) const INTERVAL: Duration = Duration::from_millis(50);

    /// Starts with one file, which may be an image that no compiler will ask for.
    pub(crate) fn watching(path: &Path) -> Self {
        Self { seen: RefCell::new([(path.to_owned(), stamp(path))].into()) }
    }

    pub(crate) fn have_changed(&self) -> bool {
        self.seen.borrow().iter().any(|(path, then)| stamp(path) != *then)
    }

    /// Whether anything has changed; if so, what was read is forgotten.
    pub(crate) fn take_change(&self) -> bool {
        let changed = self.have_changed();
        if changed {
            self.seen.take();
        }
        changed
    }

    fn note(&self, path: &Path) {
        self.seen.borrow_mut().entry(path.to_owned()).or_insert_with(|| stamp(path));
    }
}

fn stamp(path: &Path) -> Option<Stamp> {
    fs::metadata(Path::new(".").join(path)).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

impl Files for WatchedFiles {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        self.note(path);
        // A missing file may turn up in another letter case, which only its folder would show.
        if let Some(folder) = path.ancestors().skip(1).find(|folder| stamp(folder).is_some()).filter(|_| !path.exists())
        {
            self.note(folder);
        }
        DiskFiles.read(path, limit)
    }

    fn exists(&self, path: &Path) -> bool {
        DiskFiles.exists(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        DiskFiles.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        DiskFiles.identity(path)
    }

    fn find_font(&self, family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
        let found = DiskFiles.find_font(family, style, folders);
        match &found {
            Ok(Found { path, substitute: None, .. }) => self.note(path),
            // The family may yet be put there.
            _ => folders.iter().for_each(|folder| self.note(folder)),
        }
        found
    }
}
