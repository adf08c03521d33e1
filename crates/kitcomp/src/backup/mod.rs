//! The rule for every output whose name kitcomp chose: what kitcomp did not write, it does not destroy.
//!
//! The file that has the name may be hand-written, edited, or all that is left of a lost source. It is
//! copied to `NAME.bak` first, unless its bytes are known to be ours or such a copy holds them already.
//! Some files show by their content that they are ours ([`recognise`]). The others are noted in a
//! [`record`] in their folder.

mod recognise;
mod record;

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) use self::recognise::Page;
use self::record::Checksum;
use crate::disk::{self, Identity};
use crate::failure::{Failure, Outcome};
use crate::output;

/// Larger than any output, of which a gallery's page is the largest.
const MAX_OLD_FILE: u64 = 1 << 30;

/// Writes a file under a name that kitcomp chose.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Outcome {
    if path.exists() {
        keep_unless_ours(path, bytes)?;
    }
    disk::write(path, bytes)?;
    if recognise::needs_record(bytes)
        && let Err(failure) = record::note(path, Checksum::of(bytes))
    {
        output::warning(format_args!("{failure}; without it, each changed output is kept as a .bak file"));
    }
    Ok(())
}

/// Removes an output that is out of date. A file that is not known to be ours stays where it is.
pub(crate) fn remove(path: &Path) -> Outcome {
    if disk::read_at_most(path, MAX_OLD_FILE).is_ok_and(|content| is_ours(path, &content)) {
        fs::remove_file(path).map_err(|error| disk::cannot_write(path, &error))?;
    }
    Ok(())
}

fn is_ours(path: &Path, content: &[u8]) -> bool {
    recognise::is_ours(content) || record::checksum_of(path) == Some(Checksum::of(content))
}

fn keep_unless_ours(path: &Path, replacement: &[u8]) -> Outcome {
    // Only the command line may send an output to a device or a pipe.
    if !path.is_file() {
        return Err(Failure::input(
            format_args!("{} is not a regular file", path.display()),
            "move it away, or name another output with -o",
        ));
    }
    let old = disk::read_as_it_is(path, MAX_OLD_FILE)?;
    if old.is_empty() || Checksum::of(&old) == Checksum::of(replacement) || is_ours(path, &old) {
        return Ok(());
    }
    if fs::metadata(path).is_ok_and(|file| file.permissions().readonly()) {
        return Err(disk::read_only(path));
    }
    let copy = keep(&old, |number| name_of_copy(path, number), Some(path))?;
    let (path, copy) = (path.display(), copy.display());
    output::warning(format_args!("{path} may have been edited, or made by another program; it is kept as {copy}"));
    Ok(())
}

/// Finds `content` among the files `name(1)`, `name(2)` and so on, or saves it under the first free name.
///
/// A link to `original`, the file that is about to be replaced, does not count as a copy.
pub(crate) fn keep(content: &[u8], name: impl Fn(u32) -> PathBuf, original: Option<&Path>) -> Outcome<PathBuf> {
    let original = original.map(Identity::of);
    let is_copy = |path: &PathBuf| disk::holds(path, content) && Some(Identity::of(path)) != original;
    let earlier = (1..).map(&name).take_while(|path| path.symlink_metadata().is_ok()).find(is_copy);
    earlier.map_or_else(|| disk::write_under_free_name(name, content), Ok)
}

/// `a.eep.bak`, then `a.eep.bak2` and so on.
fn name_of_copy(path: &Path, number: u32) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(if number == 1 { ".bak".to_owned() } else { format!(".bak{number}") });
    name.into()
}
