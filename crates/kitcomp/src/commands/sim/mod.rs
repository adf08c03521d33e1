mod log;
mod pty;
mod running;

use std::path::PathBuf;

use clap::Args;
use kitcomp_device::{Family, Model};
use kitcomp_eeprom::Image;
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Faults, Unit};

use self::running::{Device, Running};
use crate::failure::{Failure, Outcome};
use crate::source::{parse_model, parse_size};
use crate::{disk, output};

/// With `--faults`, this many bytes go wrong among the first so many: about one small burn.
const FAULTS: (usize, usize) = (3, 4000);

#[derive(Args)]
pub(crate) struct Sim {
    /// The model to be [default: that of the image in the EEPROM, else KIT240-7]
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
    /// Keep the EEPROM in this file; it is made if need be
    #[arg(long, value_name = "FILE")]
    eeprom: Option<PathBuf>,
    /// Make the EEPROM larger than the model's
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    eeprom_size: Option<usize>,
    /// Draw the screen in the terminal whenever it changes
    #[arg(long)]
    show: bool,
    /// Take steps from standard input, one a line: touch:FIELD, port:LEVELS or macro:N
    #[arg(long)]
    steps: bool,
    /// Log each command, decoded and in hex, and each answer; `-` is standard output
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    log: Option<PathBuf>,
    /// Record the bytes from the host exactly as they come
    #[arg(long, value_name = "FILE")]
    capture: Option<PathBuf>,
    /// Ignore writes to the EEPROM
    #[arg(long, help_heading = "Misbehaving")]
    write_protect: bool,
    /// Know no programming command, as a real KIT may well not
    #[arg(long, help_heading = "Misbehaving")]
    no_programming: bool,
    /// Drop or damage a few bytes, and as an eDIP refuse some packets, as this seed decides
    #[arg(long, value_name = "SEED", help_heading = "Misbehaving")]
    faults: Option<u64>,
    /// As an eDIP, take the bare stream in place of packets
    #[arg(long, help_heading = "Misbehaving")]
    bare: bool,
    /// As an eDIP, have firmware before 1.4, which reports no CRC
    #[arg(long, help_heading = "Misbehaving")]
    old_firmware: bool,
}

impl Sim {
    pub(crate) fn run(self) -> Outcome {
        let stored = self.eeprom.as_deref().filter(|path| path.exists()).map(disk::read).transpose()?;
        let device = self.device(stored.clone().unwrap_or_default())?;
        for log in [&self.log, &self.capture].into_iter().flatten() {
            self.eeprom.iter().try_for_each(|eeprom| disk::refuse_to_replace(eeprom, log))?;
        }
        let log = log::Log::open(self.log.as_deref(), self.capture.as_deref())?;
        let terminal = pty::Pty::open().map_err(pty::failure)?;
        let faults = self.faults.map_or_else(Faults::default, |seed| Faults::seeded(seed, FAULTS.0, FAULTS.1));
        let mut running = Running::new(device, faults, log, self.eeprom, self.show);
        if stored.is_none() {
            running.save_eeprom()?;
        }
        output::result(format!("{}\n", terminal.path()))?;
        output::status(format_args!("a simulated {} listens there until Ctrl-C", running.model()));
        running.serve(terminal, self.steps)
    }

    fn device(&self, mut content: Vec<u8>) -> Outcome<Device> {
        let image = Image::read(&content).ok();
        let model = self.model.or(image.as_ref().map(|image| image.program.model)).unwrap_or(Model::DEFAULT);
        if let Some(path) = &self.eeprom {
            let refuse = |why: String, help| {
                Err(Failure::input(format_args!("{} cannot be the EEPROM: {why}", path.display()), help))
            };
            if model.eeprom.is_none() {
                return refuse(format!("the {model} has none"), "leave out --eeprom");
            }
            if content.len() > *Image::CAPACITIES.end() || image.is_some_and(|image| !content.starts_with(&image.used))
            {
                return refuse(
                    "it is not a bare image".to_owned(),
                    "name a new file, and burn this one with `kitcomp upload`",
                );
            }
        }
        content.resize(content.len().max(self.eeprom_size.filter(|_| model.eeprom.is_some()).unwrap_or(0)), 0xFF);
        let mut eeprom = Eeprom::holding(model, content);
        eeprom.write_protected = self.write_protect;
        eeprom.programmable &= !self.no_programming;
        Ok(match model.family {
            Family::Edip if self.show || self.steps => {
                return Err(Failure::usage(
                    format_args!("the simulator does not draw for the {model} yet"),
                    "leave out --show and --steps",
                ));
            }
            Family::Edip => {
                let setup = EdipSetup { bare: self.bare, old_firmware: self.old_firmware, refusal_seed: self.faults };
                Device::Edip(Box::new(EdipUnit::new(eeprom, setup)))
            }
            _ if self.model.is_none() => Device::Drawing(Box::new(Unit::new(model, eeprom).following_its_image())),
            _ => Device::Drawing(Box::new(Unit::new(model, eeprom))),
        })
    }
}
