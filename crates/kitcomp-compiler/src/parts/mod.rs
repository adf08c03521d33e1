//! What a pass knows so far. Each part keeps one kind of state with its rules, and works by itself.

mod assets;
mod code_tables;
mod constants;
mod face;
mod fonts;
mod loader;
mod locator;
mod macros;
mod slots;

pub use assets::read_font;
pub(crate) use assets::{Assets, FontFile};
pub(crate) use code_tables::{CodeTables, FreeCodes, Refusal, Table};
pub use constants::PREDEFINED;
pub(crate) use constants::{Constants, Kind};
pub(crate) use face::{Face, OwnFont};
pub(crate) use fonts::{FontSource, Fonts, StoredFont};
pub(crate) use loader::{FileName, Loader, Opened};
pub use locator::fold;
pub(crate) use macros::Macros;
pub(crate) use slots::{Gaps, Slots};
