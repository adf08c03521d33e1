use std::path::PathBuf;

use crate::failure::Outcome;
use crate::{disk, output};

/// Saves an EEPROM's content in the current folder, unless a backup there has it already.
pub(crate) fn save_backup(content: &[u8]) -> Outcome {
    let name = |number| PathBuf::from(format!("eeprom-backup-{number}.bin"));
    let mut earlier = (1..).map(name).take_while(|path| path.exists());
    let path = match earlier.find(|path| disk::read(path).is_ok_and(|saved| saved == content)) {
        Some(path) => path,
        None => disk::write_backup(name, content)?,
    };
    let (len, path) = (content.len(), path.display());
    output::status(format_args!(
        "the EEPROM's {len} bytes are saved as {path}; `kitcomp restore {path}` burns them back"
    ));
    Ok(())
}
