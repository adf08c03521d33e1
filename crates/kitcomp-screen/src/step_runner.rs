use std::time::Duration;

use kitcomp_sim::{Move, Panel, Step, TENTH};

use crate::film::Film;

/// The time between a film's frames. Nothing in a unit changes faster than this.
const TICK: Duration = Duration::from_millis(50);
/// How long a film shows the result of a step.
const RESULT_SHOWN: Duration = Duration::from_secs(1);
/// How long a film shows a key that is held down.
const KEY_DOWN: Duration = Duration::from_millis(300);

/// Takes steps on a unit, and films its screen if that is wanted. Filming does not change the result.
pub struct StepRunner {
    pub unit: Box<dyn Panel>,
    pub film: Option<Film>,
}

impl StepRunner {
    /// Lets a unit that was just switched on finish its start-up, and takes the steps. If a step cannot be
    /// done, the error has its index and the reason.
    pub fn play(&mut self, steps: &[Step]) -> Result<(), (usize, String)> {
        let (stop, steps) = match steps {
            [before @ .., Step::Stop(tenths)] => (Some(*tenths), before),
            _ => (None, steps),
        };
        self.make(stop.filter(|_| steps.is_empty()).map_or(Move::Settle, |tenths| Move::Wait(TENTH * tenths.into())));
        self.show_for(RESULT_SHOWN);
        for (index, step) in steps.iter().enumerate() {
            let moves = match stop.filter(|_| index + 1 == steps.len()) {
                Some(tenths) => step.moves_until(&*self.unit, tenths),
                None => step.moves(&*self.unit),
            };
            moves.map_err(|reason| (index, reason))?.into_iter().for_each(|next| self.make(next));
            self.show_for(if matches!(step, Step::Wait(_)) { TENTH } else { RESULT_SHOWN });
        }
        Ok(())
    }

    fn make(&mut self, next: Move) {
        match (next, &mut self.film) {
            (Move::Hold, _) => self.show_for(KEY_DOWN),
            // A copy of the unit is filmed frame by frame. The unit itself makes the move exactly as without a film.
            (Move::Wait(time), Some(film)) => film_while(film, self.unit.fork(), time, |_| true),
            (Move::Settle, Some(film)) => {
                film_while(film, self.unit.fork(), TENTH * Step::MAX_WAIT.into(), |unit| unit.is_busy());
            }
            _ => {}
        }
        next.make(&mut *self.unit);
    }

    fn show_for(&mut self, time: Duration) {
        if let Some(film) = &mut self.film {
            film.add(self.unit.screen(), time);
        }
    }
}

/// Adds frames for at most `time`, and for as long as `goes_on` holds.
fn film_while(film: &mut Film, mut unit: Box<dyn Panel>, time: Duration, goes_on: impl Fn(&dyn Panel) -> bool) {
    for _ in 0..time.as_millis() / TICK.as_millis() {
        if !goes_on(&*unit) {
            return;
        }
        film.add(unit.screen(), TICK);
        unit.advance(TICK);
    }
}
