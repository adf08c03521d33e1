mod log;
mod operator;
mod pty;
mod running;

use std::path::PathBuf;

use clap::Args;
use kitcomp_device::edip::Version;
use kitcomp_device::{ALL_UNITS, Family, Model, Op};
use kitcomp_eeprom::{Image, Names};
use kitcomp_sim::{EdipSetup, EdipUnit, Eeprom, Faults, Panel, Unit};

use self::operator::Operator;
use self::running::Running;
use crate::failure::{Failure, Outcome};
use crate::source::{DiskFiles, SourceArgs, parse_model, parse_size};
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
    /// Have this address; an eDIP then answers only once it is selected
    #[arg(long)]
    address: Option<u8>,
    /// Draw the screen in the terminal whenever it changes
    #[arg(long)]
    show: bool,
    /// Take steps from standard input, such as key:CODE, tap:X/Y, item:N, port:LEVELS or macro:N
    #[arg(long)]
    steps: bool,
    /// Let steps use the names of this source's constants
    #[arg(long, value_name = "SOURCE", requires = "steps")]
    names: Option<PathBuf>,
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
    /// As an eDIP, have this firmware, from 1.0 on [default: 1.6]
    #[arg(long, value_name = "VERSION", value_parser = parse_firmware, conflicts_with = "old_firmware", help_heading = "Misbehaving")]
    firmware: Option<Version>,
}

impl Sim {
    pub(crate) fn run(self) -> Outcome {
        let stored = self.eeprom.as_deref().filter(|path| path.exists()).map(disk::read).transpose()?;
        let unit = self.unit(stored.clone().unwrap_or_default())?;
        let outputs: Vec<_> = [&self.eeprom, &self.log, &self.capture].into_iter().flatten().collect();
        disk::refuse_shared_outputs(&outputs)?;
        let names = self.names(&outputs)?;
        let log = log::Log::open(self.log.as_deref(), self.capture.as_deref())?;
        let terminal = pty::Pty::open().map_err(pty::failure)?;
        let faults = self.faults.map_or_else(Faults::default, |seed| Faults::seeded(seed, FAULTS.0, FAULTS.1));
        let running = Running::new(unit, faults, log, self.eeprom, self.show);
        if stored.is_none() {
            running.save_eeprom()?;
        }
        output::result(format!("{}\n", terminal.path()))?;
        output::status(format_args!("a simulated {} listens there until Ctrl-C", running.model()));
        running.serve(terminal, self.steps.then(|| Operator::at_standard_input(names)))
    }

    fn names(&self, outputs: &[&PathBuf]) -> Outcome<Names> {
        let Some(path) = &self.names else { return Ok(Names::default()) };
        let source = SourceArgs::default().load(path, &DiskFiles)?;
        outputs.iter().try_for_each(|output| source.refuse_to_replace_inputs(output))?;
        Ok(source.names)
    }

    fn unit(&self, mut content: Vec<u8>) -> Outcome<Box<dyn Panel>> {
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
        if model.family == Family::Edip {
            return self.edip(eeprom);
        }
        if self.firmware.is_some() {
            return Err(Failure::usage(
                format_args!("the {model} has no firmware versions"),
                "--firmware is for the eDIP240-7",
            ));
        }
        let unit = Unit::new(model, eeprom).with_address(self.kit_address(model)?);
        Ok(Box::new(if self.model.is_none() { unit.following_its_image() } else { unit }))
    }

    fn kit_address(&self, model: &'static Model) -> Outcome<u8> {
        let address = self.address.unwrap_or(0);
        let values = model.command_for(Op::Select(true)).map(|select| select.params[0].values(model));
        if address == ALL_UNITS || values.is_some_and(|values| !values.accepts(address)) {
            let last =
                (0..ALL_UNITS).rfind(|&address| values.is_none_or(|values| values.accepts(address))).unwrap_or(0);
            return Err(Failure::usage(
                format_args!("the {model} cannot have address {address}"),
                format!("give one from 0 to {last}"),
            ));
        }
        Ok(address)
    }

    fn edip(&self, eeprom: Eeprom) -> Outcome<Box<dyn Panel>> {
        let setup = EdipSetup { bare: self.bare, old_firmware: self.old_firmware, refusal_seed: self.faults };
        let mut unit = EdipUnit::new(eeprom, setup);
        if let Some(firmware) = self.firmware {
            unit = unit.with_firmware(firmware);
        }
        let refuse = |why: String| {
            Err(Failure::usage(format_args!("this unit cannot have an address: {why}"), "leave out --address"))
        };
        match self.address {
            Some(_) if self.bare => refuse("only packets can select it".to_owned()),
            Some(_) if self.firmware.is_some_and(|firmware| firmware < Version::ADDRESSING) => {
                refuse(format!("that takes firmware {}", Version::ADDRESSING))
            }
            Some(address) => Ok(Box::new(unit.with_address(address))),
            None => Ok(Box::new(unit)),
        }
    }
}

fn parse_firmware(text: &str) -> Result<Version, String> {
    let known = text.parse().ok().filter(|version| (Version::FIRST..=Version::LATEST).contains(version));
    known.ok_or_else(|| format!("the versions are {} to {}", Version::FIRST, Version::LATEST))
}
