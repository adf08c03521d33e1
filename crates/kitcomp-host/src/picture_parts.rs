//! A picture as areas and tiles, which take fewer bytes and let a host ask questions in between.
//!
//! On a KIT or IC6963 a picture replaces what lies under it, and so does an area that is cleared or
//! filled. None of them goes by the graphics mode.

use std::cmp::Reverse;

use kitcomp_bitmap::{Bitmap, Packing};
use kitcomp_device::{Area, ESC, Family, Model, Op, Rect};

use crate::strokes::both_ways;

/// A shorter run of pixels is likely part of a letter, which is cheaper as a tile.
const SHORTEST_LINE: usize = 24;

/// Clearing a picture's place and then drawing its details flickers, so it must save at least this many bytes.
const LEAST_SAVING: usize = 64;

/// A rectangle of a picture, measured from the picture's corner. Later parts are drawn over earlier ones.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Solid {
        area: Rect,
        is_dark: bool,
    },
    /// Sent as a picture.
    Tile(Rect),
}

pub(crate) struct Cutter {
    packing: Packing,
    area_len: usize,
    /// The bytes of a picture command before its pixels.
    head_len: usize,
    /// The most bytes of pixels in one tile.
    room: usize,
}

impl Cutter {
    /// No part's command is longer than `limit`.
    pub(crate) fn new(model: &'static Model, limit: usize) -> Self {
        let len = |op, args: &[u8], tail: &[u8]| model.encode(op, args, tail).map_or(0, |bytes| bytes.len());
        let (area_len, head_len) = (len(Op::Area(Area::Fill), &[0; 4], &[]), len(Op::Picture, &[0; 2], &[0; 2]));
        Self { packing: model.packing.value, area_len, head_len, room: limit.saturating_sub(head_len).max(1) }
    }

    /// The picture in few bytes: as a background with details on it, or else as tiles alone.
    pub(crate) fn parts(&self, picture: &Bitmap) -> Vec<Part> {
        let whole = bounds(picture);
        let is_dark = 2 * picture.pixels().iter().filter(|&&dark| dark).count() > picture.pixels().len();
        let details = if is_dark { picture.inverted() } else { picture.clone() };
        let with_lines = |lines: Vec<Rect>| {
            let mut rest = details.clone();
            lines.iter().for_each(|&line| erase(&mut rest, line));
            let mut parts = vec![Part::Solid { area: whole, is_dark }];
            parts.extend(lines.into_iter().map(|area| Part::Solid { area, is_dark: !is_dark }));
            parts.extend(self.cover(dark_points(&rest, whole).collect(), !is_dark));
            parts
        };
        let [plain, lined] = [Vec::new(), lines(&details)].map(with_lines);
        let sparse = if self.len(&lined) < self.len(&plain) { lined } else { plain };
        let pays = sparse.len() == 1 || self.len(&sparse) + LEAST_SAVING <= self.len(&[Part::Tile(whole)]);
        let parts = if pays && !picture.pixels().is_empty() { sparse } else { vec![Part::Tile(whole)] };
        let cut = |part| match part {
            Part::Tile(area) => self.tiles(area).into_iter().map(Part::Tile).collect(),
            Part::Solid { .. } => vec![part],
        };
        parts.into_iter().flat_map(cut).collect()
    }

    /// Divides an area into tiles that are short enough, in the shape that takes the fewest bytes.
    pub(crate) fn tiles(&self, area: Rect) -> Vec<Rect> {
        if self.pixels_len(area) <= self.room {
            return vec![area];
        }
        let grid = |across: i32| {
            let fits = |&down: &i32| self.pixels_len(Rect::sized(0, 0, across, down)) <= self.room;
            let down = (1..=area.height()).take_while(fits).last()?;
            let corners = (area.top..=area.bottom)
                .step_by(down as usize)
                .flat_map(|top| (area.left..=area.right).step_by(across as usize).map(move |left| (left, top)));
            Some(corners.map(|(left, top)| Rect::sized(left, top, across, down).clip(area)).collect::<Vec<_>>())
        };
        let len = |tiles: &Vec<Rect>| tiles.iter().map(|&tile| self.head_len + self.pixels_len(tile)).sum::<usize>();
        (1..=area.width()).rev().filter_map(grid).min_by_key(len).unwrap_or_default()
    }

    /// Covers points of one colour with a single part, or each half of them in the same way if that is shorter.
    fn cover(&self, points: Vec<(i32, i32)>, is_dark: bool) -> Vec<Part> {
        let Some(area) = points.iter().map(|&(x, y)| Rect::sized(x, y, 1, 1)).reduce(Rect::union) else {
            return Vec::new();
        };
        if points.len() == (area.width() * area.height()) as usize {
            return vec![Part::Solid { area, is_dark }];
        }
        let tile = vec![Part::Tile(area)];
        if self.len(&tile) <= 2 * self.area_len {
            return tile;
        }
        let [first_half, _] = halves(area);
        let (first, second) = points.into_iter().partition(|&(x, y)| first_half.contains(x, y));
        let halves = [self.cover(first, is_dark), self.cover(second, is_dark)].concat();
        if self.len(&halves) < self.len(&tile) { halves } else { tile }
    }

