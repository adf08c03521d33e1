//! Keeps the separate parts of a small glyph apart: the dots of `ü`, the dot of `i`, the strokes of `"`. Each such
//! part is called an island.
//!
//! A font's hints round each island by itself, so at some sizes two of them meet, differ or vanish. The outline as it
//! was designed says what the islands are.

use std::ops::Range;

use crate::ink::Ink;
use crate::path::{self, Path};

/// A glyph of more islands is a pattern, which moving them would spoil.
const MAX_ISLANDS: usize = 4;
/// Contours that are closer than this are one island, in ems.
const SMALLEST_GAP: f32 = 0.03;
/// The largest side of a dot, and how much two dots that are meant alike may differ, in ems.
const LARGEST_DOT: f32 = 0.2;
const SAME_SIZE: f32 = 0.01;
/// How many pixels an island may be moved.
const MAX_MOVES: usize = 3;

/// How far something reaches along x and along y.
type Bounds = [Range<f32>; 2];

struct Island {
    /// As it was designed, in pixels.
    design: Bounds,
    ink: Ink,
}

pub(crate) struct Islands {
    /// The largest is first. It is the letter itself, if the others are accents.
    islands: Vec<Island>,
    em: f32,
}

impl Islands {
    /// `design` and `hinted` are one glyph at one size, and `draw` turns a path into pixels. `None` unless the glyph
    /// has a few separate islands.
    pub(crate) fn of(design: &Path, hinted: &Path, em: f32, draw: impl Fn(Path) -> Option<Ink>) -> Option<Self> {
        let groups = group_contours(design, SMALLEST_GAP * em);
        if !(2..=MAX_ISLANDS).contains(&groups.len()) || design.contour_count() != hinted.contour_count() {
            return None;
        }
        let island = |(bounds, contours): (Bounds, Vec<usize>)| {
            // Hints can squeeze a dot to nothing.
            let ink = draw(hinted.part(&contours)).or_else(|| draw(design.part(&contours)))?;
            Some(Island { design: bounds, ink })
        };
        let mut islands = groups.into_iter().map(island).collect::<Option<Vec<_>>>()?;
        let area = |island: &Island| island.design.iter().map(length).product::<f32>();
        islands.sort_by(|a, b| area(b).total_cmp(&area(a)).then(a.design[1].start.total_cmp(&b.design[1].start)));
        Some(Self { islands, em })
    }

    pub(crate) fn ink(&self) -> Option<Ink> {
        Ink::from_pixels(self.islands.iter().flat_map(|island| island.ink.pixels()))
    }

    /// Gives two dots that stand side by side the same shape, and puts a blank column between neighbours.
    pub(crate) fn spread(&mut self) {
        let all = 0..self.islands.len();
        let pairs = all.clone().flat_map(|left| all.clone().map(move |right| (left, right)));
        let pairs: Vec<_> =
            pairs.filter(|&(left, right)| self.islands[left].is_left_of(&self.islands[right])).collect();
        pairs.iter().for_each(|&(left, right)| self.make_twins(left, right));
        for &(left, right) in pairs.iter().cycle().take(MAX_MOVES * pairs.len()) {
            if self.islands[left].ink.touches(&self.islands[right].ink) {
                // The island moves that is further on the wrong side of its place.
                match self.displacement(left) + self.displacement(right) > 0.0 {
                    true => self.islands[left].ink.left -= 1,
                    false => self.islands[right].ink.left += 1,
                }
            }
        }
    }

    /// Puts a blank row between a letter and the accents above it. This gives how many accents it has moved.
    pub(crate) fn raise_accents(&mut self) -> usize {
        let Some((letter, others)) = self.islands.split_first_mut() else { return 0 };
        let mut accents: Vec<_> =
            others.iter_mut().filter(|island| island.design[1].start >= letter.design[1].end).collect();
        let mut moves = 0;
        while moves < MAX_MOVES && accents.iter().any(|accent| accent.ink.touches(&letter.ink)) {
            accents.iter_mut().for_each(|accent| accent.ink.top += 1);
            moves += 1;
        }
        if moves > 0 { accents.len() } else { 0 }
    }

    /// If the two are equal dots by design, the smaller is used for both.
    fn make_twins(&mut self, left: usize, right: usize) {
        let (a, b) = (&self.islands[left], &self.islands[right]);
        let are_equal_dots = a
            .design
            .iter()
            .zip(&b.design)
            .all(|(a, b)| length(a) < LARGEST_DOT * self.em && (length(a) - length(b)).abs() < SAME_SIZE * self.em);
        if !are_equal_dots || (a.design[1].start - b.design[1].start).abs() > SAME_SIZE * self.em {
            return;
        }
        // The outer edges stay where they are.
        if a.ink.pixels().count() <= b.ink.pixels().count() {
            self.islands[right].ink = Ink { left: b.ink.columns().end - a.ink.columns().len() as i32, ..a.ink.clone() };
        } else {
            self.islands[left].ink = Ink { left: a.ink.left, ..b.ink.clone() };
        }
    }

    /// How far an island lies to the right of where it was designed, as seen from the largest island.
    fn displacement(&self, index: usize) -> f32 {
        let shift = |Island { design, ink }: &Island| {
            (ink.columns().start + ink.columns().end) as f32 / 2.0 - design[0].start.midpoint(design[0].end)
        };
        shift(&self.islands[index]) - shift(&self.islands[0])
    }
}

impl Island {
    fn is_left_of(&self, other: &Self) -> bool {
        self.design[0].end < other.design[0].start && gap(&self.design[1], &other.design[1]) < 0.0
    }
}

/// Each island's bounds, and the indices of its contours.
fn group_contours(design: &Path, smallest_gap: f32) -> Vec<(Bounds, Vec<usize>)> {
    let mut groups: Vec<(Bounds, Vec<usize>)> = Vec::new();
    for (index, contour) in design.numbered_contours() {
        let [Some(across), Some(up)] = [0, 1].map(|axis| path::extent(contour, axis)) else { continue };
        let (mut bounds, mut contours) = ([across, up], vec![index]);
        let is_near = |a: &Bounds, b: &Bounds| a.iter().zip(b).all(|(a, b)| gap(a, b) < smallest_gap);
        while let Some(near) = groups.iter().position(|(other, _)| is_near(&bounds, other)) {
            let (other, its_contours) = groups.remove(near);
            bounds = [0, 1].map(|axis| path::union(bounds[axis].clone(), other[axis].clone()));
            contours.extend(its_contours);
        }
        groups.push((bounds, contours));
    }
    groups
}

/// It is negative if the two overlap.
fn gap(a: &Range<f32>, b: &Range<f32>) -> f32 {
    (b.start - a.end).max(a.start - b.end)
}

fn length(range: &Range<f32>) -> f32 {
    range.end - range.start
}
