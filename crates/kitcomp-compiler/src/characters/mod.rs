//! Which characters are printed in which fonts, and what follows from that: free codes for those
//! that have none, and glyphs for those that a font was not asked for.

mod advice;
mod free_codes;
mod glyphs;
mod uses;

pub(crate) use free_codes::choose_codes;
pub(crate) use glyphs::complete_fonts;
pub(crate) use uses::printings;
