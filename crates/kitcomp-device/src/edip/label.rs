//! The texts of keys. Their first letters give the alignment, and a menu's direction.

use super::{Anchor, Cell, Style, lines};
use crate::{Align, Direction, Rect};

/// From a key's edge to a label at that side, if there is room. This is ours.
const MARGIN: i32 = 4;

/// The text of a key or switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label<'a> {
    pub align: Align,
    /// Without the letter that gave the alignment.
    pub text: &'a [u8],
}

fn alignment(letter: u8) -> Option<Align> {
    match letter {
        b'L' => Some(Align::Start),
        b'C' => Some(Align::Centre),
        b'R' => Some(Align::End),
        _ => None,
    }
}

fn direction(letter: u8) -> Option<Direction> {
    match letter {
        b'R' => Some(Direction::Right),
        b'L' => Some(Direction::Left),
        b'O' => Some(Direction::Up),
        b'U' => Some(Direction::Down),
        _ => None,
    }
}

impl<'a> Label<'a> {
    /// A text that starts with no alignment is taken to be centred and whole.
    pub fn parse(text: &'a [u8]) -> Self {
        let aligned = text.split_first().and_then(|(&letter, text)| Some(Self { align: alignment(letter)?, text }));
        aligned.unwrap_or(Self { align: Align::Centre, text })
    }

    /// Its characters on a key: aligned along the writing, and centred across it.
    pub fn place(&self, style: &Style, key: Rect) -> Vec<Cell> {
        let (length, depth) = style.block(self.text);
        let turned = style.lettering.turned;
        let (width, height) = if turned { (key.height(), key.width()) } else { (key.width(), key.height()) };
        let margin = ((width - length) / 2).clamp(0, MARGIN);
        // Both halves are rounded up, as in screen captures of a real project.
        let along = match self.align {
            Align::Start => margin,
            Align::Centre => (width + 1) / 2,
            Align::End => width - 1 - margin,
        };
        let down = (height - depth + 1) / 2;
        style.place(self.align, Anchor::of_area(key, turned.into()).point(along, down), self.text)
    }
}

/// The text of a key that opens a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MenuKey<'a> {
    /// The side of the key on which the menu opens.
    pub opens: Direction,
    pub label: Label<'a>,
    /// A line for each item; empty if there is none.
    pub items: &'a [u8],
}

impl<'a> MenuKey<'a> {
    /// A text that starts with no direction is taken to open downwards.
    pub fn parse(text: &'a [u8]) -> Self {
        let head = lines(text).next().unwrap_or_default();
        let items = text.get(head.len() + 1..).unwrap_or_default();
        // The datasheet's example has both letters in lower case.
        if let [first @ b'a'..=b'z', second, text @ ..] = head
            && let Some(opens) = direction(first.to_ascii_uppercase())
            && let Some(align) = alignment(second.to_ascii_uppercase())
        {
            return Self { opens, label: Label { align, text }, items };
        }
        let directed = head.split_first().and_then(|(&letter, rest)| Some((direction(letter)?, rest)));
        let (opens, label) = directed.unwrap_or((Direction::Down, head));
        Self { opens, label: Label::parse(label), items }
    }

    pub fn item_count(&self) -> usize {
        if self.items.is_empty() { 0 } else { lines(self.items).count() }
    }
}
