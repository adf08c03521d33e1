//! Glyphs at one size, with their strokes moved onto whole pixels.

use std::cell::OnceCell;
use std::ops::Range;

use skrifa::bitmap::BitmapStrike;
use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, Engine, GlyphStyles, HintingInstance, HintingOptions, OutlineGlyphFormat, Target};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection, attribute};

use crate::ink::Ink;
use crate::islands::Islands;
use crate::path::{self, Path};
use crate::pixel_grid::PixelGrid;
use crate::{OutlineError, Style, strike, variation};

/// About 11 degrees.
const ITALIC_SLOPE: f32 = 0.2;
/// A bold face that we make ourselves has strokes that are wider by this part of an em.
const BOLD_EXTRA: f32 = 1.0 / 24.0;
/// A glyph with this much room beside its ink is not meant to touch its neighbours, in ems.
const CLEAR_SPACING: f32 = 0.05;
/// From this em on, a font's own advances keep its letters apart, in pixels.
const SMALLEST_SPACED_EM: f32 = 10.0;
/// The size at which a design is measured, in pixels. It is large, since outlines are rounded to 64ths of a pixel.
const MEASURING_EM: f32 = 1024.0;
/// No glyph that fits a display's font reaches further, or has a longer outline, in pixels.
const FURTHEST: f32 = 4096.0;
const LARGEST_SIDE: f32 = 400.0;
const LONGEST_OUTLINE: f32 = 50_000.0;

pub(crate) struct Face<'a> {
    font: &'a FontRef<'a>,
    outlines: OutlineGlyphCollection<'a>,
    strikes: Vec<BitmapStrike<'a>>,
    /// The setting of a variable font's axes.
    location: Location,
    /// The part of the wanted style that the font does not have. We make it by thickening or slanting.
    synthetic: Style,
    has_own_hints: OnceCell<bool>,
    /// What the automatic hinter must know of each glyph, at any size.
    scripts: OnceCell<GlyphStyles>,
}

/// A face at one size.
pub(crate) struct Hinted<'a> {
    face: &'a Face<'a>,
    /// `None` if the font has only bitmaps.
    hints: Option<HintingInstance>,
    strike: Option<&'a BitmapStrike<'a>>,
    em: f32,
}

pub(crate) struct Drawn {
    pub(crate) ink: Option<Ink>,
    pub(crate) advance: i32,
    /// Whether it was designed with room beside it. At a small size, rounding must not take all of that away.
    needs_gap: bool,
    /// If its accents touch the letter, the same ink with a blank row between them.
    with_raised_accents: Option<Ink>,
    /// Whether its accents are two dots.
    has_dots: bool,
}

impl Drawn {
    pub(crate) fn top_of_raised_dots(&self) -> Option<i32> {
        self.with_raised_accents.as_ref().filter(|_| self.has_dots).map(|ink| ink.top)
    }

    /// Lifts the accents off the letter if there is room for that below `top`.
    pub(crate) fn raise_accents_up_to(&mut self, top: i32) {
        if let Some(raised) = self.with_raised_accents.take().filter(|raised| raised.top <= top) {
            self.ink = Some(raised);
        }
    }

    pub(crate) fn ink_width(&self) -> i32 {
        self.ink.as_ref().map_or(0, |ink| ink.bitmap.width() as i32)
    }

    /// The width of a cell that holds all its ink.
    pub(crate) fn width(&self) -> i32 {
        self.advance.max(self.ink_width() + i32::from(self.needs_gap)).max(1)
    }
}

impl<'a> Face<'a> {
    /// `named_style` is the index of one of a variable font's named styles.
    pub(crate) fn new(font: &'a FontRef<'a>, named_style: Option<usize>, style: Style) -> Self {
        let (location, synthetic) = variation::setting(font, named_style, style);
        Self {
            font,
            outlines: font.outline_glyphs(),
            strikes: strike::strikes(font),
            location,
            synthetic,
            has_own_hints: OnceCell::new(),
            scripts: OnceCell::new(),
        }
    }

    /// A glyph's outline as it was designed, in ems.
    fn design(&self, glyph: GlyphId) -> Result<Path, OutlineError> {
        let (mut path, _) = self.path(glyph, DrawSettings::unhinted(Size::new(MEASURING_EM), &self.location))?;
        path.transform(|point| point.map(|length| length / MEASURING_EM));
        Ok(path)
    }

