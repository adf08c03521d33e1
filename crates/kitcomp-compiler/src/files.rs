use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use kitcomp_outline::{FindError, Found, Style};

/// The compiler's only way to the outside.
pub trait Files {
    /// A file's bytes. One of more than `limit` bytes gives [`io::ErrorKind::FileTooLarge`].
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>>;

    fn exists(&self, path: &Path) -> bool;

    /// The names in a folder; none if it cannot be listed. An empty path is the current folder.
    fn list(&self, folder: &Path) -> Vec<OsString>;

    /// One spelling for all paths that lead to the same file.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// The font family that a `WinFont:` line names, from one of `folders` or from the system.
    /// [`kitcomp_outline::find`] does that on a disk.
    fn find_font(&self, family: &str, _style: Style, _folders: &[PathBuf]) -> Result<Found, FindError> {
        Err(FindError::not_found(family))
    }
}

/// Files that exist only in memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MemoryFiles(pub BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    pub fn with(mut self, path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        self.0.insert(path.into(), content.into());
        self
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let content = self.0.get(path).ok_or(io::ErrorKind::NotFound)?;
        if content.len() as u64 > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(content.clone()) }
    }

    fn exists(&self, path: &Path) -> bool {
        self.0.keys().any(|file| file.starts_with(path))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.0.keys().filter_map(|file| Some(file.strip_prefix(folder).ok()?.iter().next()?.to_owned())).collect()
    }
}
