//! What only the eDIP240-7 has: the meanings of its own commands, its way with texts and labels,
//! its two forms of a command, and its firmware versions.

mod anchor;
mod label;
mod menu;
mod op;
mod read;
mod text;
mod version;

pub use anchor::Anchor;
pub use label::{Label, MenuKey};
pub use menu::MenuLayout;
pub use op::{EdipOp, Face, KeyKind, Setting, TerminalOp, TouchOp, Writing};
pub use read::{ASCII_ESCAPE, TEXT_ENDS, read};
pub use text::{Cell, Flash, Lettering, Style, characters, lines};
pub use version::Version;

/// How many keys, switches, menu keys, bars and free areas may wait for a touch at once.
pub const MAX_TOUCH_AREAS: usize = 60;

pub const TERMINAL_COLUMNS: u8 = 30;
pub const TERMINAL_LINES: u8 = 16;

/// Frames are numbered from 1 to this; 0 draws none.
pub const LAST_FRAME: u8 = 18;

/// The frame of keys after power-on: a line of one pixel.
pub const PLAIN_FRAME: u8 = 1;

/// The least width and height of a frame, in pixels.
pub const SMALLEST_FRAME: i32 = 16;

/// Patterns are numbered from 0 to this.
pub const LAST_PATTERN: u8 = 15;

/// Outputs are numbered from 1 to this.
pub const OUTPUTS: u8 = 7;

/// The address of a unit whose address pins are open. Only a unit with this address is selected after power-on.
pub const OPEN_PINS_ADDRESS: u8 = 7;

/// In place of a percentage, these switch the backlight off, and to full brightness, at once.
pub const BACKLIGHT_OFF_AT_ONCE: u8 = 254;
pub const BACKLIGHT_FULL_AT_ONCE: u8 = 255;

/// Background processes are numbered from 1 to this.
pub const PROCESSES: u8 = 4;
