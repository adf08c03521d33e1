//! Which texts an unprogrammed unit can write itself, and the glyphs for all others.

use std::collections::BTreeMap;

use kitcomp_bitmap::{Bitmap, Font};
use kitcomp_device::{Area, Model, Op, Rect};

use crate::strokes::strokes;

/// Some of the fonts 1 to 16.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FontSet(pub(crate) u16);

impl FontSet {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn of(number: u8) -> Self {
        Self(number.checked_sub(1).and_then(|bit| 1u16.checked_shl(bit.into())).unwrap_or(0))
    }

    pub(crate) fn contains(self, number: u8) -> bool {
        self.0 & Self::of(number).0 != 0
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(crate) fn with(self, number: u8) -> Self {
        Self(self.0 | Self::of(number).0)
    }

    pub(crate) fn numbers(self) -> impl Iterator<Item = u8> {
        (1..=u16::BITS as u8).filter(move |&number| self.contains(number))
    }

    pub(crate) fn filter(self, keep: impl Fn(u8) -> bool) -> Self {
        self.numbers().filter(|&number| keep(number)).fold(Self::NONE, Self::with)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct HostFont {
    pub(crate) font: Font,
    /// The built-in font that this one is a copy of. The copy may lack some characters, and add others.
    pub(crate) twin: Option<u8>,
    /// For each code, whether the twin shows the same.
    shared: [bool; 256],
    /// The glyphs that the host may have to draw.
    pub(crate) glyphs: BTreeMap<u8, Glyph>,
}

#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    pub(crate) width: u8,
    pub(crate) strokes: Vec<Rect>,
    /// The glyph as a picture, if that is fewer bytes than clearing its cell and drawing the strokes.
    pub(crate) picture: Option<Bitmap>,
}

impl HostFont {
    pub(crate) fn new(model: &Model, font: &Font) -> Self {
        let likeness = |own: &Font| {
            let same_cell =
                font.is_monospaced() && (own.max_width(), own.height()) == (font.max_width(), font.height());
            font.glyphs().filter(|&(code, glyph)| same_cell && own.glyph(code) == Some(glyph)).count()
        };
        let mut built_in = (1..).map_while(|number| Some((number, model.rom_font(number)?)));
        let twin = built_in.find(|(_, own)| 2 * likeness(own) > font.glyphs().count());
        let shared =
            std::array::from_fn(|code| twin.is_some_and(|(_, own)| own.glyph(code as u8) == font.glyph(code as u8)));
        Self { font: font.clone(), twin: twin.map(|(number, _)| number), shared, glyphs: BTreeMap::new() }
    }

    pub(crate) fn unit_can_write(&self, codes: &[u8]) -> bool {
        self.twin.is_some() && codes.iter().all(|&code| self.unit_has(code))
    }

    pub(crate) fn unit_has(&self, code: u8) -> bool {
        self.shared[usize::from(code)]
    }

    /// A code without a glyph is blank, and as wide as the widest.
    pub(crate) fn keep_glyph(&mut self, model: &'static Model, code: u8) {
        let font = &self.font;
        self.glyphs.entry(code).or_insert_with(|| {
            let picture = font.glyph(code).cloned().unwrap_or_else(|| Bitmap::new(font.max_width(), font.height()));
            let strokes = strokes(&picture);
            let len = |op, args: &[u8]| model.encode(op, args, &[]).map_or(0, |bytes| bytes.len());
            let as_picture =
                len(Op::Picture, &[0; 2]) + model.packing.value.encode(&picture).map_or(0, |data| data.len());
            let as_strokes = len(Op::Area(Area::Fill), &[0; 4]) * (strokes.len() + 1);
            Glyph { width: picture.width() as u8, strokes, picture: (as_picture < as_strokes).then_some(picture) }
        });
    }
}
