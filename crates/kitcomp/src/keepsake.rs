//! What KITCOMP or the vendor's later compiler made may be all that is left of a lost source, so a
//! build keeps a copy of it.
//!
//! An eDIP file of ours is the same to the byte as the vendor's. To tell them apart without a second file,
//! ours has a checksum in its date, below the millisecond. Copying it may lose that, which costs one copy.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use kitcomp_device::Family;
use kitcomp_eeprom::Image;

use crate::failure::Outcome;
use crate::{disk, output};

const NANOS_A_MILLISECOND: u32 = 1_000_000;
/// Windows counts no finer.
const TICK_NANOS: u32 = 100;

pub(crate) fn keep_if_foreign(path: &Path, replacement: &[u8]) -> Outcome {
    let old = disk::read(path)?;
    if old.is_empty() || old == replacement {
        return Ok(());
    }
    if fs::metadata(path).is_ok_and(|file| file.permissions().readonly()) {
        return Err(disk::read_only(path));
    }
    let family_of = |file: &[u8]| Image::read(file).ok().map(|image| image.program.model.family);
    let (is_edip, doubt) = match family_of(&old) {
        Some(Family::Edip) if !is_marked(path, &old) => {
            (true, "may be from the vendor's compiler, whose files look like ours")
        }
        Some(_) => return Ok(()),
        None => (false, "is in no format of ours and may be KITCOMP's"),
    };
    let name = |attempt: u32| {
        let mut name = path.as_os_str().to_owned();
        name.push(if attempt == 1 { ".bak".to_owned() } else { format!(".bak{attempt}") });
        PathBuf::from(name)
    };
    // Copies are marked too. Where one has no mark the disk may keep none, and then every build would make a copy.
    let will_do = |backup: PathBuf| {
        disk::read(&backup).is_ok_and(|copy| {
            copy == old || (is_edip && family_of(&copy) == Some(Family::Edip) && !is_marked(&backup, &copy))
        })
    };
    if (1..).map(name).take_while(|backup| backup.exists()).any(will_do) {
        return Ok(());
    }
    let backup = disk::write_backup(name, &old)?;
    mark(&backup, &old);
    output::warning(format_args!("{} {doubt}; it is kept as {}", path.display(), backup.display()));
    Ok(())
}

/// Marks a file that was just written with `content`. Failing to is no harm.
pub(crate) fn mark(path: &Path, content: &[u8]) {
    let Ok(now) = SystemTime::now().duration_since(UNIX_EPOCH) else { return };
    let date = UNIX_EPOCH + Duration::new(now.as_secs(), now.subsec_millis() * NANOS_A_MILLISECOND + checksum(content));
    if path.is_file() && !disk::is_stdout(path) {
        let _ = File::options().write(true).open(path).and_then(|file| file.set_modified(date));
    }
}

fn is_marked(path: &Path, content: &[u8]) -> bool {
    let date = fs::metadata(path).and_then(|file| file.modified()).ok();
    date.and_then(|date| date.duration_since(UNIX_EPOCH).ok())
        .is_some_and(|date| date.subsec_nanos() % NANOS_A_MILLISECOND == checksum(content))
}

/// In nanoseconds. It is never 0, which is what a date from an old disk or an archive has.
fn checksum(content: &[u8]) -> u32 {
    const TICKS: u32 = NANOS_A_MILLISECOND / TICK_NANOS - 1;
    TICK_NANOS * (1 + content.iter().fold(0, |sum, &byte| (sum * 256 + u32::from(byte)) % TICKS))
}
