//! The tables by which C turns UTF-8 into the codes of a font.

use kitcomp_eeprom::template::TextCoding;

use super::array_rows;

/// A row is a character in three bytes, how many characters follow on from it, its code, and its escape or 0.
const ROW_LEN: usize = 6;

/// The tables of all texts. Texts with equal tables share one.
#[derive(Default)]
pub(super) struct Codings {
    tables: Vec<Vec<u8>>,
}

impl Codings {
    pub(super) fn add(&mut self, coding: &TextCoding) {
        let table = table(coding);
        if !self.tables.contains(&table) {
            self.tables.push(table);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    /// The first row of the coding's table.
    pub(super) fn number(&self, coding: &TextCoding) -> u16 {
        let wanted = table(coding);
        let before: usize = self.tables.iter().take_while(|table| **table != wanted).map(Vec::len).sum();
        (before / ROW_LEN) as u16
    }

    /// The tables and the functions that read them, or nothing if there are no texts.
    pub(super) fn code(&self) -> String {
        if self.is_empty() {
            return String::new();
        }
        format!(
            "#define inner_fallback {}u\n\nstatic const inner_u8 inner_codings[] inner_flash = {{\n{}}};\n\n{}",
            TextCoding::FALLBACK,
            array_rows(&self.tables.concat()),
            include_str!("text.h")
        )
    }
}

/// A row for each stretch of characters whose codes count up with them. A row of zeros ends the table.
fn table(coding: &TextCoding) -> Vec<u8> {
    let escape = |code: u8| coding.escapes.get(&code).copied().unwrap_or(0);
    let entries: Vec<(u32, u8)> = coding.codes.iter().map(|(&character, &code)| (character.into(), code)).collect();
    let follows = |&(character, code): &(u32, u8), &(next, next_code): &(u32, u8)| {
        next == character + 1 && code.checked_add(1) == Some(next_code) && escape(code) == escape(next_code)
    };
    let stretches = entries.chunk_by(follows).flat_map(|stretch| stretch.chunks(u8::MAX.into()));
    let rows = stretches.flat_map(|stretch| {
        let (character, code) = stretch[0];
        let [low, middle, high, _] = character.to_le_bytes();
        [low, middle, high, stretch.len() as u8, code, escape(code)]
    });
    rows.chain([0; ROW_LEN]).collect()
}
