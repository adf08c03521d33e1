//! Steps from standard input, done one after another in real time.

use std::io::{self, BufRead};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kitcomp_compiler::Live;
use kitcomp_eeprom::Names;
use kitcomp_screen::Action;
use kitcomp_sim::{Operator, Panel};

use crate::output;

pub(super) struct StepReader {
    steps: Receiver<String>,
    names: Names,
    /// Fills in the templates of `use:` steps.
    live: Live,
    operator: Operator,
}

impl StepReader {
    pub(super) fn at_standard_input(names: Names, live: Live) -> Self {
        let (sender, steps) = mpsc::channel();
        std::thread::spawn(move || {
            for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
                let line = String::from_utf8_lossy(&line);
                let steps = Action::split(&line);
                let mut words = steps.iter().map(|step| step.trim()).filter(|word| !word.is_empty());
                if words.any(|word| sender.send(word.to_owned()).is_err()) {
                    return;
                }
            }
        });
        Self { steps, names, live, operator: Operator::default() }
    }

    /// Does all that is due.
    pub(super) fn work(&mut self, elapsed: Duration, unit: &mut dyn Panel) {
        self.operator.work(elapsed, unit);
        while self.operator.is_idle()
            && let Ok(text) = self.steps.try_recv()
        {
            if let Err(reason) = self.begin(&text, unit) {
                output::warning(format_args!("cannot do `{text}`: {reason}"));
            }
        }
    }

    fn begin(&mut self, text: &str, unit: &mut dyn Panel) -> Result<(), String> {
        let action = Action::parse(text, &self.names)?;
        if let Action::Use(words) = &action {
            unit.perform_commands(&self.live.use_step(words).map_err(|error| error.to_string())?.bytes);
        }
        action.step().map_or(Ok(()), |step| self.operator.begin(step, unit))
    }
}
