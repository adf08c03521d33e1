//! A simulated unit in real time.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use kitcomp_bitmap::Bitmap;
use kitcomp_device::Model;
use kitcomp_sim::{Entry, Faults, Panel, Status};

use super::log::Log;
use super::operator::Operator;
use super::pty::{self, Pty};
use crate::failure::Outcome;
use crate::picture::terminal;
use crate::{disk, output};

const TICK: Duration = Duration::from_millis(5);
const REDRAW: Duration = Duration::from_millis(100);

pub(super) struct Running {
    unit: Box<dyn Panel>,
    faults: Faults,
    log: Log,
    eeprom_file: Option<PathBuf>,
    saved: Vec<u8>,
    show: bool,
    shown: Option<(Bitmap, Status)>,
}

impl Running {
    pub(super) fn new(
        mut unit: Box<dyn Panel>,
        faults: Faults,
        log: Log,
        eeprom_file: Option<PathBuf>,
        show: bool,
    ) -> Self {
        unit.journal().records_commands = log.wants_commands();
        let saved = unit.eeprom().bytes().to_vec();
        Self { unit, faults, log, eeprom_file, saved, show, shown: None }
    }

    pub(super) fn model(&self) -> &'static Model {
        self.unit.model()
    }

    pub(super) fn save_eeprom(&self) -> Outcome {
        self.eeprom_file.as_ref().map_or(Ok(()), |path| disk::write(path, &self.saved))
    }

    pub(super) fn serve(mut self, mut terminal: Pty, mut operator: Option<Operator>) -> Outcome {
        let (mut clock, mut drawn) = (Instant::now(), Instant::now());
        loop {
            // A full buffer holds the host back, as CTS would.
            let room = self.unit.room();
            let received = terminal.read(if room > 0 { 512 } else { 0 }, TICK).map_err(pty::failure)?;
            self.unit.advance(std::mem::replace(&mut clock, Instant::now()).elapsed());
            self.log.capture(&received)?;
            let arrived = self.carry(received);
            self.unit.receive(&arrived);
            operator.iter_mut().for_each(|operator| operator.work(&mut *self.unit));

            // Both files are up to date before the host hears of anything.
            if self.unit.eeprom().bytes() != self.saved {
                self.saved = self.unit.eeprom().bytes().to_vec();
                self.save_eeprom()?;
            }
            let answer = self.unit.take_output();
            self.report(&answer)?;
            terminal.write(&self.carry(answer)).map_err(pty::failure)?;
            if self.show && drawn.elapsed() > REDRAW {
                drawn = Instant::now();
                self.draw()?;
            }
        }
    }

    fn carry(&mut self, bytes: Vec<u8>) -> Vec<u8> {
        bytes.into_iter().filter_map(|byte| self.faults.carry(byte)).collect()
    }

    fn report(&mut self, answer: &[u8]) -> Outcome {
        for entry in self.unit.journal().take() {
            match entry {
                Entry::Received { meaning, bytes } => self.log.line('>', &meaning, &bytes)?,
                Entry::Notice(text) => output::warning(text),
            }
        }
        if answer.is_empty() { Ok(()) } else { self.log.line('<', "answer", answer) }
    }

    fn draw(&mut self) -> Outcome {
        let view = (self.unit.screen(), self.unit.status());
        if self.shown.as_ref() == Some(&view) {
            return Ok(());
        }
        let picture = format!("{}{}\n", terminal::draw(&view.0), view.1);
        // On a terminal, go back up over the last picture, unless a log scrolls between them.
        let in_place = self.shown.replace(view).is_some() && io::stdout().is_terminal() && !self.log.wants_commands();
        output::result(if in_place { format!("\x1b[{}F\x1b[J{picture}", picture.lines().count()) } else { picture })
    }
}
