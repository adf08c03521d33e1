//! Polygons to pixels, by TrueType's rules: a pixel is dark if its centre is inside, and a stroke that
//! slips between the centres gets the nearest pixel, so that it does not break.

use std::ops::Range;

use kitcomp_bitmap::Bitmap;

use crate::ink::Ink;
use crate::path::{self, Path};

/// Hinted outlines lie on a grid of 64ths, often right on a pixel's centre. This settles such ties.
const NUDGE: f32 = 1.0 / 512.0;

/// Pixels with y pointing up, addressed as `[x, y]`.
struct Grid {
    bitmap: Bitmap,
    /// The corner of pixel 0,0.
    origin: [f32; 2],
    size: [usize; 2],
}

impl Ink {
    /// `None` if nothing is dark.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let extents = [path.extent(0)?, path.extent(1)?];
        let origin = extents.clone().map(|extent| extent.start.floor() - 1.0);
        let size = [0, 1].map(|axis| (extents[axis].end.ceil() + 1.0 - origin[axis]) as usize);
        let mut grid = Grid { bitmap: Bitmap::new(size[0], size[1]), origin, size };
        let spans = [0, 1].map(|axis| grid.spans(path, axis));
        for (y, row) in spans[0].iter().enumerate() {
            row.iter().flat_map(centres).for_each(|x| grid.bitmap.set(x, y, true));
        }
        for (axis, lines) in spans.iter().enumerate() {
            grid.fill_drop_outs(lines, axis);
        }
        grid.keep_specks(path);
        grid.into_ink()
    }
}

/// The pixels whose centres lie in a span.
fn centres(span: &Range<f32>) -> Range<usize> {
    (span.start - 0.5 - NUDGE).ceil() as usize..(span.end + 0.5 + NUDGE).floor() as usize
}

impl Grid {
    /// For each line of centres that runs along `axis`, the stretches of it that are inside the path.
    fn spans(&self, path: &Path, axis: usize) -> Vec<Vec<Range<f32>>> {
        let across = 1 - axis;
        let mut crossings = vec![Vec::new(); self.size[across]];
        for edge in path.contours().flat_map(path::edges) {
            let [from, to] = edge.map(|point| (point[axis] - self.origin[axis], point[across] - self.origin[across]));
            let line_after = |level: f32| (level - 0.5 - NUDGE).ceil() as usize;
            let lines = line_after(from.1.min(to.1))..line_after(from.1.max(to.1));
            for (line, found) in lines.clone().zip(&mut crossings[lines]) {
                let part = ((line as f32 + 0.5 - from.1) / (to.1 - from.1)).clamp(0.0, 1.0);
                found.push((from.0 + (to.0 - from.0) * part, if to.1 > from.1 { 1 } else { -1 }));
            }
        }
        crossings.into_iter().map(inside).collect()
    }

    fn fill_drop_outs(&mut self, lines: &[Vec<Range<f32>>], axis: usize) {
        for (line, spans) in lines.iter().enumerate() {
            let pixel = |along: usize| if axis == 0 { (along, line) } else { (line, along) };
            for span in spans.iter().filter(|span| centres(span).is_empty()) {
                let after = centres(span).start;
                let is_bridged = [after - 1, after].map(pixel).iter().any(|&(x, y)| self.bitmap.get(x, y));
                if !is_bridged && !is_tip(span, [&lines[line - 1], &lines[line + 1]]) {
                    let (x, y) = pixel((span.start.midpoint(span.end) - NUDGE) as usize);
                    self.bitmap.set(x, y, true);
                }
            }
        }
    }

    /// A dot or a short dash can miss the lines of centres in both directions.
    fn keep_specks(&mut self, path: &Path) {
        let outward = path.contours().map(path::area).sum::<f32>().signum();
        for contour in path.contours().filter(|contour| path::area(contour).signum() == outward) {
            let [Some(across), Some(up)] = [0, 1].map(|axis| path::extent(contour, axis)) else { continue };
            let [across, up] = [(across, self.origin[0]), (up, self.origin[1])]
                .map(|(extent, origin)| extent.start - origin..extent.end - origin);
            let touched = |extent: &Range<f32>| extent.start as usize..extent.end.ceil() as usize;
            if !touched(&up).any(|y| touched(&across).any(|x| self.bitmap.get(x, y))) {
                self.bitmap.set(across.start.midpoint(across.end) as usize, up.start.midpoint(up.end) as usize, true);
            }
        }
    }

    fn into_ink(self) -> Option<Ink> {
        let [width, height] = self.size;
        let mut columns = (0..width).filter(|&x| (0..height).any(|y| self.bitmap.get(x, y)));
        let mut rows = (0..height).filter(|&y| (0..width).any(|x| self.bitmap.get(x, y)));
        let (left, bottom) = (columns.next()?, rows.next()?);
        let (right, top) = (columns.next_back().unwrap_or(left), rows.next_back().unwrap_or(bottom));
        Some(Ink {
            bitmap: Bitmap::from_fn(right + 1 - left, top + 1 - bottom, |x, y| self.bitmap.get(left + x, top - y)),
            left: self.origin[0] as i32 + left as i32,
            top: self.origin[1] as i32 + top as i32 + 1,
        })
    }
}

/// Whether a span is the thin end of something that tapers, where a pixel would only be a burr.
fn is_tip(span: &Range<f32>, neighbours: [&[Range<f32>]; 2]) -> bool {
    const NEAR: f32 = 1.5;
    let width = span.end - span.start;
    let widths_beside = neighbours.map(|line| {
        let next = line.get(line.partition_point(|other| other.end < span.start - NEAR));
        next.filter(|other| other.start <= span.end + NEAR).map(|other| other.end - other.start)
    });
    match widths_beside {
        [Some(_), Some(_)] => false,
        [Some(wider), None] | [None, Some(wider)] => width < 0.5 && width < 0.75 * wider,
        [None, None] => width < 0.5,
    }
}

/// Where the edges that cross a line, each upward (1) or downward (-1), do not cancel out.
fn inside(mut crossings: Vec<(f32, i32)>) -> Vec<Range<f32>> {
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut spans, mut winding, mut start) = (Vec::new(), 0, 0.0);
    for (at, direction) in crossings {
        if winding == 0 {
            start = at;
        }
        winding += direction;
        if winding == 0 {
            spans.push(start..at);
        }
    }
    spans
}
