//! A simulated unit in real time.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{ESC, Family, Model};
use kitcomp_sim::{EdipUnit, Entry, Faults, SerialUnit, Status, Step, Unit};

use super::log::Log;
use super::pty::{self, Pty};
use crate::failure::Outcome;
use crate::picture::terminal;
use crate::{disk, output};

const TICK: Duration = Duration::from_millis(5);
const REDRAW: Duration = Duration::from_millis(100);

pub(super) enum Device {
    Drawing(Box<Unit>),
    Edip(Box<EdipUnit>),
}

pub(super) struct Running {
    device: Device,
    faults: Faults,
    log: Log,
    eeprom_file: Option<PathBuf>,
    saved: Vec<u8>,
    show: bool,
    shown: Option<(Bitmap, Status)>,
}

impl Device {
    fn unit(&mut self) -> &mut dyn SerialUnit {
        match self {
            Self::Drawing(unit) => &mut **unit,
            Self::Edip(unit) => &mut **unit,
        }
    }
}

impl Running {
    pub(super) fn new(mut device: Device, faults: Faults, log: Log, eeprom_file: Option<PathBuf>, show: bool) -> Self {
        device.unit().journal().records_commands = log.wants_commands();
        let saved = device.unit().eeprom().bytes().to_vec();
        Self { device, faults, log, eeprom_file, saved, show, shown: None }
    }

    pub(super) fn model(&mut self) -> &'static Model {
        self.device.unit().model()
    }

    pub(super) fn save_eeprom(&self) -> Outcome {
        self.eeprom_file.as_ref().map_or(Ok(()), |path| disk::write(path, &self.saved))
    }

    pub(super) fn serve(mut self, mut terminal: Pty, reads_steps: bool) -> Outcome {
        let (sender, steps) = mpsc::channel();
        if reads_steps {
            std::thread::spawn(move || {
                io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
            });
        }
        let (mut clock, mut drawn) = (Instant::now(), Instant::now());
        loop {
            // A full buffer holds the host back, as CTS would.
            let room = self.device.unit().room();
            let received = terminal.read(if room > 0 { 512 } else { 0 }, TICK).map_err(pty::failure)?;
            self.device.unit().advance(std::mem::replace(&mut clock, Instant::now()).elapsed());
            self.log.capture(&received)?;
            let arrived = self.carry(received);
            self.device.unit().receive(&arrived);
            steps.try_iter().for_each(|line| self.step(&line).unwrap_or_else(output::warning));

            // Both files are up to date before the host hears of anything.
            if self.device.unit().eeprom().bytes() != self.saved {
                self.saved = self.device.unit().eeprom().bytes().to_vec();
                self.save_eeprom()?;
            }
            let answer = self.device.unit().take_output();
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

    fn step(&mut self, line: &str) -> Result<(), String> {
        let Device::Drawing(unit) = &mut self.device else { return Ok(()) };
        let step: Step = line.parse()?;
        step.objection(unit.model()).map_or(Ok(()), Err)?;
        match step {
            Step::Touch(field) => {
                unit.press(field);
                unit.release();
            }
            Step::Port(levels) => unit.set_inputs(levels),
            Step::Macro(number) if unit.model().family == Family::Kit => unit.receive(&[ESC, b'M', b'N', number]),
            Step::Macro(_) => return Err(format!("the {} has no macros of its own", unit.model())),
            Step::Wait(_) => return Err("time passes by itself here".to_owned()),
        }
        Ok(())
    }

    fn report(&mut self, answer: &[u8]) -> Outcome {
        for entry in self.device.unit().journal().take() {
            match entry {
                Entry::Received { meaning, bytes } => self.log.line('>', &meaning, &bytes)?,
                Entry::Notice(text) => output::warning(text),
            }
        }
        if answer.is_empty() { Ok(()) } else { self.log.line('<', "answer", answer) }
    }

    fn draw(&mut self) -> Outcome {
        let Device::Drawing(unit) = &self.device else { return Ok(()) };
        let view = (unit.screen(), unit.status());
        if self.shown.as_ref() == Some(&view) {
            return Ok(());
        }
        let picture = format!("{}{}\n", terminal::draw(&view.0), view.1);
        // On a terminal, go back up over the last picture, unless a log scrolls between them.
        let in_place = self.shown.replace(view).is_some() && io::stdout().is_terminal() && !self.log.wants_commands();
        output::result(if in_place { format!("\x1b[{}F\x1b[J{picture}", picture.lines().count()) } else { picture })
    }
}
