//! Screens that are gone when their step has ended: a splash, a message that waits, or what a held key shows.

use kitcomp_bitmap::Bitmap;
use kitcomp_device::Rect;
use kitcomp_sim::{Panel, Step, TENTH};

/// A screen that stays for fewer tenths than this is only a blink, or is still being drawn.
const SHORTEST_STAY: u16 = 5;
/// The most screens that are kept of one step. More than that are an animation.
const MAX_GLIMPSES: usize = 32;

/// A unit as [`Step::Stop`] with these tenths leaves it.
pub(super) struct Glimpse {
    pub(super) tenths: u16,
    pub(super) unit: Box<dyn Panel>,
}

/// What a unit shows while its macro waits, from the first tenth on.
pub(super) fn while_waiting(mut unit: Box<dyn Panel>) -> Vec<Glimpse> {
    let (mut found, mut standing) = (Vec::new(), None::<Glimpse>);
    for tenths in 1..=Step::MAX_WAIT {
        unit.advance(TENTH);
        if standing.as_ref().is_none_or(|glimpse| glimpse.unit.snapshot() != unit.snapshot()) {
            let gone = standing.replace(Glimpse { tenths, unit: unit.fork() });
            // The first screen came up at time 0, a tenth before the first look.
            found.extend(gone.filter(|gone| tenths - gone.tenths + u16::from(gone.tenths == 1) >= SHORTEST_STAY));
        }
        if !unit.is_busy() || found.len() == MAX_GLIMPSES {
            break;
        }
    }
    found
}

/// The screens that come and go during a step. `key` is the area that the step touches.
pub(super) fn during(before: &dyn Panel, step: Step, key: Option<Rect>, after: &dyn Panel) -> Vec<Glimpse> {
    let cut_short = |tenths| {
        let (mut unit, mut moves) = (before.fork(), step.moves_until(before, tenths).unwrap_or_default());
        // The last move is the wait. It is left out, because `while_waiting` lets the time pass.
        moves.pop();
        moves.into_iter().for_each(|part| part.make(&mut *unit));
        unit
    };
    let released = cut_short(1);
    let mut found =
        if released.is_busy() && !matches!(step, Step::Wait(_)) { while_waiting(released) } else { Vec::new() };
    if let Some(key) = key {
        let held = cut_short(0);
        let is_new = |other: &dyn Panel| differs_beside(key, &held.still_screen(), &other.still_screen());
        if !held.is_busy() && is_new(before) && is_new(after) {
            found.push(Glimpse { tenths: 0, unit: held });
        }
    }
    found
}

/// A held key is inverted, which makes no screen of its own.
fn differs_beside(key: Rect, a: &Bitmap, b: &Bitmap) -> bool {
    let differs =
        |(x, y): (i32, i32)| a.get(x as usize, y as usize) != b.get(x as usize, y as usize) && !key.contains(x, y);
    a != b && Rect::sized(0, 0, a.width() as i32, a.height() as i32).points().any(differs)
}
