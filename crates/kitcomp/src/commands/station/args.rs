use std::path::PathBuf;

use clap::Args;
use kitcomp_compiler::Settings;
use kitcomp_device::edip::Version;
use kitcomp_device::{Family, Model};
use kitcomp_eeprom::Image;
use kitcomp_sim::{Eeprom, RunningUnit, SetupError, UnitSetup};

use super::line_name::LineName;
use crate::connection::parse_baud;
use crate::disk;
use crate::failure::{Failure, Outcome};
use crate::source::SourceArgs;

// The options of the simulated unit, which `sim` and `serve` share.
#[derive(Args)]
pub(crate) struct UnitArgs {
    /// Where a host finds the unit: `pty` for a new pseudo-terminal, `tcp:NUMBER` for a TCP port of 127.0.0.1
    /// (0 is any), or a serial port such as COM3
    #[arg(long, value_name = "LINE")]
    pub(crate) line: Option<LineName>,
    /// The baud rate of that serial port [default: the source's, else 9600; on an eDIP 115200]
    #[arg(short, long, value_parser = parse_baud, requires = "line")]
    pub(super) baud: Option<u32>,
    /// Keep the EEPROM in this file; it is made if need be
    #[arg(long, value_name = "FILE", conflicts_with = "file")]
    pub(super) eeprom: Option<PathBuf>,
    /// Have this address; an eDIP with 0 to 6 answers only once it is selected [default: the source's]
    #[arg(long)]
    address: Option<u8>,
    /// As an eDIP, take the bare stream in place of packets
    #[arg(long)]
    bare: bool,
    /// Log each command, decoded and in hex, and each answer; `-` is standard output
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    pub(super) log: Option<PathBuf>,
    /// Record the bytes from the host exactly as they come
    #[arg(long, value_name = "FILE")]
    pub(super) capture: Option<PathBuf>,
    /// Ignore writes to the EEPROM
    #[arg(long, help_heading = "Misbehaving")]
    write_protect: bool,
    /// Know no programming command, as a real KIT may well not
    #[arg(long, help_heading = "Misbehaving")]
    no_programming: bool,
    /// Drop or damage a few bytes, and as an eDIP refuse some packets, as this seed decides
    #[arg(long, value_name = "SEED", help_heading = "Misbehaving")]
    faults: Option<u64>,
    /// As an eDIP, have firmware before 1.4, which reports no CRC
    #[arg(long, help_heading = "Misbehaving")]
    old_firmware: bool,
    /// As an eDIP, have this firmware, from 1.0 on [default: 1.6]
    #[arg(long, value_name = "VERSION", value_parser = parse_firmware, conflicts_with = "old_firmware", help_heading = "Misbehaving")]
    firmware: Option<Version>,
    #[command(flatten)]
    pub(crate) source: SourceArgs,
}

impl UnitArgs {
    /// How a unit is set up whose source has these settings.
    pub(crate) fn setup(&self, model: &'static Model, source: &Settings) -> Outcome<UnitSetup> {
        let mut setup = UnitSetup::default();
        setup.address = self.address;
        setup.follows_image = self.source.options().model.is_none();
        setup.write_protected = self.write_protect;
        setup.lacks_programming = self.no_programming;
        setup.fault_seed = self.faults;
        // An eDIP keeps its packets until a host fetches them, so without a line nothing would be seen of them.
        setup.bare = self.bare || (self.line.is_none() && self.address.is_none());
        let is_old = self.old_firmware && model.family == Family::Edip;
        setup.firmware = self.firmware.or(is_old.then_some(Version::ADDRESSING));
        setup.check(model).map_err(|error| Failure::usage(&error, help_for(&error)))?;

        let mut addressed = setup;
        addressed.address = self.address.or(source.unit_address);
        Ok(if self.line.is_some() && addressed.check(model).is_ok() { addressed } else { setup })
    }

    /// A unit that is blank, or holds what the file of `--eeprom` does.
    pub(crate) fn unit_without_source(&self) -> Outcome<RunningUnit> {
        let mut content = self.eeprom.as_deref().filter(|path| path.exists()).map_or(Ok(Vec::new()), disk::read)?;
        let (image, options) = (Image::read(&content).ok(), self.source.options());
        let model = options.model.or(image.as_ref().map(|image| image.program.model)).unwrap_or(Model::DEFAULT);
        if let Some(path) = &self.eeprom {
            let refuse = |why: &str, help| {
                Err(Failure::input(format_args!("{} cannot be the EEPROM: {why}", path.display()), help))
            };
            if model.eeprom.is_none() {
                return refuse(&format!("the {model} has none"), "leave out --eeprom");
            }
            if content.len() > *Image::CAPACITIES.end() || image.is_some_and(|image| !content.starts_with(&image.used))
            {
                return refuse("it is not a bare image", "name a new file, and burn this one with `kitcomp burn`");
            }
        }
        content.resize(content.len().max(options.eeprom_size.filter(|_| model.eeprom.is_some()).unwrap_or(0)), 0xFF);
        Ok(RunningUnit::new(model, Eeprom::holding(model, content), self.setup(model, &Settings::default())?))
    }

    /// Refuses to write two things into one file, or anything into one of `inputs`.
    pub(crate) fn check_outputs(&self, inputs: &[PathBuf]) -> Outcome {
        let outputs: Vec<_> = [&self.eeprom, &self.log, &self.capture].into_iter().flatten().collect();
        disk::refuse_shared_outputs(&outputs)?;
        for output in outputs {
            inputs.iter().try_for_each(|input| disk::refuse_to_replace(input, output))?;
            disk::refuse_source(output)?;
        }
        Ok(())
    }
}

fn help_for(error: &SetupError) -> String {
    match error {
        SetupError::NoFirmware(_) => "--firmware is for the eDIP240-7".to_owned(),
        SetupError::AddressTooHigh { highest, .. } => format!("give one from 0 to {highest}"),
        _ => "leave out --address".to_owned(),
    }
}

fn parse_firmware(text: &str) -> Result<Version, String> {
    let known = text.parse().ok().filter(|version| (Version::FIRST..=Version::LATEST).contains(version));
    known.ok_or_else(|| format!("the versions are {} to {}", Version::FIRST, Version::LATEST))
}
