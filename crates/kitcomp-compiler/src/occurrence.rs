use std::path::PathBuf;

use kitcomp_device::CommandSpec;
use kitcomp_eeprom::Slot;

use crate::Location;

/// A place in a source, and what the compiler took it to mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub location: Location,
    pub symbol: Symbol,
    /// Whether the symbol is set here, and not only used.
    pub defines: bool,
    /// A constant's value at this place, or a command's bytes.
    pub value: Option<Value>,
}

/// Names are in lower case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Constant(String),
    StringConstant(String),
    Slot(Slot),
    File(PathBuf),
    Command(&'static CommandSpec),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i32),
    Bytes(Vec<u8>),
}

impl Value {
    pub(crate) fn number(&self) -> Option<i32> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }
}
