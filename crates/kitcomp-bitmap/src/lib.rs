//! 1-bit pictures and fonts. This crate knows nothing of displays or sources, and does no I/O.

mod bitmap;
mod font;
mod packing;

pub use bitmap::Bitmap;
pub use font::Font;
pub use packing::Packing;
