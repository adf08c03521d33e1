//! The fonts, zooms and modes of a unit: what they are at power-on, and which command changes which.

use std::ops::{Index, IndexMut};

use crate::edip::{self, EdipOp, Lettering, Setting, TouchOp, Writing};
use crate::{Command, Direction, Family, Model, Op, Zoom};

/// What a unit draws with settings of its own. A KIT's menus and labels go by those of its texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    Text,
    Menu,
    Label,
    Terminal,
    Picture,
    /// Points, lines, frames and patterns.
    Graphics,
}

/// One setting of an element. Its value is the byte that its command takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Attribute {
    Font,
    ZoomX,
    ZoomY,
    Spacing,
    Angle,
    /// The way that an IC6963 writes, which the command's letters give. See [`Settings::direction`].
    Direction,
    Mode,
    Pattern,
    /// The frame that an eDIP draws around a key's label.
    Frame,
    Flash,
}

/// A value for each attribute of each element. The checks keep an `Option`, since they may not know it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings<Value = u8>([[Value; Attribute::Flash as usize + 1]; Element::Graphics as usize + 1]);

impl Op {
    /// The attribute that each parameter sets, if the command does nothing else.
    pub fn sets(self) -> Option<(Element, &'static [Attribute])> {
        use Attribute::{Angle, Flash, Font, Frame, Mode, Pattern, Spacing, ZoomX, ZoomY};
        Some(match self {
            Self::Font => (Element::Text, &[Font, ZoomX, ZoomY]),
            Self::TextMode | Self::TextModeTowards(_) => (Element::Text, &[Mode, Pattern]),
            Self::TerminalFont => (Element::Terminal, &[Font]),
            Self::GraphicsMode => (Element::Graphics, &[Mode]),
            Self::Edip(EdipOp::TextMode) => (Element::Text, &[Mode]),
            Self::Edip(EdipOp::TextFlash) => (Element::Text, &[Flash]),
            Self::Edip(EdipOp::PictureZoom) => (Element::Picture, &[ZoomX, ZoomY]),
            Self::PictureAngle => (Element::Picture, &[Angle]),
            Self::Edip(EdipOp::PictureMode) => (Element::Picture, &[Mode]),
            Self::Edip(EdipOp::PictureFlash) => (Element::Picture, &[Flash]),
            Self::Edip(EdipOp::Touch(TouchOp::Frame)) => (Element::Label, &[Frame]),
            _ => match self.lettering()? {
                (writing, Setting::Font) => (writing.into(), &[Font]),
                (writing, Setting::Zoom) => (writing.into(), &[ZoomX, ZoomY]),
                (writing, Setting::Spacing) => (writing.into(), &[Spacing]),
                (writing, Setting::Angle) => (writing.into(), &[Angle]),
            },
        })
    }
}

impl From<Writing> for Element {
    fn from(writing: Writing) -> Self {
        [Self::Text, Self::Menu, Self::Label][writing as usize]
    }
}

impl<'a> Command<'a> {
    /// Each setting that the command changes, with its new value.
    pub fn changes(&self) -> impl Iterator<Item = ((Element, Attribute), u8)> + use<'a> {
        let (element, attributes) = self.spec.op.sets().unwrap_or((Element::Text, &[]));
        let direction = if let Op::TextModeTowards(direction) = self.spec.op { Some(direction as u8) } else { None };
        let values = attributes.iter().copied().zip(self.args.iter().copied());
        let values = values.chain(direction.map(|direction| (Attribute::Direction, direction)));
        values.map(move |(attribute, value)| ((element, attribute), value))
    }
}

impl Settings {
    pub fn power_on(model: &Model) -> Self {
        let (font, mut settings) = (model.power_on_font().unwrap_or_default(), Self::default());
        let mode = if model.family == Family::Edip { mode::REPLACE } else { mode::SET };
        for values in &mut settings.0 {
            values[Attribute::Font as usize] = font;
            (values[Attribute::ZoomX as usize], values[Attribute::ZoomY as usize]) = (1, 1);
            (values[Attribute::Mode as usize], values[Attribute::Pattern as usize]) = (mode, pattern::BLACK);
        }
        settings[(Element::Graphics, Attribute::Mode)] = mode::SET;
        settings[(Element::Label, Attribute::Frame)] = edip::PLAIN_FRAME;
        settings
    }

    /// Follows a command. A font that the unit lacks is not chosen, and its number is given back.
    pub fn apply(&mut self, command: &Command, has_font: impl Fn(u8) -> bool) -> Option<u8> {
        let mut missing_font = None;
        for (setting, value) in command.changes() {
            match setting {
                (_, Attribute::Font) if !has_font(value) => missing_font = Some(value),
                _ => self[setting] = value,
            }
        }
        missing_font
    }

    /// The parameters with which `op` gives a unit these settings.
    pub fn args_for(&self, op: Op) -> Vec<u8> {
        let Some((element, attributes)) = op.sets() else { return Vec::new() };
        attributes.iter().map(|&attribute| self[(element, attribute)]).collect()
    }

    pub fn zoom(&self, element: Element) -> Zoom {
        Zoom { x: self[(element, Attribute::ZoomX)], y: self[(element, Attribute::ZoomY)] }
    }

    pub fn direction(&self) -> Direction {
        let directions = [Direction::Right, Direction::Left, Direction::Up, Direction::Down];
        directions[usize::from(self[(Element::Text, Attribute::Direction)]) % directions.len()]
    }

    pub fn lettering(&self, element: Element) -> Lettering {
        let [font, spacing, angle] =
            [Attribute::Font, Attribute::Spacing, Attribute::Angle].map(|attribute| self[(element, attribute)]);
        Lettering { font, zoom: self.zoom(element), spacing, turned: angle != 0 }
    }
}

impl<Value: Copy> Settings<Value> {
    /// Makes each value from its two counterparts.
    pub fn combine<Other: Copy, New>(self, other: Settings<Other>, new: impl Fn(Value, Other) -> New) -> Settings<New> {
        Settings(std::array::from_fn(|row| std::array::from_fn(|at| new(self.0[row][at], other.0[row][at]))))
    }
}

impl<Value> Index<(Element, Attribute)> for Settings<Value> {
    type Output = Value;

    fn index(&self, (element, attribute): (Element, Attribute)) -> &Value {
        &self.0[element as usize][attribute as usize]
    }
}

impl<Value> IndexMut<(Element, Attribute)> for Settings<Value> {
    fn index_mut(&mut self, (element, attribute): (Element, Attribute)) -> &mut Value {
        &mut self.0[element as usize][attribute as usize]
    }
}

/// The values of [`Attribute::Mode`]: how ink meets what is already there.
pub mod mode {
    pub const SET: u8 = 1;
    pub const CLEAR: u8 = 2;
    pub const INVERT: u8 = 3;
    pub const REPLACE: u8 = 4;
    pub const INVERSE_REPLACE: u8 = 5;
}

/// The two plain values of [`Attribute::Pattern`].
pub mod pattern {
    pub const WHITE: u8 = 0;
    pub const BLACK: u8 = 1;
}
