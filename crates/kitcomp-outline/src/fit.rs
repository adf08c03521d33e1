//! Finds the size at which glyphs fill a height, and puts them in cells.

use std::collections::BTreeMap;
use std::ops::Range;

use kitcomp_bitmap::{Bitmap, Font};
use skrifa::GlyphId;

use crate::drawing::{Drawn, Face};
use crate::pixel_grid::PixelGrid;
use crate::{Flaw, OutlineError, Rendering, path};

const WIDEST: i32 = u8::MAX as i32;
const LARGEST_EM: f32 = 2000.0;
/// How many pixels of em the sizes that are tried lie from the calculated one.
const SEARCH: f32 = 3.0;
/// A bitmap's ink seldom fills the height that it was made for. This many blank rows are no cause for a warning.
const USUAL_SPARE_ROWS: usize = 3;

pub(crate) struct Wanted {
    pub(crate) code: u8,
    pub(crate) character: char,
    pub(crate) glyph: GlyphId,
}

/// Characters to draw in a face, and the height for them to fill.
pub(crate) struct Fit<'a> {
    pub(crate) face: &'a Face<'a>,
    pub(crate) wanted: &'a [Wanted],
    pub(crate) height: u8,
}

/// The wanted glyphs at one size.
struct Trial {
    glyphs: Vec<Drawn>,
    /// The rows that have ink, counted up from the baseline.
    rows: Range<i32>,
}

