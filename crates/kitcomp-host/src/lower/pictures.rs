//! The steps that draw pictures, and the tiles that they share.

use std::collections::HashMap;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Area, Family, Model, Op, Rect};

use crate::picture_parts::{Cutter, Part, place_tile};
use crate::protocol::BUSY_POLL_PERIOD;
use crate::step::Step;

/// A byte on the line has a start bit and a stop bit.
pub(super) const BITS_A_BYTE: usize = 10;

/// The poll itself, and the marks before it.
const POLL_BYTES: usize = 24;

/// Four rows of the widest screen. A break of 0.15 s at 9600 baud is longer than that, and so cannot hide between two
/// marks. With shorter pieces, a picture would take more than 1.15 of its bytes.
const LONGEST_PIECE: usize = 127;
/// A driver also waits for each mark, so more would not fit between two polls.
const PIECES_A_POLL: usize = 3;

/// How many bytes may go between two polls, so that keys and inputs are read twice a second.
pub(super) fn bytes_between_polls(baud: u32) -> usize {
    let in_time = baud as usize / BITS_A_BYTE * BUSY_POLL_PERIOD.as_millis() as usize / 1000;
    in_time.saturating_sub(POLL_BYTES).clamp(POLL_BYTES, PIECES_A_POLL * LONGEST_PIECE)
}

pub(super) fn longest_piece(baud: u32) -> usize {
    bytes_between_polls(baud).min(LONGEST_PIECE)
}

pub(super) struct PictureLowering {
    model: &'static Model,
    /// What lies outside is not sent.
    screen: Rect,
    cutter: Cutter,
    /// A picture is cut once, wherever it is drawn.
    parts: HashMap<Bitmap, Vec<Part>>,
    pub(super) tiles: Vec<Bitmap>,
    pub(super) pieces: Vec<Vec<Step>>,
}

impl PictureLowering {
    /// A program that `resizes` the screen may draw wherever a coordinate reaches.
    pub(super) fn new(model: &'static Model, longest_piece: usize, resizes: bool) -> Self {
        let screen = if resizes { Rect::from_corners([0, 0, u8::MAX, u8::MAX]) } else { model.screen() };
        let cutter = Cutter::new(model, longest_piece);
        Self { model, screen, cutter, parts: HashMap::new(), tiles: Vec::new(), pieces: Vec::new() }
    }

    pub(super) fn lower(&mut self, x: u8, y: u8, picture: &Bitmap) -> Step {
        // An eDIP zooms, turns and flashes a picture as a whole.
        if self.model.family == Family::Edip {
            return Step::Picture { x, y, index: index_in(&mut self.tiles, picture.clone()) };
        }
        let mut steps = Vec::new();
        for part in self.parts.entry(picture.clone()).or_insert_with(|| self.cutter.parts(picture)) {
            let (Part::Solid { area, .. } | Part::Tile(area)) = *part;
            let placed = Rect::sized(area.left + i32::from(x), area.top + i32::from(y), area.width(), area.height());
            let seen = placed.clip(self.screen);
            match *part {
                _ if seen.is_empty() => {}
                Part::Solid { is_dark, .. } => {
                    let op = Op::Area(if is_dark { Area::Fill } else { Area::Clear });
                    let corners = [seen.left, seen.top, seen.right, seen.bottom].map(|edge| edge as u8);
                    steps.extend(self.model.encode(op, &corners, &[]).map(Step::Send));
                }
                Part::Tile(_) => {
                    for (x, y, tile) in place_tile(self.model, (x, y), picture, area) {
                        steps.push(Step::Picture { x, y, index: index_in(&mut self.tiles, tile) });
                    }
                }
            }
        }
        if steps.len() == 1 { steps.remove(0) } else { Step::Pieces(index_in(&mut self.pieces, steps)) }
    }
}

/// Adds an item to a list unless it is there already.
fn index_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}
