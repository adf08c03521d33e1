//! Logos on a plain ground, whose ink is lost when the picture is split at mid grey.
//!
//! Orange on white is lighter than mid grey, and red on black is darker. Such ink is called pale here: it falls on the
//! same side as its ground. It is found by how much its colour differs from the ground. Ink that the split has put on
//! the other side is called strong, and stays as it is.

use std::collections::BTreeSet;

use super::shading::{brightness, is_dark};
use crate::Bitmap;

type Colour = [u8; 3];

// Differences between colours are distances between their RGB values.
/// A colour that differs less than this from the ground is the ground, with some noise.
const FAINTEST_INK: f32 = 40.0;
const SAME_COLOUR: f32 = 12.0;
/// A picture that was once a JPEG has specks around its ink. They reach this part of the ink's strength, up to a limit.
const NOISE_OF_INK: f32 = 0.33;
const STRONGEST_NOISE: f32 = 90.0;
/// A pale colour is a blend of the ground and a strong one if both differ from the ground in the same direction. This is
/// the cosine of the angle between the two directions.
const SAME_DIRECTION: f32 = 0.98;
/// The ground covers at least one in this many pixels. What covers less is a frame.
const LEAST_GROUND: usize = 8;
/// A picture has pale ink only if it has one pixel that surely is such ink for this many strong pixels.
const STRONG_PIXELS_A_SURE_ONE: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ground,
    Pale,
    Strong,
}

struct Logo<'a> {
    width: usize,
    height: usize,
    colours: &'a [Colour],
    ground: Colour,
    /// How much each pixel differs from the ground.
    strengths: Vec<f32>,
    kinds: Vec<Kind>,
    /// The directions in which the strong colours differ from the ground.
    strong_directions: Vec<[f32; 3]>,
}

/// Adds pale ink to `split`, which is what splitting `colours` at mid grey gave. `None` if there is no such ink.
pub(super) fn with_pale_ink(colours: &[Colour], split: &Bitmap) -> Option<Bitmap> {
    let (width, height) = (split.width(), split.height());
    let ground = plain_ground(colours, width, height)?;
    let logo = Logo::new(colours, split, ground, is_dark(ground));
    let strong = logo.kinds.iter().filter(|&&kind| kind == Kind::Strong).count();
    let noise = (logo.strengths.iter().copied().fold(0.0, f32::max) * NOISE_OF_INK).min(STRONGEST_NOISE);
    let is_noise = |index: usize| logo.strengths[index] < noise && !logo.is_solid(index);
    let cores: Vec<_> = (0..colours.len()).filter(|&index| logo.is_core(index) && !is_noise(index)).collect();
    let sure = cores.iter().filter(|&&index| logo.is_solid(index) || !logo.is_blend(index));
    if sure.count() <= strong / STRONG_PIXELS_A_SURE_ONE {
        return None;
    }

    // With no strong ink, the darker of ink and ground is dark, as in a picture of two colours.
    let darker_cores = cores.iter().filter(|&&index| brightness(colours[index]) < brightness(ground)).count();
    let is_ink_dark = if strong == 0 { 2 * darker_cores >= cores.len() } else { !is_dark(ground) };
    let mut is_ink: Vec<_> = logo.kinds.iter().map(|&kind| kind == Kind::Strong).collect();
    logo.pale_ink(&cores).into_iter().for_each(|index| is_ink[index] = true);
    Some(Bitmap::from_pixels(width, height, is_ink.into_iter().map(|is_ink| is_ink == is_ink_dark).collect()))
}

/// The colour of most of the picture's edge, or else of most of the picture.
fn plain_ground(colours: &[Colour], width: usize, height: usize) -> Option<Colour> {
    // A strip that is all edge has nothing that could stand on a ground.
    if width.min(height) <= 2 {
        return None;
    }
    let edge: Vec<_> = edge(width, height).map(|index| colours[index]).collect();
    let count =
        |colours: &[Colour], ground| colours.iter().filter(|&&colour| distance(colour, ground) < SAME_COLOUR).count();
    let majority =
        |colours: &[Colour]| Some(median(colours)).filter(|&ground| 2 * count(colours, ground) > colours.len());
    let ground = majority(&edge)?;
    if LEAST_GROUND * count(colours, ground) >= colours.len() { Some(ground) } else { majority(colours) }
}

/// If most of the colours are one, this is that one.
fn median(colours: &[Colour]) -> Colour {
    [0, 1, 2].map(|part| {
        let mut values: Vec<_> = colours.iter().map(|colour| colour[part]).collect();
        *values.select_nth_unstable(colours.len() / 2).1
    })
}

/// The indices of the pixels at a picture's edge.
fn edge(width: usize, height: usize) -> impl Iterator<Item = usize> {
    let rows = (0..width).flat_map(move |x| [x, (height - 1) * width + x]);
    rows.chain((0..height).flat_map(move |y| [y * width, y * width + width - 1]))
}

fn difference(a: Colour, b: Colour) -> [f32; 3] {
    [0, 1, 2].map(|part| f32::from(a[part]) - f32::from(b[part]))
}

fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn distance(a: Colour, b: Colour) -> f32 {
    dot(difference(a, b), difference(a, b)).sqrt()
}

impl<'a> Logo<'a> {
    fn new(colours: &'a [Colour], split: &Bitmap, ground: Colour, is_ground_dark: bool) -> Self {
        let strengths: Vec<_> = colours.iter().map(|&colour| distance(colour, ground)).collect();
        let kind = |(&is_dark, &strength): (&bool, &f32)| match strength < FAINTEST_INK {
            true => Kind::Ground,
            false if is_dark == is_ground_dark => Kind::Pale,
            false => Kind::Strong,
        };
        let kinds = split.pixels().iter().zip(&strengths).map(kind).collect();
        let (width, height) = (split.width(), split.height());
        let mut logo = Self { width, height, colours, ground, strengths, kinds, strong_directions: Vec::new() };

        // The directions are rounded, so that there are only a few of them.
        const STEPS: f32 = 16.0;
        let strong = (0..colours.len()).filter(|&index| logo.kinds[index] == Kind::Strong);
        let rounded: BTreeSet<_> =
            strong.map(|index| logo.direction(index).map(|part| (part * STEPS).round() as i8)).collect();
        let unit = |direction: [f32; 3]| direction.map(|part| part / dot(direction, direction).sqrt());
        logo.strong_directions = rounded.into_iter().map(|direction| unit(direction.map(f32::from))).collect();

        // A pixel on a smoothed edge is ink only if at least half of it is covered.
        let is_fringe = |&index: &usize| {
            logo.kinds[index] == Kind::Pale
                && logo.around(index).any(|other| logo.kinds[other] == Kind::Ground)
                && logo.around(index).any(|other| logo.strengths[other] > 2.0 * logo.strengths[index])
        };
        let fringe: Vec<_> = (0..colours.len()).filter(is_fringe).collect();
        fringe.into_iter().for_each(|index| logo.kinds[index] = Kind::Ground);
        logo
    }

    /// A pixel and its neighbours.
    fn around(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let (width, height) = (self.width, self.height);
        let near = |middle: usize, size: usize| middle.saturating_sub(1)..(middle + 2).min(size);
        near(index / width, height).flat_map(move |y| near(index % width, width).map(move |x| y * width + x))
    }

    fn direction(&self, index: usize) -> [f32; 3] {
        difference(self.colours[index], self.ground).map(|part| part / self.strengths[index])
    }

    /// Whether a pixel is in the middle of pale ink, and not on the slope towards something stronger.
    fn is_core(&self, index: usize) -> bool {
        let is_stronger =
            |other| self.kinds[other] == Kind::Strong || self.strengths[other] > self.strengths[index] + SAME_COLOUR;
        self.kinds[index] == Kind::Pale && !self.around(index).any(is_stronger)
    }

    fn is_solid(&self, index: usize) -> bool {
        self.around(index).all(|other| distance(self.colours[other], self.colours[index]) < SAME_COLOUR)
    }

    /// Whether a pale pixel could be a thin stroke of strong ink, or its shadow.
    fn is_blend(&self, index: usize) -> bool {
        self.strong_directions.iter().any(|&strong| dot(strong, self.direction(index)) > SAME_DIRECTION)
    }

    /// All pixels that are joined to `starts` through those that `passes` accepts. They are marked in `seen`.
    fn flood(
        &self,
        starts: impl IntoIterator<Item = usize>,
        seen: &mut [bool],
        passes: impl Fn(Kind) -> bool,
    ) -> Vec<usize> {
        let mut is_new = |&index: &usize| passes(self.kinds[index]) && !std::mem::replace(&mut seen[index], true);
        let (mut found, mut next): (Vec<_>, _) = (starts.into_iter().filter(&mut is_new).collect(), 0);
        while let Some(&index) = found.get(next) {
            found.extend(self.around(index).filter(&mut is_new));
            next += 1;
        }
        found
    }

    /// The pixels to draw for the pale areas that have these cores.
    fn pale_ink(&self, cores: &[usize]) -> Vec<usize> {
        let (mut is_outside, mut seen) = (vec![false; self.kinds.len()], vec![false; self.kinds.len()]);
        self.flood(edge(self.width, self.height), &mut is_outside, |kind| kind != Kind::Pale);
        let mut ink = Vec::new();
        for &core in cores {
            let area = self.flood([core], &mut seen, |kind| kind == Kind::Pale);
            let beside = |kind| {
                area.iter().flat_map(|&index| self.around(index)).filter(move |&other| self.kinds[other] == kind)
            };
            // Filling the area would swallow a word that stands on it, or the frame around it.
            let is_backdrop = beside(Kind::Strong).any(|strong| !is_outside[strong])
                || 4 * beside(Kind::Strong).count() > 3 * beside(Kind::Ground).count();
            if !is_backdrop {
                ink.extend(area);
            } else if !self.is_blend(core) {
                let is_on_outline = |&index: &usize| {
                    self.around(index).any(|other| self.kinds[other] == Kind::Ground && is_outside[other])
                };
                ink.extend(area.into_iter().filter(is_on_outline));
            }
        }
        ink
    }
}
