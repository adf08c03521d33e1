use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use kitcomp_compiler::Files;
use kitcomp_outline::{FindError, Found, Style};

use crate::disk;

pub(crate) struct DiskFiles;

impl Files for DiskFiles {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        disk::read_at_most(path, limit)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name())
            .collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn find_font(&self, family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
        kitcomp_outline::find(family, style, folders)
    }
}
