//! What to do about a character that cannot be given a code.

use kitcomp_device::Model;
use kitcomp_syntax::CodePage;

use crate::parts::BundledFont;

pub(super) fn not_drawn() -> String {
    "only a text that the unit draws can get a free code; here, write the byte that you mean, or list it in a `CodeTable:`"
        .to_owned()
}

/// `has_wide_range` says whether a font's own glyphs take up codes that would otherwise be free.
pub(super) fn no_code_left(has_wide_range: bool) -> &'static str {
    match has_wide_range {
        true => "a font's own glyphs use up codes above 127; store it with a narrower range, such as 32 to 126",
        false => "all fonts share the free codes; use fewer different characters, or store some texts as pictures",
    }
}

pub(super) fn cannot_draw(number: u8, name: &str) -> String {
    format!(
        "font {number}, {name}, knows no glyph as this character; if it has one, give its code in a `CodeTable:`, \
         or else use a BDF or TrueType font that has it"
    )
}

/// `font` is the one in force, if that is known.
pub(super) fn not_stored(model: &Model, character: char, font: Option<u8>) -> String {
    if model.eeprom.is_none() {
        return "draw it as an own character with `#E`, and give that code in a `CodeTable:`".to_owned();
    }
    let page = CodePage::CP437;
    if font == Some(0) && page.code(character).is_some() {
        return format!("font 0 has it; add the line `CodeTable: {page}` above");
    }
    // Number 0 cannot be stored.
    let number = font.or(model.power_on_font()).unwrap_or_default().max(1);
    let own = BundledFont::on(model, number);
    let line = match own.filter(|own| own.typeface().has(character)) {
        Some(own) => format!("`Font: {number}, {}`", own.name()),
        None => {
            let height = own.map_or(14, |own| own.font().height().max(8));
            format!("`Font: {number}, <file.ttf>, {height}`, naming a TrueType font that has it")
        }
    };
    match font {
        Some(0) => format!("font 0 cannot be added to; choose font {number} for this text, and add the line {line}"),
        Some(_) => format!("it gets one if font {number} is stored: add the line {line}"),
        None => format!("it gets one if the font in force is stored: for font {number}, add the line {line}"),
    }
}
