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
pub(crate) use code_tables::{CodeTables, FreeCodes, NoCodeReason, Table};
pub use constants::PREDEFINED;
pub(crate) use constants::{Checkpoint, Constants};
pub(crate) use evaluated::{ConstantKey, ConstantKind, Evaluated, Hole};
pub(crate) use face::{BundledFont, Face};
pub(crate) use fonts::{FontSource, Fonts, StoredFont};
pub(crate) use loader::{FileName, Loader, Opened};
pub use locator::fold;
pub(crate) use macros::{Compiled, MacroBuilder};
pub(crate) use slots::{PossiblyLost, Slots};
pub(crate) use templates::{MacroLine, ParameterDefinition, TemplateDefinition, Templates};
