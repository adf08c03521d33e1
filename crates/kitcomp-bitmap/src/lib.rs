//! 1-bit pictures and fonts. This crate knows nothing of displays or sources, and does no I/O.

mod bdf;
mod bitmap;
mod builtin;
mod edip_font;
mod font;
mod font_error;
mod fxt;
mod packing;
mod picture;
mod specimen;

pub use bitmap::Bitmap;
pub use builtin::Builtin;
pub use edip_font::EdipFont;
pub use font::Font;
pub use font_error::FontError;
pub use packing::Packing;
pub use picture::{Picture, PictureError, Shading};
