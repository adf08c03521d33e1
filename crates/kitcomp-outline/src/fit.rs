//! Finds the size at which glyphs fill a height, and puts them in cells.

use std::collections::BTreeMap;
use std::ops::Range;

use kitcomp_bitmap::{Bitmap, Font};
use skrifa::GlyphId;

use crate::drawing::{Drawn, Face};
use crate::{OutlineError, path};

const WIDEST: i32 = u8::MAX as i32;
const LARGEST_EM: f32 = 2000.0;
/// How many pixels of em the sizes that are tried lie from the reckoned one.
const SEARCH: f32 = 3.0;

pub(crate) struct Wanted {
    pub(crate) code: u8,
    pub(crate) character: char,
    pub(crate) glyph: GlyphId,
}

/// The wanted glyphs at one size.
struct Trial {
    glyphs: Vec<Drawn>,
    /// Those with ink, counted up from the baseline.
    rows: Range<i32>,
}

pub(crate) fn font(face: &Face, wanted: &[Wanted], height: u8) -> Result<Font, OutlineError> {
    if wanted.is_empty() {
        return Err(OutlineError::NoCharacters);
    }
    let mut best: Option<Trial> = None;
    for em in sizes(face, wanted, height)? {
        let trial = Trial::new(face, wanted, em)?;
        if trial.rows.len() <= height.into() && best.as_ref().is_none_or(|best| trial.rows.len() > best.rows.len()) {
            best = Some(trial);
        }
        if best.as_ref().is_some_and(|best| best.rows.len() == height.into()) {
            break;
        }
    }
    let cells = best.map(|best| best.cells(wanted, height)).transpose()?;
    cells.and_then(Font::new).ok_or(OutlineError::TooLow { height })
}

/// The ems to try, the likeliest first. Hinting moves the ink's edges, so the right one cannot be reckoned.
fn sizes(face: &Face, wanted: &[Wanted], height: u8) -> Result<Vec<f32>, OutlineError> {
    let reaches = wanted.iter().map(|wanted| face.reach(wanted.glyph)).collect::<Result<Vec<_>, _>>()?;
    let Some(reach) = reaches.into_iter().flatten().reduce(path::union) else {
        return Ok(vec![height.max(1).into()]);
    };
    let reckoned = (f32::from(height) / (reach.end - reach.start)).min(LARGEST_EM);
    let step = if face.has_own_hints() { 1.0 } else { 0.5 };
    let steps = ((reckoned - SEARCH) / step).round().max(1.0) as u16..=((reckoned + SEARCH) / step) as u16;
    let mut ems: Vec<_> = steps.map(|steps| f32::from(steps) * step).collect();
    ems.sort_by(|a, b| (a - reckoned).abs().total_cmp(&(b - reckoned).abs()));
    Ok(ems)
}

impl Trial {
    fn new(face: &Face, wanted: &[Wanted], em: f32) -> Result<Self, OutlineError> {
        let hinted = face.at(em)?;
        let draw =
            |wanted: &Wanted| hinted.draw(wanted.glyph)?.ok_or(OutlineError::TooWide { character: wanted.character });
        let glyphs = wanted.iter().map(draw).collect::<Result<Vec<_>, _>>()?;
        let rows = glyphs.iter().filter_map(|glyph| Some(glyph.ink.as_ref()?.rows()));
        let rows = rows.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        Ok(Self { glyphs, rows })
    }

    /// A display cannot overlap cells, so ink that overhangs is moved in, or widens its cell.
    fn cells(&self, wanted: &[Wanted], height: u8) -> Result<BTreeMap<u8, Bitmap>, OutlineError> {
        let cell = |(glyph, wanted): (&Drawn, &Wanted)| {
            let ink_width = glyph.ink.as_ref().map_or(0, |ink| ink.bitmap.width() as i32);
            let width = glyph.advance.max(ink_width).max(1);
            if width > WIDEST {
                return Err(OutlineError::TooWide { character: wanted.character });
            }
            let mut cell = Bitmap::new(width as usize, height.into());
            if let Some(ink) = &glyph.ink {
                cell.stamp(
                    &ink.bitmap,
                    ink.left.clamp(0, width - ink_width) as usize,
                    (self.rows.end - ink.top) as usize,
                );
            }
            Ok((wanted.code, cell))
        };
        self.glyphs.iter().zip(wanted).map(cell).collect()
    }
}
