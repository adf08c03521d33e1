use std::path::PathBuf;

use crate::failure::Outcome;
use crate::{backup, output};

/// Saves an EEPROM's content in the current folder, unless a backup there has it already.
pub(crate) fn save_backup(content: &[u8]) -> Outcome {
    let name = |number| PathBuf::from(format!("eeprom-backup-{number}.bin"));
    let path = backup::keep(content, name, None)?;
    let (len, path) = (content.len(), path.display());
    output::status(format_args!(
        "the EEPROM's {len} bytes are saved as {path}; `kitcomp restore {path}` burns them back"
    ));
    Ok(())
}
