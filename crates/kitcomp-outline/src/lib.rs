//! TrueType and OpenType fonts as 1-bit fonts. This crate knows nothing of displays or sources, and
//! only [`find`] and [`find_in`] read the disk.

mod drawing;
mod error;
mod family;
mod fit;
mod flaw;
mod ink;
mod islands;
mod outline;
mod path;
mod pixel_grid;
mod raster;
mod script;
mod strike;
mod style;
mod substitutes;
mod variation;

pub use error::{FindError, OutlineError};
pub use family::{Found, find, find_in};
pub use flaw::Flaw;
pub use outline::{Outline, Rendering, is_outline};
pub use script::{is_script, script_character};
pub use style::Style;
