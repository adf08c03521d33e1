//! What a pass knows so far. Each part keeps one kind of state with its rules, and works by itself.

mod assets;
mod code_tables;
mod constants;
mod evaluated;
mod face;
mod font_placeholders;
mod fonts;
mod loader;
mod locator;
mod macros;
mod slots;
mod templates;

pub use assets::read_font;
pub(crate) use assets::{Assets, FontFile};
pub(crate) use code_tables::{CodeTables, FreeCodes, Refusal, Table};
pub use constants::PREDEFINED;
pub(crate) use constants::{Checkpoint, Constants};
pub(crate) use evaluated::{ConstantKey, Evaluated, Hole, Kind};
pub(crate) use face::{Face, OwnFont};
pub(crate) use fonts::{FontSource, Fonts, StoredFont};
pub(crate) use loader::{FileName, Loader, Opened};
pub use locator::fold;
pub(crate) use macros::{Compiled, Macros};
pub(crate) use slots::{Gaps, Slots};
pub(crate) use templates::{Parameter, Statement, Template, Templates};
