//! Reading and writing files without hanging on a device or leaving half a file behind.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::failure::{Failure, Outcome};
use crate::output;

/// Far above any picture, font or image that a display could take.
const MAX_INPUT: u64 = 16 << 20;

/// Reads a file named on the command line.
pub(crate) fn read(path: &Path) -> Outcome<Vec<u8>> {
    read_within(path, MAX_INPUT)
}

pub(crate) fn read_within(path: &Path, limit: u64) -> Outcome<Vec<u8>> {
    read_at_most(path, limit).map_err(|error| {
        Failure::input(
            format_args!("cannot read {}: {error}", path.display()),
            "check the name, and that it is a file you may read",
        )
    })
}

/// Reads a regular file. A pipe or device is never opened: it could block, or be a serial port.
pub(crate) fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.len() > limit {
        let message = format!("it is larger than the limit of {} MB", limit >> 20);
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// Writes a file whole or not at all. `-` is standard output.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Outcome {
    if is_stdout(path) {
        return output::result(bytes);
    }
    replace(path, bytes).map_err(|error| cannot_write(path, &error))
}

/// Writes a file that must not exist yet, and waits until it is on the disk.
pub(crate) fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = draft_beside(path, bytes)?;
    draft.as_file().sync_all()?;
    draft.persist_noclobber(path)?;
    Ok(())
}

/// Saves `bytes` under the first free name among `name(1)`, `name(2)` and so on.
pub(crate) fn write_backup(name: impl Fn(u32) -> PathBuf, bytes: &[u8]) -> Outcome<PathBuf> {
    let mut attempt = 1;
    loop {
        let path = name(attempt);
        match write_new(&path, bytes) {
            Ok(()) => return Ok(path),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            Err(error) => return Err(cannot_write(&path, &error)),
        }
    }
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::input(
        format_args!("cannot write {}: {}", path.display(), error.kind()),
        "check that the folder exists, has room and may be written to",
    )
}

/// Refuses an output that would replace the input it is made from.
pub(crate) fn refuse_to_replace(input: &Path, output: &Path) -> Outcome {
    match (fs::canonicalize(input), fs::canonicalize(output)) {
        (Ok(a), Ok(b)) if a == b => Err(Failure::usage(
            format_args!("the output would replace the input {}", input.display()),
            "choose another name for the output",
        )),
        _ => Ok(()),
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Ok(old) = fs::metadata(path) else {
        draft_beside(path, bytes)?.persist(path)?;
        return Ok(());
    };
    if !old.is_file() {
        // Renaming over `/dev/null` or a pipe would destroy it.
        return File::options().write(true).open(path)?.write_all(bytes);
    }
    // Replacing a file makes the system flush it. One that is right already only needs the new date, for `make`.
    if read_at_most(path, bytes.len() as u64).is_ok_and(|held| held == bytes) && touch(path).is_ok() {
        return Ok(());
    }
    // Write through a link, not over it.
    let path = fs::canonicalize(path)?;
    let draft = draft_beside(&path, bytes)?;
    draft.as_file().set_permissions(old.permissions())?;
    draft.persist(path)?;
    Ok(())
}

fn touch(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.set_modified(SystemTime::now())
}

fn draft_beside(path: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    // `File::create_new` gives the usual permissions; a temporary file's own are private.
    let mut draft = tempfile::Builder::new().prefix(".kitcomp").make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    Ok(draft)
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// `demo.kmc` gives `demo.eep`, and `DEMO.KMC` gives `DEMO.EEP`.
pub(crate) fn sibling(input: &Path, extension: &str) -> PathBuf {
    let shouts = input.extension().is_some_and(|old| old.as_encoded_bytes().iter().all(u8::is_ascii_uppercase));
    input.with_extension(if shouts { extension.to_uppercase() } else { extension.to_owned() })
}
