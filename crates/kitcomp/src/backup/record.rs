//! The file in which kitcomp notes what it wrote in a folder.
//!
//! It lies beside the outputs, so that it goes along when a project is copied. Losing it costs one
//! needless copy of each output, and nothing else.

use std::collections::BTreeMap;
use std::fmt::{self, Write as _};
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crc::{CRC_64_XZ, Crc};
use fs4::FileExt;

use crate::disk;
use crate::failure::Outcome;

const FILE_NAME: &str = ".made-by-kitcomp";
const HEADING: &str = "# kitcomp wrote these files. While a file has this checksum, it is replaced without a backup.";

static CRC: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);

/// Of a file's content. A text has the same with either kind of line end, since Git converts those.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Checksum(u64);

impl Checksum {
    pub(super) fn of(file: &[u8]) -> Self {
        Self(CRC.checksum(with_unix_line_ends(file).as_ref().map_or(file, String::as_bytes)))
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

/// `None` if the file is no text.
pub(super) fn with_unix_line_ends(file: &[u8]) -> Option<String> {
    let is_text = |text: &&str| !text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace());
    str::from_utf8(file).ok().filter(is_text).map(|text| text.replace("\r\n", "\n"))
}

type Entries = BTreeMap<String, Checksum>;

pub(super) struct Record {
    path: PathBuf,
    /// As they were read.
    entries: Entries,
    /// What has been noted or forgotten since.
    changes: Mutex<BTreeMap<String, Option<Checksum>>>,
}

impl Record {
    pub(super) fn read(folder: &Path) -> Self {
        let path = folder.join(FILE_NAME);
        let read = || {
            let mut file = open(&path, File::options().read(true))?;
            let _ = FileExt::lock_shared(&file);
            read_entries(&mut file)
        };
        Self { entries: read().unwrap_or_default(), path, changes: Mutex::default() }
    }

    pub(super) fn checksum_of(&self, path: &Path) -> Option<Checksum> {
        let name = name_of(path);
        self.changes().get(&name).copied().unwrap_or_else(|| self.entries.get(&name).copied())
    }

    pub(super) fn note(&self, path: &Path, checksum: Checksum) {
        if self.checksum_of(path) != Some(checksum) {
            self.changes().insert(name_of(path), Some(checksum));
        }
    }

    pub(super) fn forget(&self, path: &Path) {
        self.changes().insert(name_of(path), None);
    }

    pub(super) fn save(&self) -> Outcome {
        if self.changes().is_empty() {
            return Ok(());
        }
        self.merge_changes().map_err(|error| disk::cannot_write(&self.path, &error))
    }

    /// Under `make -j` several programs write into one folder, so the file is locked and read again.
    fn merge_changes(&self) -> io::Result<()> {
        let mut file = open(&self.path, File::options().read(true).write(true).create(true))?;
        // Some network drives have no locks. An entry may be lost there, which is safe.
        let _ = FileExt::lock(&file);
        let mut entries = read_entries(&mut file)?;
        for (name, change) in self.changes().iter() {
            match change {
                Some(checksum) => entries.insert(name.clone(), *checksum),
                None => entries.remove(name),
            };
        }
        if entries.is_empty() {
            drop(file);
            return fs::remove_file(&self.path);
        }
        let mut text = format!("{HEADING}\n");
        for (name, checksum) in entries {
            let _ = writeln!(text, "{checksum} {name}");
        }
        file.rewind()?;
        file.write_all(text.as_bytes())?;
        file.set_len(text.len() as u64)
    }

    fn changes(&self) -> MutexGuard<'_, BTreeMap<String, Option<Checksum>>> {
        self.changes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A link, a pipe or a device under the record's name is someone else's.
fn open(path: &Path, options: &fs::OpenOptions) -> io::Result<File> {
    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    options.open(path)
}

/// Lines that make no sense, such as the marks of a merge conflict, are passed over.
fn read_entries(file: &mut File) -> io::Result<Entries> {
    let mut text = String::new();
    file.read_to_string(&mut text)?;
    if !text.is_empty() && !text.contains(HEADING) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    let entry = |line: &str| {
        let (checksum, name) = line.split_once(' ')?;
        Some((name.to_owned(), Checksum(u64::from_str_radix(checksum, 16).ok()?)))
    };
    Ok(text.lines().filter_map(entry).collect())
}

fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, "?");
    if disk::IGNORES_CASE { name.to_lowercase() } else { name }
}
