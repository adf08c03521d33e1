//! The file in which kitcomp notes what it wrote in a folder.
//!
//! It lies beside the outputs, so that it goes along when a project is copied. Losing it costs one
//! needless copy of each output, and nothing else.

use std::collections::BTreeMap;
use std::fmt::{self, Write as _};
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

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

/// The checksum that a file had when kitcomp last wrote it.
pub(super) fn checksum_of(output: &Path) -> Option<Checksum> {
    let mut record = open(&output.with_file_name(FILE_NAME), File::options().read(true)).ok()?;
    let _ = FileExt::lock_shared(&record);
    read_entries(&mut record).ok()?.remove(&name_of(output))
}

pub(super) fn note(output: &Path, checksum: Checksum) -> Outcome {
    if checksum_of(output) == Some(checksum) {
        return Ok(());
    }
    let path = output.with_file_name(FILE_NAME);
    let update = || {
        let mut record = open(&path, File::options().read(true).write(true).create(true))?;
        // Under `make -j` several programs write into one folder. On a drive without locks an entry may be lost.
        let _ = FileExt::lock(&record);
        let mut entries = read_entries(&mut record)?;
        entries.insert(name_of(output), checksum);
        let mut text = format!("{HEADING}\n");
        for (name, checksum) in entries {
            let _ = writeln!(text, "{checksum} {name}");
        }
        record.rewind()?;
        record.write_all(text.as_bytes())?;
        record.set_len(text.len() as u64)
    };
    update().map_err(|error| disk::cannot_write(&path, &error))
}

/// A link, a pipe or a device under the record's name is someone else's.
fn open(path: &Path, options: &fs::OpenOptions) -> io::Result<File> {
    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    options.open(path)
}

/// Lines that make no sense, such as the marks of a merge conflict, are passed over.
fn read_entries(file: &mut File) -> io::Result<BTreeMap<String, Checksum>> {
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