    /// How far a glyph's outline reaches below and above the baseline, in ems.
    pub(crate) fn reach(&self, glyph: GlyphId) -> Result<Option<Range<f32>>, OutlineError> {
        Ok(self.design(glyph)?.extent(1))
    }

    /// Whether a glyph has an outline or a bitmap with something in it.
    pub(crate) fn is_visible(&self, glyph: GlyphId) -> bool {
        self.reach(glyph).is_ok_and(|reach| reach.is_some())
            || self.strikes.iter().any(|strike| strike::glyph(strike, glyph).is_some_and(|(ink, _)| ink.is_some()))
    }

    /// The grid in ems, if this is a pixel font. All of ASCII is looked at too, since a few glyphs may not tell.
    pub(crate) fn pixel_grid(&self, wanted: impl Iterator<Item = GlyphId>) -> Option<PixelGrid> {
        let map = self.font.charmap();
        let glyphs = wanted.chain(('!'..='~').filter_map(|character| map.map(character)));
        // This ends at the first curve, so an ordinary font loses no time.
        let upright = glyphs.map(|glyph| self.design(glyph).ok().filter(Path::has_only_right_angles));
        PixelGrid::find(&upright.collect::<Option<Vec<_>>>()?)
    }

    /// A pixel font's glyph with `zoom` pixels for the side of a square, or `None` if that is far too large.
    pub(crate) fn draw_squares(
        &self,
        glyph: GlyphId,
        grid: PixelGrid,
        zoom: f32,
    ) -> Result<Option<Drawn>, OutlineError> {
        let mut path = self.design(glyph)?;
        grid.snap(&mut path, zoom);
        let advance = grid.pixels(self.advance(glyph, MEASURING_EM) / MEASURING_EM, zoom);
        Ok(is_drawable(&path).then(|| self.restyled(Ink::of(&path), advance.min(FURTHEST) as i32, zoom as usize)))
    }

    /// A glyph that was designed in pixels, made bold or italic if that is wanted.
    fn restyled(&self, ink: Option<Ink>, advance: i32, bold_extra: usize) -> Drawn {
        let extra = if self.synthetic.bold { bold_extra } else { 0 };
        let ink = ink.map(|ink| if self.synthetic.italic { ink.slanted(ITALIC_SLOPE) } else { ink }.thickened(extra));
        Drawn { ink, advance: advance + extra as i32, needs_gap: false, with_raised_accents: None, has_dots: false }
    }

    fn advance(&self, glyph: GlyphId, em: f32) -> f32 {
        self.font.glyph_metrics(Size::new(em), &self.location).advance_width(glyph).unwrap_or_default()
    }

    /// The sizes for which the font has bitmaps.
    pub(crate) fn bitmap_ems(&self) -> impl Iterator<Item = f32> {
        self.strikes.iter().map(BitmapStrike::ppem)
    }

    /// A font's own hints and bitmaps are made for ems of whole pixels.
    pub(crate) fn needs_whole_ems(&self) -> bool {
        self.has_own_hints() || !self.strikes.is_empty()
    }

    /// Whether the font's own hints are used.
    fn has_own_hints(&self) -> bool {
        *self.has_own_hints.get_or_init(|| {
            let is_hinted =
                self.outlines.format() == Some(OutlineGlyphFormat::Glyf) && self.outlines.prefer_interpreter();
            is_hinted && (self.outlines.require_interpreter() || self.hints_upright_stems().unwrap_or(true))
        })
    }

    /// PostScript hints, and many that are made for smoothed text, move points only up and down. In black
    /// and white that leaves stems uneven. An `H` shows which kind the font has.
    fn hints_upright_stems(&self) -> Option<bool> {
        let glyph =
            self.font.charmap().map('H').filter(|_| self.font.attributes().style == attribute::Style::Normal)?;
        let is_on_grid = |em: f32| {
            let hints = self.hints(Engine::Interpreter, em).ok()?;
            let (path, _) = self.path(glyph, DrawSettings::hinted(&hints, false)).ok()?;
            let edges = path.contours().flat_map(path::edges);
            let mut stem_sides =
                edges.filter(|[from, to]| from[0] == to[0] && (from[1] - to[1]).abs() > 2.0).peekable();
            stem_sides.peek()?;
            Some(stem_sides.all(|[from, _]| from[0].fract() == 0.0))
        };
        Some(is_on_grid(13.0)? && is_on_grid(17.0)?)
    }

