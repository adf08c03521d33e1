//! Writing files whole or not at all, and changing nothing about them but their content.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

use super::names::{descriptor, is_stdout, link_target};
use super::read::read_at_most;
use crate::failure::{Failure, Outcome};
use crate::output;

/// Writes a file whole or not at all. `-` is standard output.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Outcome {
    if is_stdout(path) {
        return output::result(bytes);
    }
    let written = match fs::metadata(path) {
        // Windows will not describe its null device.
        Err(_) if cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("NUL") => Ok(()),
        Err(_) => create(&link_target(path), bytes),
        // Renaming over `/dev/null` or a pipe would destroy it, and a file that a shell has opened may be a log to add to.
        Ok(old) if !old.is_file() || descriptor(path).is_some() => {
            File::options().append(true).open(path).and_then(|mut stream| stream.write_all(bytes))
        }
        // Replacing a file makes the system flush it. One that is right already only needs the new date, for `make`.
        Ok(old) if holds(path, bytes) && (old.permissions().readonly() || touch(path).is_ok()) => Ok(()),
        Ok(old) if old.permissions().readonly() => return Err(read_only(path)),
        Ok(old) => return replace(path, &old, bytes),
    };
    written.map_err(|error| cannot_write(path, &error))
}

/// Writes a file that must not exist yet, and waits until it is on the disk.
pub(crate) fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = draft_beside(path, bytes)?;
    draft.as_file().sync_all()?;
    draft.persist_noclobber(path)?;
    Ok(())
}

/// Saves `bytes` under the first free name among `name(1)`, `name(2)` and so on.
pub(crate) fn write_under_free_name(name: impl Fn(u32) -> PathBuf, bytes: &[u8]) -> Outcome<PathBuf> {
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

pub(crate) fn read_only(path: &Path) -> Failure {
    Failure::input(
        format_args!("{} is read-only, and is left alone", path.display()),
        "lift its write protection if it may be changed",
    )
}

/// Whether a file has exactly these bytes.
pub(crate) fn holds(path: &Path, bytes: &[u8]) -> bool {
    read_at_most(path, bytes.len() as u64).is_ok_and(|held| held == bytes)
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    draft_beside(path, bytes)?.persist(path)?;
    Ok(())
}

fn replace(path: &Path, old: &Metadata, bytes: &[u8]) -> Outcome {
    let failed = |error: io::Error| cannot_write(path, &error);
    let target = link_target(path);
    // A rename needs write permission on the folder, not on the file. Opening the file checks that it may be changed.
    let mut file = File::options().write(true).open(&target).map_err(failed)?;
    let draft = draft_beside(&target, bytes).map_err(failed)?;
    if takes_the_place_of(draft.as_file(), old) {
        return draft.persist(&target).map(drop).map_err(|error| failed(error.error));
    }
    // The file itself must be written. Until that is done, the draft holds all of its new content.
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64));
    written.map_err(|error| match draft.keep() {
        Ok((_, kept)) => Failure::input(
            format_args!("cannot write all of {}: {}", path.display(), error.kind()),
            format_args!("its whole new content is in {}", kept.display()),
        ),
        Err(_) => failed(error),
    })
}

/// Gives a draft the old file's owner and permissions. False if renaming it would still lose something.
#[cfg(unix)]
fn takes_the_place_of(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1
        && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
        && draft.set_permissions(old.permissions()).is_ok()
}

/// Here a file's other names and its access list cannot be seen, so it is taken to have them.
#[cfg(not(unix))]
fn takes_the_place_of(_: &File, _: &Metadata) -> bool {
    false
}

fn touch(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.set_modified(SystemTime::now())
}

fn draft_beside(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    // `File::create_new` gives the usual permissions; a temporary file's own are private.
    let mut draft = tempfile::Builder::new().prefix(".kitcomp").make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    Ok(draft)
}
