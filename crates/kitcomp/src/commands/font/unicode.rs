//! `kitcomp font --codes` past 255: characters by their Unicode numbers, as icon fonts have them.

use std::fmt::Write;
use std::ops::RangeInclusive;
use std::path::Path;

use kitcomp_bitmap::{Bitmap, Font};

use super::{Glyphs, Specimen};
use crate::failure::{Failure, Outcome};
use crate::{disk, output};

/// The most Unicode characters that one specimen shows.
const MAX_SHOWN: usize = 4096;
/// The codes that Unicode characters get in a `.fxt` file, as with `WinFont:` and the script -32.
const STORED_CODES: RangeInclusive<u8> = b' '..=u8::MAX;
/// A font has this many codes, so a specimen is drawn in blocks of this size.
const BLOCK: u32 = 256;

impl Specimen {
    /// Shows the characters, or writes them into `fxt`.
    pub(super) fn show_unicode(&self, glyphs: &Glyphs, numbers: RangeInclusive<u32>, fxt: Option<&Path>) -> Outcome {
        let has = |&character: &char| match glyphs {
            Glyphs::Pixels(typeface) => typeface.has(character),
            Glyphs::Outlines(outline) => outline.has(character),
        };
        let all = numbers.clone().filter_map(char::from_u32).filter(|character| !character.is_control());
        let characters: Vec<_> = all.filter(has).take(MAX_SHOWN + 1).collect();
        let (name, (first, last)) = (self.font.display(), numbers.clone().into_inner());
        if characters.is_empty() {
            let message = format!("{name} has no character from {first} to {last}");
            return Err(Failure::input(message, "codes past 255 are Unicode numbers; try a wider range"));
        }
        let too_many = |most, holder| {
            Failure::usage(format_args!("{holder} has room for only {most} characters"), "choose a narrower range")
        };
        match fxt {
            Some(_) if numbers.clone().nth(STORED_CODES.len()).is_some() => Err(too_many(STORED_CODES.len(), "a font")),
            Some(path) => {
                let code = |character: char| STORED_CODES.start() + (u32::from(character) - first) as u8;
                self.write_with_codes(glyphs, &Vec::from_iter(characters.into_iter().map(|c| (code(c), c))), path)
            }
            None if characters.len() > MAX_SHOWN => Err(too_many(MAX_SHOWN, "a specimen")),
            None => self.picture.show(&self.sheet(glyphs, &characters)?),
        }
    }

    /// A `.fxt` file knows no characters, so its first lines say which has which code.
    fn write_with_codes(&self, glyphs: &Glyphs, characters: &[(u8, char)], path: &Path) -> Outcome {
        let mut text = String::new();
        for &(code, character) in characters {
            let _ = writeln!(text, "; U+{:04X} has code {code}", u32::from(character));
        }
        disk::write(path, (text + &self.font_of(glyphs, characters)?.to_fxt()).as_bytes())?;
        output::status(format_args!(
            "the characters have the codes from {} on; the file lists them",
            STORED_CODES.start()
        ));
        Ok(())
    }

    fn sheet(&self, glyphs: &Glyphs, characters: &[char]) -> Outcome<Bitmap> {
        let block_of = |character: char| u32::from(character) / BLOCK;
        let specimen = |block: &[char]| {
            let coded: Vec<_> =
                block.iter().map(|&character| ((u32::from(character) % BLOCK) as u8, character)).collect();
            Ok(self.font_of(glyphs, &coded)?.specimen_from((block_of(block[0]) * BLOCK) as usize))
        };
        let blocks =
            characters.chunk_by(|&a, &b| block_of(a) == block_of(b)).map(specimen).collect::<Outcome<Vec<_>>>()?;
        let width = blocks.iter().map(Bitmap::width).max().unwrap_or_default();
        let (mut sheet, mut top) = (Bitmap::new(width, blocks.iter().map(Bitmap::height).sum()), 0);
        for block in blocks {
            sheet.stamp(&block, 0, top);
            top += block.height();
        }
        Ok(sheet)
    }

    fn font_of(&self, glyphs: &Glyphs, characters: &[(u8, char)]) -> Outcome<Font> {
        let no_codes = RangeInclusive::new(1, 0);
        match glyphs {
            Glyphs::Pixels(typeface) => {
                typeface.font(no_codes, |_| None, characters).map_err(|error| self.fault(&error))
            }
            Glyphs::Outlines(outline) => self.draw(outline, characters),
        }
    }
}
