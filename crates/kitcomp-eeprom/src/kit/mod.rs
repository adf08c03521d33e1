//! The KIT image. The vendor's is unpublished, so this one is ours; `docs/internals/image-formats.md` has the layout.

mod directory;
mod font;
mod header;
mod read;
mod write;

pub use header::{FINISHED, HEADER_LEN, MAGIC, Occupant, STATE_AT, UNFINISHED, VERSION, capacity_of, model_of};
pub(crate) use read::read;
pub(crate) use write::lay_out;
