//! The fonts that a source stores. Each keeps its face, so that characters can be added once it is
//! known which are printed in it.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;

use kitcomp_bitmap::Font;
use kitcomp_device::{Family, Model};
use kitcomp_eeprom::{Content, Slot};
use kitcomp_outline::Flaw;

use super::face::{DrawError, Face};
use super::slots::Slots;
use crate::report::Report;
use crate::{Code, Diagnostic, Export, Location};

/// The largest side of a font on a KIT.
const KIT_FONT_SIDE: usize = 16;

/// What a `Font:` or `WinFont:` line says.
pub(crate) struct FontSource {
    pub(crate) face: Face,
    /// The file, family or built-in font, and where it is written.
    pub(crate) name: String,
    pub(crate) at: Location,
    /// The file that was found for that name. A built-in font has none.
    pub(crate) path: Option<PathBuf>,
    /// For a font that takes whatever is printed in it, the character at each code.
    pub(crate) addable: Option<BTreeMap<u8, char>>,
    /// Whether the source's texts may be meant in the font's own code page, and not as they were read.
    pub(crate) may_have_misread_texts: bool,
}

pub(crate) struct StoredFont {
    pub(crate) source: FontSource,
    pub(crate) font: Font,
    flaws: Vec<Flaw>,
    /// Its place among the program's items.
    item: usize,
    export_folder: Option<PathBuf>,
}

#[derive(Default)]
pub(crate) struct Fonts {
    stored: BTreeMap<u8, StoredFont>,
    /// Where later outline fonts are written to, after `ExportWinFont: 1`.
    export_folder: Option<PathBuf>,
}

impl Fonts {
    pub(crate) fn export_to(&mut self, folder: Option<PathBuf>) {
        self.export_folder = folder;
    }

    /// Draws a font and stores it. `number` is `None` if the number is taken already; then the font is only checked.
    pub(crate) fn store(
        &mut self,
        report: &mut Report,
        slots: &mut Slots,
        number: Option<u8>,
        source: FontSource,
    ) -> Option<()> {
        let (font, flaws) = source.draw(report, slots.program().model, &[])?;
        report.charge(source.at, font.glyphs().map(|(_, glyph)| glyph.pixels().len()).sum::<usize>() / 8)?;
        let item = slots.store(Slot::Font(number?), Content::Font(font.clone()));
        let export_folder = self.export_folder.clone().filter(|_| matches!(source.face, Face::Outline { .. }));
        self.stored.insert(number?, StoredFont { source, font, flaws, item, export_folder });
        Some(())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u8, &StoredFont)> {
        self.stored.iter().map(|(&number, stored)| (number, stored))
    }

    /// Draws a font again, with more characters.
    pub(crate) fn add(
        &mut self,
        report: &mut Report,
        slots: &mut Slots,
        number: u8,
        added: &[(u8, char)],
    ) -> Option<()> {
        let stored = self.stored.get_mut(&number)?;
        (stored.font, stored.flaws) = stored.source.draw(report, slots.program().model, added)?;
        slots.replace(stored.item, Content::Font(stored.font.clone()));
        Some(())
    }

    /// This waits until all characters are added, since an icon font is blank before that.
    pub(crate) fn report_flaws(&self, report: &mut Report) {
        for StoredFont { source, flaws, .. } in self.stored.values() {
            for flaw in flaws {
                let code = match flaw {
                    Flaw::AllBlank { .. } if source.addable.is_none() => Code::BadFont,
                    Flaw::AllBlank { .. } | Flaw::BlankGlyphs(_) => Code::MissingGlyph,
                    _ => Code::DoubtfulValue,
                };
                report.add(Diagnostic::about_file(code, source.at, &source.name, flaw));
            }
        }
    }

    /// Where each font came from, in words.
    pub(crate) fn origins(&self) -> BTreeMap<u8, String> {
        let origin = |FontSource { name, path, .. }: &FontSource| match path {
            Some(path) => path.display().to_string(),
            None => format!("the built-in font {name}"),
        };
        self.iter().map(|(number, stored)| (number, origin(&stored.source))).collect()
    }

