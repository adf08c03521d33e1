//! Programs to EEPROM images and back. This crate knows nothing of sources, ports or drawing.

pub mod edip;
mod error;
mod formats;
mod image;
pub mod kit;
mod names;
mod program;
mod request;
pub mod template;
mod word;

pub use error::{BuildError, ReadError};
pub use image::{Image, Placement};
pub use names::Names;
pub use program::{Content, Item, Program, Slot};
pub use request::Request;
