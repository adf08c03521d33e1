//! Glyphs at one size, with their strokes moved onto whole pixels.

use std::cell::OnceCell;
use std::ops::Range;

use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, Engine, GlyphStyles, HintingInstance, HintingOptions, OutlineGlyphFormat, Target};
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection, Tag, attribute};

use crate::path::{self, Path};
use crate::raster::Ink;
use crate::{OutlineError, Style};

/// About 11 degrees.
const ITALIC_SLOPE: f32 = 0.2;
const LIGHTEST_BOLD: f32 = 600.0;
/// No glyph that fits a display's font reaches further, or has a longer outline, in pixels.
const FURTHEST: f32 = 4096.0;
const LARGEST_SIDE: f32 = 400.0;
const LONGEST_OUTLINE: f32 = 50_000.0;

pub(crate) struct Face<'a> {
    font: &'a FontRef<'a>,
    outlines: OutlineGlyphCollection<'a>,
    /// The setting of a variable font's axes.
    location: Location,
    /// What the font cannot give, so that we must.
    synthetic: Style,
    has_own_hints: OnceCell<bool>,
    /// What the automatic hinter must know of each glyph, at any size.
    scripts: OnceCell<GlyphStyles>,
}

/// A face at one size.
pub(crate) struct Hinted<'a> {
    face: &'a Face<'a>,
    hints: HintingInstance,
    em: f32,
}

pub(crate) struct Drawn {
    pub(crate) ink: Option<Ink>,
    pub(crate) advance: i32,
}

impl Drawn {
    pub(crate) fn ink_width(&self) -> i32 {
        self.ink.as_ref().map_or(0, |ink| ink.bitmap.width() as i32)
    }

    /// Of a cell that holds all its ink.
    pub(crate) fn width(&self) -> i32 {
        self.advance.max(self.ink_width()).max(1)
    }
}

impl<'a> Face<'a> {
    pub(crate) fn new(font: &'a FontRef<'a>, style: Option<Style>) -> Self {
        let (own, axes) = (font.attributes(), font.axes());
        let most = |tag| axes.get_by_tag(Tag::new(tag)).map_or(0.0, |axis| axis.max_value());
        let settings = style.map(|style| [("wght", style.weight().into()), ("ital", style.italic.into())]);
        let wanted = style.unwrap_or_default();
        Self {
            font,
            outlines: font.outline_glyphs(),
            location: axes.location(settings.iter().flatten().copied::<(&str, f32)>()),
            synthetic: Style {
                bold: wanted.bold && own.weight.value().max(most(b"wght")) < LIGHTEST_BOLD,
                italic: wanted.italic && own.style == attribute::Style::Normal && most(b"ital") < 1.0,
            },
            has_own_hints: OnceCell::new(),
            scripts: OnceCell::new(),
        }
    }

    /// How far a glyph reaches below and above the baseline, in ems.
    pub(crate) fn reach(&self, glyph: GlyphId) -> Result<Option<Range<f32>>, OutlineError> {
        const EM: f32 = 64.0;
        let (path, _) = self.path(glyph, DrawSettings::unhinted(Size::new(EM), &self.location))?;
        Ok(path.extent(1).map(|extent| extent.start / EM..extent.end / EM))
    }

    /// Whether the font's own hints are used. They are made for ems of whole pixels.
    pub(crate) fn has_own_hints(&self) -> bool {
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
        let hints = match own.filter(HintingInstance::is_enabled) {
            Some(own) => own,
            None => self
                .hints(Engine::Auto(Some(self.scripts.get_or_init(|| GlyphStyles::new(&self.outlines)).clone())), em)?,
        };
        Ok(Hinted { face: self, hints, em })
    }

    fn hints(&self, engine: Engine, em: f32) -> Result<HintingInstance, OutlineError> {
        let options = HintingOptions { engine, target: Target::Mono };
        HintingInstance::new(&self.outlines, Size::new(em), &self.location, options).map_err(OutlineError::damaged)
    }

    /// With the advance, if hinting changed it.
    fn path(&self, glyph: GlyphId, settings: DrawSettings) -> Result<(Path, Option<f32>), OutlineError> {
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
        let Face { font, location, synthetic, .. } = self.face;
        let (mut path, advance) = self.face.path(glyph, DrawSettings::hinted(&self.hints, false))?;
        if synthetic.italic {
            path.slant(ITALIC_SLOPE);
        }
        let fits = |extent: Range<f32>| extent.start.abs() < FURTHEST && extent.end - extent.start < LARGEST_SIDE;
        if ![0, 1].into_iter().all(|axis| path.extent(axis).is_none_or(fits)) || path.length() > LONGEST_OUTLINE {
            return Ok(None);
        }
        let advance = advance.or_else(|| font.glyph_metrics(Size::new(self.em), location).advance_width(glyph));
        let thickening = if synthetic.bold { (self.em / 24.0).round().max(1.0) as usize } else { 0 };
        Ok(Some(Drawn {
            ink: Ink::of(&path).map(|ink| ink.thickened(thickening)),
            advance: advance.unwrap_or_default().clamp(0.0, FURTHEST).round() as i32 + thickening as i32,
        }))
    }
}
