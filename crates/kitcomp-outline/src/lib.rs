//! TrueType and OpenType fonts as 1-bit fonts. This crate knows nothing of displays or sources, and
//! only [`find`] and [`find_in`] read the disk.

mod drawing;
mod error;
mod family;
mod fit;
mod outline;
mod path;
mod raster;
mod script;
mod style;
mod substitutes;

pub use error::{FindError, OutlineError};
pub use family::{Found, find, find_in};
pub use outline::{Outline, is_outline};
pub use script::{is_script, script_character};
pub use style::Style;
