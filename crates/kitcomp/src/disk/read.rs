//! Reading files without hanging on a device.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use kitcomp_compiler::Placeholder;

use crate::failure::{Failure, Outcome};

/// Far above any picture, font or image that a display could take.
const MAX_INPUT: u64 = 16 << 20;

/// Reads a file named on the command line.
pub(crate) fn read(path: &Path) -> Outcome<Vec<u8>> {
    read_within(path, MAX_INPUT)
}

/// The same with another limit. A file that only stands in for the real one is refused.
pub(crate) fn read_within(path: &Path, limit: u64) -> Outcome<Vec<u8>> {
    let content = read_as_it_is(path, limit)?;
    match Placeholder::of(path, &content) {
        Some(placeholder) => Err(Failure::in_file(path.display(), &placeholder)),
        None => Ok(content),
    }
}

/// Reads a file whatever it holds.
pub(crate) fn read_as_it_is(path: &Path, limit: u64) -> Outcome<Vec<u8>> {
    read_at_most(path, limit).map_err(|error| match Placeholder::of_error(path, &error, Path::exists) {
        Some(placeholder) => Failure::in_file(path.display(), &placeholder),
        None => Failure::input(
            format_args!("cannot read {}: {error}", path.display()),
            "check the name, and that it is a file you may read",
        ),
    })
}

/// Reads a regular file. A pipe or device is never opened: it could block, or be a serial port.
pub(crate) fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    // To Windows, a wildcard that matched nothing is an invalid name.
    let metadata = fs::metadata(path)
        .map_err(|error| if error.kind() == ErrorKind::InvalidFilename { ErrorKind::NotFound.into() } else { error })?;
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

/// The first `len` bytes of a regular file of any size.
pub(crate) fn read_start(path: &Path, len: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path.is_file() {
        File::open(path)?.take(len).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