    /// About how many bytes the parts take, once their tiles are divided.
    fn len(&self, parts: &[Part]) -> usize {
        let len = |part: &Part| match *part {
            Part::Solid { .. } => self.area_len,
            Part::Tile(area) => self.pixels_len(area) + self.pixels_len(area).div_ceil(self.room) * self.head_len,
        };
        parts.iter().map(len).sum()
    }

    fn pixels_len(&self, area: Rect) -> usize {
        self.packing.data_len(area.width() as usize, area.height() as usize)
    }
}

/// The tile `area` of a picture that is drawn at `corner`, with the place where it goes. A KIT that loses a
/// byte may take pixels for commands, so a tile is halved until its bytes spell none that could switch something.
pub(crate) fn place_tile(
    model: &'static Model,
    corner: (u8, u8),
    picture: &Bitmap,
    area: Rect,
) -> Vec<(u8, u8, Bitmap)> {
    let Some((x, y)) = corner.0.checked_add(area.left as u8).zip(corner.1.checked_add(area.top as u8)) else {
        return Vec::new();
    };
    let (left, top) = (area.left as usize, area.top as usize);
    let tile = Bitmap::from_fn(area.width() as usize, area.height() as usize, |x, y| picture.get(left + x, top + y));
    let bytes = [vec![x, y], model.packing.value.encode(&tile).unwrap_or_default()].concat();
    let switches = |at: usize| {
        bytes[at] == ESC && model.family.longest_command(&bytes[at + 1..]).is_some_and(|spec| may_switch(spec.op))
    };
    if model.family != Family::Kit || !(0..bytes.len()).any(switches) {
        return vec![(x, y, tile)];
    }
    halves(area).into_iter().flat_map(|half| place_tile(model, corner, picture, half)).collect()
}

/// Whether a command can change an output, by itself or by what it makes the unit do later.
fn may_switch(op: Op) -> bool {
    matches!(op, Op::WritePort | Op::PortDirection | Op::PortMacros | Op::InvertInputs | Op::I2cWrite)
        || matches!(op, Op::Select(_) | Op::SetAddress | Op::Call(_) | Op::Cycle { .. } | Op::MenuCall)
}

/// Divides an area across its longer side.
fn halves(area: Rect) -> [Rect; 2] {
    let (x, y) = (area.left + area.width() / 2, area.top + area.height() / 2);
    match area.width() > area.height() {
        true => [Rect { right: x - 1, ..area }, Rect { left: x, ..area }],
        false => [Rect { bottom: y - 1, ..area }, Rect { top: y, ..area }],
    }
}

/// The long lines and the blocks among the dark pixels. They may cross one another, as in a table.
fn lines(picture: &Bitmap) -> Vec<Rect> {
    let mut lines = both_ways(picture, lines_across).concat();
    lines.sort_by_key(|line| Reverse(line.width() * line.height()));
    let mut rest = picture.clone();
    lines.retain(|&line| {
        let adds_enough = dark_points(&rest, line).count() >= SHORTEST_LINE;
        if adds_enough {
            erase(&mut rest, line);
        }
        adds_enough
    });
    lines
}

/// Each long run of dark pixels in a row, joined with the same run in the rows below it.
fn lines_across(picture: &Bitmap) -> Vec<Rect> {
    let mut lines: Vec<Rect> = Vec::new();
    for (y, row) in (0..).zip(picture.pixels().chunks(picture.width().max(1))) {
        let mut x = 0;
        for run in row.chunk_by(PartialEq::eq) {
            let new = Rect::sized(x, y, run.len() as i32, 1);
            x = new.right + 1;
            if !run[0] || run.len() < SHORTEST_LINE {
                continue;
            }
            match lines.iter_mut().rfind(|old| (old.left, old.right, old.bottom + 1) == (new.left, new.right, y)) {
                Some(above) => above.bottom = y,
                None => lines.push(new),
            }
        }
    }
    lines
}

fn dark_points(picture: &Bitmap, area: Rect) -> impl Iterator<Item = (i32, i32)> {
    area.points().filter(|&(x, y)| picture.get(x as usize, y as usize))
}

fn erase(picture: &mut Bitmap, area: Rect) {
    area.points().for_each(|(x, y)| picture.set(x as usize, y as usize, false));
}

pub(crate) fn bounds(picture: &Bitmap) -> Rect {
    Rect::sized(0, 0, picture.width() as i32, picture.height() as i32)
}
