//! The display models and their commands. This crate knows nothing of sources, images or ports.

mod charset;
mod command;
mod counterpart;
mod decode;
pub mod edip;
mod facts;
mod firmware;
mod macro_kind;
mod menu;
mod model;
mod op;
mod param;
mod rect;
mod settings;
mod spec;
mod table;
mod text;
mod walker;

pub use command::{Command, ESC, FORM_FEED};
pub use counterpart::Counterpart;
pub use decode::{Decoded, Disassembly};
pub use firmware::{Family, Firmware};
pub use macro_kind::MacroKind;
pub use menu::KitMenu;
pub use model::{BAUD_RATES, FACTORY_BAUD, Fact, Limit, Model, Touch};
pub use op::{Area, Op};
pub use param::{Meaning, Param, Values};
pub use rect::{Direction, Rect};
pub use settings::{Attribute, Element, Settings, mode, pattern};
pub use spec::{CommandSpec, Tail};
pub use text::{Align, TextFlow, TextStyle, Zoom};
pub use walker::Walker;

/// How many macros may be running inside one another.
pub const MAX_CALL_DEPTH: usize = 7;

/// The address that selects or deselects every KIT or IC6963 on a line.
pub const ALL_UNITS: u8 = 255;

/// The number that means all of the GE128's symbols.
pub const ALL_SYMBOLS: u8 = 255;

/// Own characters have the codes from 1 to this.
pub const MAX_OWN_CHARACTERS: u8 = 21;

/// The bytes of RAM that all own characters share, on the models that have most.
pub const OWN_CHARACTER_RAM: usize = 128;
