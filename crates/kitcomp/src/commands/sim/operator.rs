//! Steps from standard input, done one after another in real time.

use std::collections::VecDeque;
use std::io::{self, BufRead};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use kitcomp_eeprom::Names;
use kitcomp_sim::{Move, Panel, Step};

use crate::output;

/// After a finger is lifted, so that a host that polls sees two presses of one key as two.
const BETWEEN_TOUCHES: Duration = Duration::from_millis(150);

pub(super) struct Operator {
    steps: Receiver<String>,
    names: Names,
    /// What is left of the step under way.
    moves: VecDeque<Move>,
    resting_until: Instant,
}

impl Operator {
    pub(super) fn at_standard_input(names: Names) -> Self {
        let (sender, steps) = mpsc::channel();
        std::thread::spawn(move || {
            for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
                let line = String::from_utf8_lossy(&line);
                let mut words = line.split(',').map(str::trim).filter(|word| !word.is_empty());
                if words.any(|word| sender.send(word.to_owned()).is_err()) {
                    return;
                }
            }
        });
        Self { steps, names, moves: VecDeque::new(), resting_until: Instant::now() }
    }

    /// Does all that is due.
    pub(super) fn work(&mut self, unit: &mut dyn Panel) {
        while Instant::now() >= self.resting_until {
            let rest = match self.moves.front().copied() {
                None => match self.steps.try_recv() {
                    Ok(text) => {
                        self.begin(&text, unit);
                        continue;
                    }
                    Err(_) => return,
                },
                Some(Move::Settle) if unit.is_busy() => return,
                Some(Move::Hold) => Move::HOLD,
                Some(Move::Wait(time)) => time,
                Some(part) => {
                    part.make(unit);
                    if part == Move::Up { BETWEEN_TOUCHES } else { Duration::ZERO }
                }
            };
            self.moves.pop_front();
            self.resting_until = Instant::now() + rest;
        }
    }

    fn begin(&mut self, text: &str, unit: &dyn Panel) {
        match Step::parse(text, &self.names).and_then(|step| step.moves(unit)) {
            Ok(mut moves) => {
                // Neither a finger nor an input waits for a macro to end, so the next step does not.
                moves.pop_if(|last| *last == Move::Settle);
                self.moves = moves.into();
            }
            Err(reason) => output::warning(format_args!("cannot do `{text}`: {reason}")),
        }
    }
}
