//! Steps from standard input, done one after another in real time.

use std::io::{self, BufRead};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kitcomp_eeprom::Names;
use kitcomp_sim::{Operator, Panel, Step};

use crate::output;

pub(super) struct StepReader {
    steps: Receiver<String>,
    names: Names,
    operator: Operator,
}

impl StepReader {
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
        Self { steps, names, operator: Operator::default() }
    }

    /// Does all that is due.
    pub(super) fn work(&mut self, elapsed: Duration, unit: &mut dyn Panel) {
        self.operator.work(elapsed, unit);
        while self.operator.is_idle()
            && let Ok(text) = self.steps.try_recv()
        {
            if let Err(reason) = Step::parse(&text, &self.names).and_then(|step| self.operator.begin(step, unit)) {
                output::warning(format_args!("cannot do `{text}`: {reason}"));
            }
        }
    }
}
