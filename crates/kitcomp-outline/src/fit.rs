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

pub(crate) fn font(face: &Face, wanted: &[Wanted], height: u8, largest_em: Option<f32>) -> Result<Font, OutlineError> {
    if wanted.is_empty() {
        return Err(OutlineError::NoCharacters);
    }
    let mut best: Option<Trial> = None;
    for em in sizes(face, wanted, height, largest_em.unwrap_or(LARGEST_EM))? {
        let trial = Trial::new(face, wanted, em)?;
        if trial.rows.len() <= height.into() && best.as_ref().is_none_or(|best| trial.rows.len() > best.rows.len()) {
            best = Some(trial);
        }
        if best.as_ref().is_some_and(|best| best.rows.len() == height.into()) {
            break;
        }
    }
    let cells = best.map(|best| best.cells(wanted)).transpose()?;
    cells.and_then(|cells| Font::new(stretched(cells, height.into()))).ok_or(OutlineError::TooLow { height })
}

/// Hinting moves several edges at once, so no size may give the height. Then the row is repeated in which
/// that shows least: it has little ink, and is much like the next.
fn stretched(mut cells: BTreeMap<u8, Bitmap>, height: usize) -> BTreeMap<u8, Bitmap> {
    let rows = cells.values().next().map_or(0, Bitmap::height);
    let shows = |&y: &usize| -> usize {
        let pixels =
            cells.values().flat_map(|cell| (0..cell.width()).map(move |x| (cell.get(x, y), cell.get(x, y + 1))));
        pixels.map(|(here, below)| usize::from(here) + usize::from(here != below)).sum()
    };
    let (repeated, spare) = ((0..rows).min_by_key(shows).unwrap_or(0), height - rows);
    let source = |y: usize| if y <= repeated { y } else { y.saturating_sub(spare).max(repeated) };
    for cell in cells.values_mut() {
        *cell = Bitmap::from_fn(cell.width(), height, |x, y| cell.get(x, source(y)));
    }
    cells
}

/// The ems to try, the likeliest first. Hinting moves the ink's edges, so the right one cannot be reckoned.
fn sizes(face: &Face, wanted: &[Wanted], height: u8, largest_em: f32) -> Result<Vec<f32>, OutlineError> {
    let reaches = wanted.iter().map(|wanted| face.reach(wanted.glyph)).collect::<Result<Vec<_>, _>>()?;
    let Some(reach) = reaches.into_iter().flatten().reduce(path::union) else {
        return Ok(vec![height.max(1).into()]);
    };
    let reckoned = (f32::from(height) / (reach.end - reach.start)).min(largest_em);
    let step = if face.has_own_hints() { 1.0 } else { 0.5 };
    let steps =
        ((reckoned - SEARCH) / step).round().max(1.0) as u16..=((reckoned + SEARCH).min(largest_em) / step) as u16;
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
    fn cells(&self, wanted: &[Wanted]) -> Result<BTreeMap<u8, Bitmap>, OutlineError> {
        let all = self.glyphs.iter().zip(wanted);
        let digits = all.clone().filter(|(_, wanted)| wanted.character.is_ascii_digit());
        let (monospaced, tabular) = (common_width(self.glyphs.iter()), common_width(digits.map(|(glyph, _)| glyph)));
        let cell = |(glyph, wanted): (&Drawn, &Wanted)| {
            let common = monospaced.or(tabular.filter(|_| wanted.character.is_ascii_digit()));
            let (width, ink_width) = (common.unwrap_or(glyph.width()), glyph.ink_width());
            if width > WIDEST {
                return Err(OutlineError::TooWide { character: wanted.character });
            }
            let mut cell = Bitmap::new(width as usize, self.rows.len());
            if let Some(ink) = &glyph.ink {
                cell.stamp(
                    &ink.bitmap,
                    ink.left.clamp(0, width - ink_width) as usize,
                    (self.rows.end - ink.top) as usize,
                );
            }
            Ok((wanted.code, cell))
        };
        all.map(cell).collect()
    }
}

/// The width for all of `glyphs`, if they advance alike. Columns of them then still line up.
fn common_width<'a>(glyphs: impl Iterator<Item = &'a Drawn> + Clone) -> Option<i32> {
    let first = glyphs.clone().next()?.advance;
    glyphs.clone().all(|glyph| glyph.advance == first).then(|| glyphs.map(Drawn::width).max())?
}