impl Fit<'_> {
    pub(crate) fn render(&self, largest_em: Option<f32>) -> Result<Rendering, OutlineError> {
        let reaches = self.wanted.iter().map(|wanted| self.face.reach(wanted.glyph)).collect::<Result<Vec<_>, _>>()?;
        let (trial, flaw) = match reaches.into_iter().flatten().reduce(path::union) {
            None => self.of_bitmaps()?,
            Some(reach) => match self.face.pixel_grid(self.wanted.iter().map(|wanted| wanted.glyph)) {
                Some(grid) => self.of_squares(grid, reach)?,
                None => (self.of_outlines(reach, largest_em.unwrap_or(LARGEST_EM))?, None),
            },
        };
        let font = Font::new(self.cells(&trial)?).ok_or(OutlineError::TooLow { height: self.height })?;
        Ok(Rendering { font, flaws: flaw.into_iter().collect() })
    }

    /// Hinting moves the edges of the ink, so the right size cannot be calculated. The sizes around it are tried.
    fn of_outlines(&self, reach: Range<f32>, largest_em: f32) -> Result<Trial, OutlineError> {
        let likeliest = (f32::from(self.height) / (reach.end - reach.start)).min(largest_em);
        let step = if self.face.needs_whole_ems() { 1.0 } else { 0.5 };
        let (smallest, largest) = (likeliest - SEARCH, (likeliest + SEARCH).min(largest_em));
        let steps = (smallest / step).round().max(1.0) as u16..=(largest / step) as u16;
        let mut ems: Vec<_> = steps.map(|steps| f32::from(steps) * step).collect();
        ems.sort_by(|a, b| (a - likeliest).abs().total_cmp(&(b - likeliest).abs()));

        let (mut best, height) = (None::<Trial>, usize::from(self.height));
        for em in ems {
            let trial = self.at(em)?;
            if trial.rows.len() == height {
                return Ok(trial);
            }
            if trial.rows.len() < height && best.as_ref().is_none_or(|best| trial.rows.len() > best.rows.len()) {
                best = Some(trial);
            }
        }
        best.ok_or(OutlineError::TooLow { height: self.height })
    }

    /// For glyphs without outlines, this takes the largest of the font's bitmaps that fit.
    fn of_bitmaps(&self) -> Result<(Trial, Option<Flaw>), OutlineError> {
        let mut trials = self.face.bitmap_ems().map(|em| self.at(em)).collect::<Result<Vec<_>, _>>()?;
        trials.retain(|trial| !trial.rows.is_empty());
        if trials.is_empty() {
            return Ok((self.at(self.height.max(1).into())?, None));
        }
        trials.sort_by_key(|trial| trial.rows.len());
        let mut heights: Vec<_> = trials.iter().filter_map(|trial| trial.rows.len().try_into().ok()).collect();
        heights.dedup();
        let height = self.height;
        let Some(best) = trials.into_iter().rfind(|trial| trial.rows.len() <= height.into()) else {
            return Err(OutlineError::BitmapsTooHigh { heights, height });
        };
        let (drawn, is_much_lower) = (best.rows.len() as u8, best.rows.len() + USUAL_SPARE_ROWS < height.into());
        Ok((best, is_much_lower.then_some(Flaw::BitmapHeight { heights, height, drawn })))
    }

    /// A pixel font is only ever enlarged by a whole number.
    fn of_squares(&self, grid: PixelGrid, reach: Range<f32>) -> Result<(Trial, Option<Flaw>), OutlineError> {
        let (height, own) = (self.height, grid.rows);
        let rows = (((reach.end - reach.start) / grid.side).round() as u8).max(1);
        if height < rows {
            return Ok((self.of_outlines(reach, LARGEST_EM)?, Some(Flaw::PixelHeight { own, height, drawn: None })));
        }
        // A user may give the height of the chosen characters, or that of all characters.
        let exact = [rows, own].into_iter().find(|&size| height % size == 0);
        let zoom = height / exact.unwrap_or(rows);
        let flaw = exact.is_none().then_some(Flaw::PixelHeight { own, height, drawn: Some(zoom * rows) });
        Ok((self.trial(|glyph| self.face.draw_squares(glyph, grid, zoom.into()))?, flaw))
    }

    fn at(&self, em: f32) -> Result<Trial, OutlineError> {
        let hinted = self.face.at(em)?;
        self.trial(|glyph| hinted.draw(glyph))
    }

    /// `draw` gives `None` for a glyph that is far too large.
    fn trial(&self, draw: impl Fn(GlyphId) -> Result<Option<Drawn>, OutlineError>) -> Result<Trial, OutlineError> {
        let draw = |wanted: &Wanted| draw(wanted.glyph)?.ok_or(OutlineError::TooWide { character: wanted.character });
        let mut glyphs = self.wanted.iter().map(draw).collect::<Result<Vec<_>, _>>()?;
        let rows = glyphs.iter().filter_map(|glyph| Some(glyph.ink.as_ref()?.rows()));
        let mut rows = rows.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        // Dots that touch their letter turn `Ü` into `U`, so they may have a row that would be spare.
        let top_of_dots = glyphs.iter().filter_map(Drawn::top_of_raised_dots).max();
        rows.end =
            top_of_dots.filter(|&top| top > rows.end && top - rows.start <= self.height.into()).unwrap_or(rows.end);
        glyphs.iter_mut().for_each(|glyph| glyph.raise_accents_up_to(rows.end));
        Ok(Trial { glyphs, rows })
    }

    /// A display cannot overlap cells, so ink that overhangs is moved in, or widens its cell.
    fn cells(&self, trial: &Trial) -> Result<BTreeMap<u8, Bitmap>, OutlineError> {
        let all = trial.glyphs.iter().zip(self.wanted);
        let digits = all.clone().filter(|(_, wanted)| wanted.character.is_ascii_digit());
        let (monospaced, tabular) = (common_width(trial.glyphs.iter()), common_width(digits.map(|(glyph, _)| glyph)));
        // No size may give the height exactly. The spare rows stay blank, and the odd one goes below.
        let top = trial.rows.end + (usize::from(self.height).saturating_sub(trial.rows.len()) / 2) as i32;
        let cell = |(glyph, wanted): (&Drawn, &Wanted)| {
            let common = monospaced.or(tabular.filter(|_| wanted.character.is_ascii_digit()));
            let (width, ink_width) = (common.unwrap_or(glyph.width()), glyph.ink_width());
            if width > WIDEST {
                return Err(OutlineError::TooWide { character: wanted.character });
            }
            let mut cell = Bitmap::new(width as usize, self.height.into());
            if let Some(ink) = &glyph.ink {
                cell.stamp(&ink.bitmap, ink.left.clamp(0, width - ink_width) as usize, (top - ink.top) as usize);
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
