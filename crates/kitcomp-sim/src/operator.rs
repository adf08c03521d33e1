//! Steps that are taken at a person's pace, while the unit's clock runs on.

use std::collections::VecDeque;
use std::time::Duration;

use crate::{Move, Panel, Step};

/// The rest after a finger is lifted, so that a host that polls sees two presses of one key as two.
const BETWEEN_TOUCHES: Duration = Duration::from_millis(150);

/// Someone who works a unit one step at a time.
#[derive(Debug, Default)]
pub struct Operator {
    /// What is left of the step under way.
    moves: VecDeque<Move>,
    /// The time until the next move.
    rest: Duration,
}

impl Operator {
    /// Whether the last step is over.
    pub fn is_idle(&self) -> bool {
        self.moves.is_empty() && self.rest.is_zero()
    }

    /// Starts a step, or says why it cannot be done.
    pub fn begin(&mut self, step: Step, unit: &mut dyn Panel) -> Result<(), String> {
        let mut moves = step.moves(unit)?;
        // Neither a finger nor an input waits for a macro to end, so the next step does not.
        moves.pop_if(|last| *last == Move::Settle);
        self.moves.extend(moves);
        self.work(Duration::ZERO, unit);
        Ok(())
    }

    /// Makes the moves that are due after this much time.
    pub fn work(&mut self, elapsed: Duration, unit: &mut dyn Panel) {
        self.rest = self.rest.saturating_sub(elapsed);
        while self.rest.is_zero() {
            self.rest = match self.moves.front().copied() {
                None => return,
                Some(Move::Settle) if unit.is_busy() => return,
                Some(Move::Hold) => Move::HOLD,
                Some(Move::Wait(time)) => time,
                Some(next) => {
                    next.make(unit);
                    if next == Move::Up { BETWEEN_TOUCHES } else { Duration::ZERO }
                }
            };
            self.moves.pop_front();
        }
    }
}
