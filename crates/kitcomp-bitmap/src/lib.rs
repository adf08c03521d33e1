//! 1-bit pictures and fonts. This crate knows nothing of displays or sources, and does no I/O.

mod bdf;
mod bitmap;
mod builtin;
mod charset;
mod edip_font;
mod font;
mod font_error;
mod fxt;
mod packing;
mod picture;
mod specimen;
mod typeface;

pub use bitmap::Bitmap;
pub use builtin::Builtin;
pub use charset::{Charset, look_alike};
pub use edip_font::EdipFont;
pub use font::Font;
pub use font_error::FontError;
pub use packing::Packing;
pub use picture::{Blank, Picture, PictureError, Shading};
pub use typeface::Typeface;
