//! What is made of an exploration: a page to look at, a list for programs, and a comparison with an earlier one.

mod changes;
mod changes_page;
mod html;
mod keys;
mod manifest;
mod map;
mod page;

pub use changes::{Change, Comparison, Stored, Verdict, compare};
pub use changes_page::changes_page;
pub(crate) use html::count;
pub use html::is_our_page;
pub use keys::KeyChange;
pub use manifest::{Entry, Manifest, ManifestError, manifest, read_manifest};
pub use page::page;
