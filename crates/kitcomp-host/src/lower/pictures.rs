//! The steps that draw pictures, and the tiles that they share.

use std::collections::HashMap;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Area, Family, Model, Op, Rect};

use crate::picture_parts::{Cutter, Part, place_tile};
use crate::step::Step;

/// A byte on the line has a start bit and a stop bit.
pub(super) const BITS_A_BYTE: usize = 10;

/// A piece and a poll must take under half a second. The rest of that is left to the unit and the adapter.
const PIECE_AND_POLL_MILLISECONDS: usize = 450;
const POLL_BYTES: usize = 24;

/// Eleven rows of the widest screen. Longer pieces would save little, and shorter ones make the polls costly.
const LONGEST_PIECE: usize = 340;

/// How many bytes may go between two polls, so that keys and inputs are read twice a second.
pub(super) fn longest_piece(baud: u32) -> usize {
    let in_time = baud as usize / BITS_A_BYTE * PIECE_AND_POLL_MILLISECONDS / 1000;
    in_time.saturating_sub(POLL_BYTES).clamp(POLL_BYTES, LONGEST_PIECE)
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
                _ if seen.width() == 0 || seen.height() == 0 => {}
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
