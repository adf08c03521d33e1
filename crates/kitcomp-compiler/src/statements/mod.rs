//! What each kind of statement does. Each is handed its line's values, and the parts that it may change.

pub(crate) mod allow;
pub(crate) mod codes;
pub(crate) mod commands;
pub(crate) mod constants;
pub(crate) mod fonts;
pub(crate) mod headings;
mod letters;
pub(crate) mod model_line;
mod operands;
pub(crate) mod pictures;
mod porting;
pub(crate) mod setup;
mod slot_number;
mod tails;
pub(crate) mod template;
pub(crate) mod template_use;
pub(crate) mod unknown;
pub(crate) mod win_font;

pub(crate) use operands::only_operand;