    /// The `.fxt` files to write. `free` has the characters with a free code, by font and code.
    pub(crate) fn exports(&self, free: &BTreeMap<(u8, u8), char>) -> Vec<Export> {
        let export = |(number, stored): (u8, &StoredFont)| {
            let folder = stored.export_folder.as_ref()?;
            let file = stored.source.name.rsplit(['/', '\\']).next().unwrap_or_default();
            let stem =
                file.rsplit_once('.').map_or(file, |(stem, _)| stem).replace(|c: char| !c.is_alphanumeric(), "_");
            let name = format!("font{number}_{stem}_{}.fxt", stored.font.height());
            let mut text = format!("; To use this file, write:\n;   Font: {number}, <{name}>\n");
            // A .fxt file knows no characters, so these need their codes listed.
            for (index, (&(_, code), character)) in free.range((number, 0)..=(number, u8::MAX)).enumerate() {
                let _ =
                    writeln!(text, "{};   '{character}' = {code}", if index == 0 { ";   CodeTable: 1\n" } else { "" });
            }
            Some(Export { path: folder.join(name), content: (text + &stored.font.to_fxt()).into_bytes() })
        };
        self.iter().filter_map(export).collect()
    }
}

impl FontSource {
    pub(crate) fn new(face: Face, name: String, at: Location) -> Self {
        Self { face, name, at, path: None, addable: None, may_have_misread_texts: false }
    }

    fn draw(&self, report: &mut Report, model: &Model, added: &[(u8, char)]) -> Option<(Font, Vec<Flaw>)> {
        let (font, flaws) = match self.face.draw(added) {
            Ok(drawn) => drawn,
            Err(DrawError::OutOfRange { has, asked }) => {
                let message = format!("the font has no glyph from {} to {}", asked.start(), asked.end());
                let help = format!("its codes run from {} to {}; name the lower one first", has.start(), has.end());
                return report.fail(Code::BadFont.at(self.at, message).help(help));
            }
            Err(DrawError::Other(error)) => {
                return report.fail(Diagnostic::about_file(Code::BadFont, self.at, &self.name, &*error));
            }
        };
        let (width, height) = (font.max_width(), font.height());
        if model.family == Family::Kit && width.max(height) > KIT_FONT_SIDE {
            let message = format!(
                "the font is {width}x{height} pixels, but the {model} takes {KIT_FONT_SIDE}x{KIT_FONT_SIDE} at most"
            );
            let smaller = if matches!(self.face, Face::Outline { .. }) { "lower height" } else { "smaller font" };
            return report
                .fail(Code::BadFont.at(self.at, message).help(format!("use a {smaller}, and zoom it with `#F`")));
        }
        Some((font, flaws))
    }
}

#[cfg(test)]
mod tests {
    use kitcomp_bitmap::Builtin;

    use super::*;
    use crate::parts::BundledFont;

    #[test]
    fn a_font_keeps_its_range_when_a_character_is_added() {
        let (mut fonts, mut slots, mut report) = (Fonts::default(), Slots::new(Model::DEFAULT), Report::default());
        let source = |codes| {
            FontSource::new(Face::Own(BundledFont::Kit(Builtin::Bold8x8), codes), String::new(), Location::start())
        };
        fonts.store(&mut report, &mut slots, Some(6), source(48..=49));
        fonts.store(&mut report, &mut slots, Some(7), source(200..=210));
        fonts.add(&mut report, &mut slots, 6, &[(248, '°')]);
        let codes: Vec<_> = slots.program().font(6).unwrap().glyphs().map(|(code, _)| code).collect();
        assert_eq!(codes, [48, 49, 248]);
        assert_eq!(report.said(), ["E022 the font has no glyph from 200 to 210"]);
    }
}
