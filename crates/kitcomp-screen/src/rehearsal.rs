use std::time::Duration;

use kitcomp_sim::{Move, Panel, Step, TENTH};

use crate::film::Film;

/// Nothing in a unit changes faster.
const TICK: Duration = Duration::from_millis(50);
/// How long a film lingers on a result, and on a key that is held down.
const LINGER: Duration = Duration::from_secs(1);
const KEY_DOWN: Duration = Duration::from_millis(300);

/// A unit that is put through steps, and filmed if that is wanted. Filming does not change the result.
pub struct Rehearsal {
    pub unit: Box<dyn Panel>,
    pub film: Option<Film>,
}

impl Rehearsal {
    /// Lets a unit that was just switched on finish its start-up, and takes the steps. Gives the place of
    /// one that cannot be done, with the reason.
    pub fn play(&mut self, steps: &[Step]) -> Result<(), (usize, String)> {
        let (stop, steps) = match steps {
            [before @ .., Step::Stop(tenths)] => (Some(*tenths), before),
            _ => (None, steps),
        };
        self.make(stop.filter(|_| steps.is_empty()).map_or(Move::Settle, |tenths| Move::Wait(TENTH * tenths.into())));
        self.linger(LINGER);
        for (place, step) in steps.iter().enumerate() {
            let moves = match stop.filter(|_| place + 1 == steps.len()) {
                Some(tenths) => step.moves_until(&*self.unit, tenths),
                None => step.moves(&*self.unit),
            };
            moves.map_err(|reason| (place, reason))?.into_iter().for_each(|next| self.make(next));
            self.linger(if matches!(step, Step::Wait(_)) { TENTH } else { LINGER });
        }
        Ok(())
    }

    fn make(&mut self, next: Move) {
        match (next, &mut self.film) {
            (Move::Hold, _) => self.linger(KEY_DOWN),
            // A double lives through the time in ticks, so that the unit's own clock moves as it does unfilmed.
            (Move::Wait(time), Some(film)) => roll(film, self.unit.fork(), time, |_| true),
            (Move::Settle, Some(film)) => {
                roll(film, self.unit.fork(), TENTH * Step::MAX_WAIT.into(), |unit| unit.is_busy());
            }
            _ => {}
        }
        next.make(&mut *self.unit);
    }

    fn linger(&mut self, time: Duration) {
        if let Some(film) = &mut self.film {
            film.add(self.unit.screen(), time);
        }
    }
}

fn roll(film: &mut Film, mut unit: Box<dyn Panel>, time: Duration, goes_on: impl Fn(&dyn Panel) -> bool) {
    for _ in 0..time.as_millis() / TICK.as_millis() {
        if !goes_on(&*unit) {
            return;
        }
        film.add(unit.screen(), TICK);
        unit.advance(TICK);
    }
}
