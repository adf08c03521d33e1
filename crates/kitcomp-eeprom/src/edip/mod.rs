//! The eDIP240-7's image, `.EEP` file and packets, as the vendor's tools make them.

mod banner;
mod font;
mod identity;
mod layout;
pub mod packet;
mod stream;

pub use banner::Banner;
pub use identity::{Checksums, Identity};
pub use layout::{checksums_of, closing_crc};
pub(crate) use layout::{lay_out, read};
pub(crate) use stream::{is_stream, read_stream, write_stream};
