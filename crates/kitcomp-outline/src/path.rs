//! A glyph's curves as polygons. Units are pixels, and y points up from the baseline.

use std::ops::Range;

use skrifa::outline::OutlinePen;

pub(crate) type Point = [f32; 2];

/// How far a polygon may stray from its curve.
const TOLERANCE: f32 = 0.01;
const MOST_STEPS: f32 = 24.0;
/// Far more than a real glyph has. It bounds the work that a damaged one makes.
const MOST_POINTS: usize = 40_000;

#[derive(Default)]
pub(crate) struct Path {
    contours: Vec<Vec<Point>>,
    points: usize,
}

impl Path {
    pub(crate) fn contours(&self) -> impl Iterator<Item = &[Point]> + Clone {
        self.numbered_contours().map(|(_, contour)| contour)
    }

    /// The contours that enclose something, each with its index among all.
    pub(crate) fn numbered_contours(&self) -> impl Iterator<Item = (usize, &[Point])> + Clone {
        // Fonts use lone points as anchors for accents.
        self.contours.iter().map(Vec::as_slice).enumerate().filter(|(_, contour)| area(contour) != 0.0)
    }

    pub(crate) fn contour_count(&self) -> usize {
        self.contours.len()
    }

    /// A path of the contours with these indices.
    pub(crate) fn part(&self, indices: &[usize]) -> Self {
        let contours: Vec<_> = indices.iter().filter_map(|&index| self.contours.get(index).cloned()).collect();
        Self { points: contours.iter().map(Vec::len).sum(), contours }
    }

    /// How far the path reaches along x (0) or y (1).
    pub(crate) fn extent(&self, axis: usize) -> Option<Range<f32>> {
        extent(self.contours().flatten(), axis)
    }

    pub(crate) fn is_too_complex(&self) -> bool {
        self.points > MOST_POINTS
    }

    pub(crate) fn has_only_right_angles(&self) -> bool {
        self.contours().flat_map(edges).all(|[from, to]| from[0] == to[0] || from[1] == to[1])
    }

    pub(crate) fn length(&self) -> f32 {
        self.contours().flat_map(edges).map(|[from, to]| (to[0] - from[0]).hypot(to[1] - from[1])).sum()
    }

    pub(crate) fn transform(&mut self, moved: impl Fn(Point) -> Point) {
        self.contours.iter_mut().flatten().for_each(|point| *point = moved(*point));
    }

    /// Adds the Bézier curve from the last point through `controls`.
    fn curve(&mut self, controls: &[Point]) {
        let Some(&start) = self.contours.last().and_then(|contour| contour.last()) else { return };
        let mut points = [start; 4];
        points[1..=controls.len()].copy_from_slice(controls);
        let bend = |three: &[Point]| [0, 1].map(|axis| three[0][axis] - 2.0 * three[1][axis] + three[2][axis]);
        let sharpest = points[..=controls.len()].windows(3).map(bend).map(|[x, y]| x.hypot(y)).fold(0.0, f32::max);
        let steps = (sharpest / TOLERANCE).sqrt().ceil().clamp(1.0, MOST_STEPS);
        for step in 1..steps as u8 {
            let (mut between, part) = (points, f32::from(step) / steps);
            for index in (1..=controls.len()).rev().flat_map(|left| 0..left) {
                between[index] =
                    [0, 1].map(|axis| between[index][axis] + (between[index + 1][axis] - between[index][axis]) * part);
            }
            self.line_to(between[0][0], between[0][1]);
        }
        let [x, y] = points[controls.len()];
        self.line_to(x, y);
    }
}

impl OutlinePen for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        if !self.is_too_complex() {
            self.contours.push(Vec::new());
            self.line_to(x, y);
        }
    }

    fn line_to(&mut self, x: f32, y: f32) {
        if !self.is_too_complex()
            && let Some(contour) = self.contours.last_mut()
        {
            contour.push([x, y]);
            self.points += 1;
        }
    }

    fn quad_to(&mut self, cx0: f32, cy0: f32, x: f32, y: f32) {
        self.curve(&[[cx0, cy0], [x, y]]);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.curve(&[[cx0, cy0], [cx1, cy1], [x, y]]);
    }

    fn close(&mut self) {}
}

pub(crate) fn edges(contour: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    contour.iter().zip(contour.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Its sign says which way the contour runs.
pub(crate) fn area(contour: &[Point]) -> f32 {
    edges(contour).map(|[from, to]| from[0] * to[1] - to[0] * from[1]).sum::<f32>() / 2.0
}

pub(crate) fn extent<'a>(points: impl IntoIterator<Item = &'a Point>, axis: usize) -> Option<Range<f32>> {
    points.into_iter().map(|point| point[axis]..point[axis]).reduce(union)
}

pub(crate) fn union(a: Range<f32>, b: Range<f32>) -> Range<f32> {
    a.start.min(b.start)..a.end.max(b.end)
}
