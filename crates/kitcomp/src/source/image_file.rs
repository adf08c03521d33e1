//! Images, in each of the forms that a build writes.

use std::path::Path;

use kitcomp_device::{MacroKind, Model};
use kitcomp_eeprom::{Content, Image, Item, Program, ReadError, Slot};
use kitcomp_export::intel_hex;

use crate::disk;
use crate::failure::{Failure, Outcome};

pub(crate) fn is_named_as_image(path: &Path) -> bool {
    disk::has_extension(path, &["eep", "bin", "hex"])
}

/// A file's bytes, or those that it spells in Intel HEX.
pub(crate) fn read_image_file(path: &Path) -> Outcome<Vec<u8>> {
    let file = disk::read(path)?;
    if !intel_hex::is_hex(&file) {
        return Ok(file);
    }
    let mut bytes = intel_hex::decode(&file).map_err(|error| Failure::in_file(path.display(), &error))?;
    // A programmer may have left out blank bytes at the end of an image.
    if Image::read(&bytes) == Err(ReadError::CutShort) {
        bytes.resize(*Image::CAPACITIES.end(), 0xFF);
    }
    Ok(bytes)
}

pub(crate) fn not_an_image(path: &Path, error: &ReadError) -> Failure {
    match error {
        ReadError::Foreign if disk::has_extension(path, &["bin", "hex"]) => Failure::input(
            format_args!("{}: {error}", path.display()),
            "an export for an IC6963 or GE unit needs `--model`, and a saved EEPROM goes back with `kitcomp restore`",
        ),
        _ => Failure::in_file(path.display(), error),
    }
}

/// An IC6963's export does not say where one macro ends, so all of it is macro 0.
pub(super) fn exported_macros(model: &'static Model, bytes: Vec<u8>) -> Image {
    let items = vec![Item { slot: Slot::Macro(MacroKind::Normal, 0), content: Content::Macro(bytes) }];
    Image::build(Program { items, ..Program::empty(model) }, None).expect("a model without an EEPROM takes any macro")
}
