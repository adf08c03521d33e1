//! The lines of a BDF file. Whatever leaves no doubt about the glyphs is let pass.

use super::glyph::{Bounds, Glyph};
use crate::{FontError, fxt};

#[derive(Clone, Debug, Default)]
pub(super) struct Parsed {
    /// Registry and encoding, as `ISO8859-2`.
    pub(super) charset: Option<String>,
    pub(super) bounds: Bounds,
    pub(super) ascent: Option<i32>,
    pub(super) descent: Option<i32>,
    pub(super) glyphs: Vec<Glyph>,
}

/// What the lines before the first glyph say, beyond [`Parsed`].
#[derive(Default)]
struct Heading {
    name: String,
    registry: String,
    encoding: String,
    advance: Option<i32>,
    bits_per_pixel: Option<usize>,
    announced: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Heading,
    Glyph,
    Rows,
    BetweenGlyphs,
}

struct Line<'a> {
    number: usize,
    text: &'a [u8],
}

pub(crate) fn is_bdf(file: &[u8]) -> bool {
    lines(file).next().is_some_and(|line| line.is("STARTFONT"))
}

fn lines(file: &[u8]) -> impl Iterator<Item = Line<'_>> {
    let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    let texts = fxt::lines(file).map(|text| text.strip_suffix(&[fxt::CTRL_Z]).unwrap_or(text).trim_ascii());
    let all = (1..).zip(texts).map(|(number, text)| Line { number, text });
    all.filter(|line| !line.text.is_empty() && !line.is("COMMENT"))
}

impl Parsed {
    pub(super) fn read(file: &[u8]) -> Result<Self, FontError> {
        let (mut font, mut heading) = (Self::default(), Heading::default());
        let (mut section, mut last_line, mut has_end) = (Section::Heading, 1, false);
        for line in lines(file) {
            last_line = line.number;
            if line.is("ENDFONT") {
                has_end = true;
                break;
            } else if line.is("STARTCHAR") {
                font.glyphs.push(heading.blank_glyph(font.bounds, line.number));
                section = Section::Glyph;
            } else if let Some(glyph) = font.glyphs.last_mut() {
                section = read_glyph_line(glyph, &line, section);
            } else {
                heading.read(&line, &mut font).ok_or(FontError::Bdf { line: line.number })?;
            }
        }
        let has_all = section == Section::BetweenGlyphs && heading.announced == Some(font.glyphs.len());
        if !has_end && !has_all {
            return Err(FontError::Bdf { line: last_line });
        }
        Ok(Self { charset: heading.charset(), ..font })
    }
}

impl Heading {
    fn read(&mut self, line: &Line, font: &mut Parsed) -> Option<()> {
        let depth = |bits: i32| matches!(bits, 1 | 2 | 4 | 8).then_some(bits as usize);
        match line.keyword().to_ascii_uppercase().as_slice() {
            b"FONT" => self.name = line.value(),
            b"CHARSET_REGISTRY" => self.registry = line.value(),
            b"CHARSET_ENCODING" => self.encoding = line.value(),
            b"FONTBOUNDINGBOX" => font.bounds = line.bounds()?,
            b"FONT_ASCENT" => font.ascent = Some(line.pixels(0)?),
            b"FONT_DESCENT" => font.descent = Some(line.pixels(0)?),
            b"DWIDTH" => self.advance = line.pixels(0),
            b"SIZE" => self.bits_per_pixel = line.pixels(3).and_then(depth).or(self.bits_per_pixel),
            b"BITS_PER_PIXEL" => self.bits_per_pixel = Some(depth(line.pixels(0)?)?),
            b"CHARS" => self.announced = line.word(0).and_then(|count| count.parse().ok()),
            _ => {}
        }
        Some(())
    }

    fn blank_glyph(&self, bounds: Bounds, line: usize) -> Glyph {
        let (advance, bits_per_pixel) = (self.advance.unwrap_or(bounds.width), self.bits_per_pixel.unwrap_or(1));
        Glyph { line, advance, bounds, bits_per_pixel, ..Glyph::default() }
    }

    /// From the properties, or else from the last two of the 14 fields of an X11 font name.
    fn charset(&self) -> Option<String> {
        let name = match self.registry.as_str() {
            "" => self.name.splitn(14, '-').nth(13)?,
            registry => &format!("{registry}-{}", self.encoding),
        };
        Some(name.trim_matches('-').replace(char::is_control, "?")).filter(|name| !name.is_empty())
    }
}

fn read_glyph_line(glyph: &mut Glyph, line: &Line, section: Section) -> Section {
    let understood = match section {
        _ if line.is("ENDCHAR") => return Section::BetweenGlyphs,
        Section::Glyph if line.is("BITMAP") => return Section::Rows,
        Section::Glyph if line.is("ENCODING") => {
            let number = line.word(0).and_then(|word| word.parse::<i64>().ok());
            number.map(|number| glyph.number = number.try_into().ok())
        }
        Section::Glyph if line.is("DWIDTH") => line.pixels(0).map(|advance| glyph.advance = advance),
        Section::Glyph if line.is("BBX") => line.bounds().map(|bounds| glyph.bounds = bounds),
        // Without `BITMAP` before them, rows would be lost.
        Section::Glyph => line.digits().is_none().then_some(()),
        Section::Rows if (glyph.rows.len() as i32) < glyph.bounds.height => {
            line.digits().map(|row| glyph.rows.push(row))
        }
        _ => Some(()),
    };
    if understood.is_none() {
        glyph.damage.get_or_insert(line.number);
    }
    section
}

impl Line<'_> {
    fn keyword(&self) -> &[u8] {
        self.text.split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }

    fn is(&self, keyword: &str) -> bool {
        let starts_so =
            self.text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()));
        starts_so && self.text.get(keyword.len()).is_none_or(u8::is_ascii_whitespace)
    }

    /// All after the keyword, without quotes.
    fn value(&self) -> String {
        String::from_utf8_lossy(&self.text[self.keyword().len()..]).trim().trim_matches('"').trim().to_owned()
    }

    /// A word after the keyword, counted from 0.
    fn word(&self, index: usize) -> Option<&str> {
        let word = self.text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).nth(index + 1)?;
        Some(str::from_utf8(word).ok()?.trim_matches('"'))
    }

    fn pixels(&self, index: usize) -> Option<i32> {
        let pixels = self.word(index)?.parse::<f32>().ok()?;
        (pixels.abs() <= f32::from(i16::MAX)).then_some(pixels.round() as i32)
    }

    fn bounds(&self) -> Option<Bounds> {
        Some(Bounds { width: self.pixels(0)?, height: self.pixels(1)?, left: self.pixels(2)?, bottom: self.pixels(3)? })
    }

    fn digits(&self) -> Option<Vec<u8>> {
        let digits = self.text.iter().filter(|byte| !byte.is_ascii_whitespace());
        digits.map(|&digit| Some(char::from(digit).to_digit(16)? as u8)).collect()
    }
}
