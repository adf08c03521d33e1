use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Area, Model, Op, Rect};

use crate::picture_parts::{Cutter, bounds, place_tile};

/// Leaves a picture a few bytes for its pixels.
const SHORTEST_LIMIT: usize = 12;

/// Whole commands for a unit. Those that can be cut are no longer than a limit.
pub(crate) struct Commands {
    pub(crate) model: &'static Model,
    limit: usize,
    picture_limit: usize,
    list: Vec<Vec<u8>>,
}

impl Commands {
    pub(crate) fn new(model: &'static Model, limit: usize) -> Self {
        let limit = limit.max(SHORTEST_LIMIT);
        Self { model, limit, picture_limit: limit, list: Vec::new() }
    }

    /// Gives pictures a limit of their own.
    pub(crate) fn with_picture_limit(self, limit: usize) -> Self {
        Self { picture_limit: limit.max(SHORTEST_LIMIT), ..self }
    }

    pub(crate) fn take(&mut self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.list)
    }

    pub(crate) fn raw(&mut self, command: Vec<u8>) {
        self.list.push(command);
    }

    pub(crate) fn op(&mut self, op: Op, args: &[u8]) {
        self.list.extend(self.model.encode(op, args, &[]));
    }

    pub(crate) fn print(&mut self, text: &[u8]) {
        self.list.extend(text.chunks(self.limit).map(<[u8]>::to_vec));
    }

    /// Draws the part of an area that is on the screen.
    pub(crate) fn area(&mut self, kind: Area, area: Rect, pattern: Option<u8>) {
        if let Some(corners) = self.corners(area) {
            self.op(Op::Area(kind), &[&corners[..], pattern.as_slice()].concat());
        }
    }

    /// Makes the unit remember an area. That must be said even of one that is off the screen.
    pub(crate) fn mark(&mut self, op: Op, area: Rect) {
        self.op(op, &self.corners(area).unwrap_or([u8::MAX; 4]));
    }

    fn corners(&self, area: Rect) -> Option<[u8; 4]> {
        let seen = area.clip(self.model.screen());
        (!seen.is_empty()).then(|| [seen.left, seen.top, seen.right, seen.bottom].map(|n| n as u8))
    }

    /// A picture as one command, or in tiles if that is too long.
    pub(crate) fn picture(&mut self, x: u8, y: u8, picture: &Bitmap) {
        let (model, tiles) = (self.model, Cutter::new(self.model, self.picture_limit).tiles(bounds(picture)));
        for (x, y, tile) in tiles.into_iter().flat_map(|area| place_tile(model, (x, y), picture, area)) {
            let pixels = model.packing.value.encode(&tile);
            self.list.extend(pixels.and_then(|pixels| model.encode(Op::Picture, &[x, y], &pixels)));
        }
    }
}
