use std::ffi::OsString;
use std::path::{Path, PathBuf};

use kitcomp_syntax::{Encoding, SourceText};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::{Files, nearest};

/// Finds the files that a DOS or Windows source names: with backslashes, and in any case.
pub(crate) struct Locator<'a> {
    files: &'a dyn Files,
    /// For each folder seen, its names by their folded form.
    listings: FxHashMap<PathBuf, FxHashMap<String, OsString>>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(files: &'a dyn Files) -> Self {
        Self { files, listings: FxHashMap::default() }
    }

    /// The path that `written` means from `folder`. A part that does not exist stays as written.
    pub(crate) fn resolve(&mut self, folder: &Path, written: &str) -> PathBuf {
        let written = written.trim();
        let mut path = if written.starts_with(['/', '\\']) { PathBuf::from("/") } else { folder.to_owned() };
        for (index, part) in written.split(['/', '\\']).enumerate().filter(|(_, part)| !["", "."].contains(part)) {
            let exact = path.join(part);
            path = match part.as_bytes() {
                // Joining a drive letter alone would make the rest relative to that drive's folder.
                [_, b':'] if index == 0 && cfg!(windows) => PathBuf::from(format!("{part}\\")),
                _ if self.files.exists(&exact) => exact,
                _ => self.listing(&path).get(&fold(part)).map_or(exact, |name| path.join(name)),
            };
        }
        path
    }

    /// A file beside `missing` with nearly its name.
    pub(crate) fn similar(&mut self, missing: &Path) -> Option<String> {
        let wanted = missing.file_name()?.to_string_lossy();
        let mut names: Vec<_> = self.listing(missing.parent()?).values().filter_map(|name| name.to_str()).collect();
        names.sort_unstable();
        nearest(&wanted, names).map(str::to_owned)
    }

    fn listing(&mut self, folder: &Path) -> &FxHashMap<String, OsString> {
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let mut names = self.files.list(folder);
            // Of two names that differ only in case, always take the same one.
            names.sort_unstable_by(|a, b| b.cmp(a));
            names
                .into_iter()
                .flat_map(|name| spellings(&name).into_iter().map(move |spelling| (fold(&spelling), name.clone())))
                .collect()
        })
    }
}

/// A name copied from a floppy disk may still be in its old code page.
fn spellings(name: &OsString) -> Vec<String> {
    let legacy = |encoding| SourceText::decode(name.as_encoded_bytes(), Some(encoding)).ok().map(|name| name.text);
    match name.to_str() {
        Some(name) => vec![name.to_owned()],
        None => [Encoding::Cp850, Encoding::Windows1252].into_iter().filter_map(legacy).collect(),
    }
}

/// The form in which names are compared: composed, and in lower case.
pub fn fold(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfc().flat_map(char::to_lowercase).map(|c| if c == '\u{a0}' { ' ' } else { c }).collect()
}