    /// `em` is in pixels.
    pub(crate) fn at(&'a self, em: f32) -> Result<Hinted<'a>, OutlineError> {
        let own = self.has_own_hints().then(|| self.hints(Engine::Interpreter, em).ok()).flatten();
        let automatic = || Engine::Auto(Some(self.scripts.get_or_init(|| GlyphStyles::new(&self.outlines)).clone()));
        let hints = match own.filter(HintingInstance::is_enabled) {
            None if self.outlines.format().is_some() => Some(self.hints(automatic(), em)?),
            own => own,
        };
        Ok(Hinted { face: self, hints, strike: self.strikes.iter().find(|strike| strike.ppem() == em), em })
    }

    fn hints(&self, engine: Engine, em: f32) -> Result<HintingInstance, OutlineError> {
        let options = HintingOptions { engine, target: Target::Mono };
        HintingInstance::new(&self.outlines, Size::new(em), &self.location, options).map_err(OutlineError::damaged)
    }

    /// A glyph's outline, and its advance if hinting changed that.
    fn path(&self, glyph: GlyphId, settings: DrawSettings) -> Result<(Path, Option<f32>), OutlineError> {
        if self.outlines.format().is_none() {
            return Ok(Default::default());
        }
        let damaged = |fault: &str| OutlineError::damaged(format_args!("glyph {} {fault}", glyph.to_u32()));
        let outline = self.outlines.get(glyph).ok_or_else(|| damaged("cannot be read"))?;
        let mut path = Path::default();
        let metrics = outline.draw(settings, &mut path).map_err(|_| damaged("cannot be drawn"))?;
        if path.is_too_complex() {
            return Err(damaged("has too many points"));
        }
        Ok((path, metrics.advance_width))
    }
}

impl Hinted<'_> {
    /// `None` if the glyph is far too large.
    pub(crate) fn draw(&self, glyph: GlyphId) -> Result<Option<Drawn>, OutlineError> {
        let face = self.face;
        let bold_extra = (self.em * BOLD_EXTRA).round().max(1.0) as usize;
        if let Some((ink, advance)) = self.strike.and_then(|strike| strike::glyph(strike, glyph)) {
            return Ok(Some(face.restyled(ink, advance, bold_extra)));
        }
        let (hinted, advance) = match &self.hints {
            Some(hints) => face.path(glyph, DrawSettings::hinted(hints, false))?,
            None => Default::default(),
        };
        let mut design = face.design(glyph)?;
        design.transform(|point| point.map(|ems| ems * self.em));
        if !is_drawable(&hinted) || !is_drawable(&design) {
            return Ok(None);
        }
        let extra = if face.synthetic.bold { bold_extra } else { 0 };
        let advance =
            advance.unwrap_or_else(|| face.advance(glyph, self.em)).clamp(0.0, FURTHEST).round() as i32 + extra as i32;
        let draw = |mut path: Path| {
            if face.synthetic.italic {
                path.transform(|[x, y]| [x + ITALIC_SLOPE * y, y]);
            }
            Ink::of(&path).map(|ink| ink.thickened(extra))
        };
        let islands = Islands::of(&design, &hinted, self.em, draw);
        // In a monospaced font, one wider glyph would widen them all.
        let may_widen = !face.font.post().is_ok_and(|post| post.is_fixed_pitch() != 0);
        let spacing = design.extent(0).map_or(0.0, |ink| face.advance(glyph, self.em) - (ink.end - ink.start));
        let needs_gap =
            self.em < SMALLEST_SPACED_EM && may_widen && !face.synthetic.italic && spacing >= CLEAR_SPACING * self.em;
        let whole = Drawn { ink: draw(hinted), advance, needs_gap, with_raised_accents: None, has_dots: false };
        let Some(mut islands) = islands else { return Ok(Some(whole)) };
        islands.spread();
        let ink = islands.ink();
        let raised = islands.raise_accents();
        let with_raised_accents = islands.ink().filter(|_| raised > 0);
        let apart = Drawn { ink, with_raised_accents, has_dots: raised == 2, ..whole };
        Ok(Some(if may_widen || apart.width() <= whole.width() { apart } else { whole }))
    }
}

fn is_drawable(path: &Path) -> bool {
    let fits = |extent: Range<f32>| extent.start.abs() < FURTHEST && extent.end - extent.start < LARGEST_SIDE;
    [0, 1].into_iter().all(|axis| path.extent(axis).is_none_or(fits)) && path.length() <= LONGEST_OUTLINE
}
