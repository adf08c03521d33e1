//! Finds which characters are printed in which fonts. From that, characters without a code get a free one, and stored
//! fonts get the glyphs that they lack.

mod advice;
mod free_codes;
mod glyphs;
mod uses;

pub(crate) use free_codes::choose_codes;
pub(crate) use glyphs::complete_fonts;
pub(crate) use uses::printings;
