use miette::Diagnostic;
use thiserror::Error;

use crate::Slot;

/// Why a program cannot become an image.
#[derive(Debug, Error, PartialEq, Eq)]
pub enum BuildError {
    #[error("the image needs {needed} bytes, {} more than the EEPROM's {capacity}", needed - capacity)]
    Overflow {
        needed: usize,
        capacity: usize,
        /// The largest items with their sizes, largest first.
        largest: Vec<(Slot, usize)>,
    },
    #[error("the model's image has no place for {0}")]
    Unstorable(Slot),
}

impl BuildError {
    pub(crate) fn overflow(needed: usize, capacity: usize, sizes: impl Iterator<Item = (Slot, usize)>) -> Self {
        let mut largest: Vec<_> = sizes.collect();
        largest.sort_by_key(|&(slot, len)| (std::cmp::Reverse(len), slot));
        largest.truncate(5);
        Self::Overflow { needed, capacity, largest }
    }
}

/// Why bytes are not a usable image.
#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum ReadError {
    #[error("it is neither kitcomp's KIT image nor an eDIP240-7 file")]
    #[diagnostic(help(
        "the format of KITCOMP's own .EEP files is unpublished; keep the file, and build from its .kmc source"
    ))]
    Foreign,
    #[error("it is blank")]
    #[diagnostic(help("nothing has been burned into this EEPROM yet"))]
    Blank,
    #[error("it holds a burn that did not finish")]
    #[diagnostic(help("burn the unit again"))]
    Unfinished,
    #[error("it has format version {0}, which this kitcomp does not know")]
    #[diagnostic(help("use a newer kitcomp"))]
    Version(u8),
    #[error("it is cut short")]
    #[diagnostic(help("copy the file again, or build it again from its source"))]
    CutShort,
    #[error("it is damaged: {0}")]
    #[diagnostic(help("copy the file again, in binary mode, or build it again from its source"))]
    Damaged(String),
}

impl ReadError {
    pub(crate) fn damaged(what: impl ToString) -> Self {
        Self::Damaged(what.to_string())
    }
}
