use std::path::PathBuf;

use clap::Args;
use kitcomp_compiler::Settings;
use kitcomp_device::{Family, Model};
use kitcomp_eeprom::{Image, kit};
use kitcomp_serial::{Burned, KitEeprom, Link};

use super::upload::{Meter, announce, save_backup};
use crate::connection::PortArgs;
use crate::disk;
use crate::failure::{Failure, Outcome};
use crate::source::{parse_model, read_image_file};

#[derive(Args)]
pub(crate) struct Restore {
    /// A KIT's whole EEPROM, as a burn saved it
    backup: PathBuf,
    /// The unit's model [default: the one that the backup names, else KIT240-7]
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
    /// Select the unit with this address first
    #[arg(long, value_name = "N")]
    address: Option<u8>,
    #[command(flatten)]
    port: PortArgs,
}

impl Restore {
    pub(crate) fn run(self) -> Outcome {
        let backup = self.read_backup()?;
        let model = self.model.or(kit::model_of(&backup)).unwrap_or(Model::DEFAULT);
        if model.family != Family::Kit {
            return Err(Failure::usage(
                format_args!("no backup is ever made of the {model}"),
                "only a KIT's or GE128-6N9V24's EEPROM can be read; an eDIP's .EEP file is burned with `kitcomp burn`",
            ));
        }
        let settings = Settings { unit_address: self.address, ..Settings::default() };
        let mut port = self.port.open(&settings, model, Some(backup.len()))?;
        let burned = restore(&mut port.link(), &backup)?;
        announce(burned, backup.len(), &port)
    }

    /// A backup may hold anything, so only its size and what it plainly is not can be checked.
    fn read_backup(&self) -> Outcome<Vec<u8>> {
        let (content, name) = (read_image_file(&self.backup)?, self.backup.display());
        let is_for_edip = Image::read(&content).is_ok_and(|image| image.program.model.family == Family::Edip);
        if is_for_edip || disk::has_extension(&self.backup, &["kmc", "kmi"]) {
            return Err(Failure::input(
                format_args!("{name} is not the backup of an EEPROM"),
                "burn a source or an eDIP's file with `kitcomp burn`",
            ));
        }
        let sizes = Model::all().iter().filter_map(|model| model.eeprom).map(|size| size.value);
        let (least, most) = (sizes.min().unwrap_or(*Image::CAPACITIES.start()), *Image::CAPACITIES.end());
        if !(least..=most).contains(&content.len()) {
            return Err(Failure::input(
                format_args!("{name} has {} bytes, and a whole EEPROM has {least} to {most}", content.len()),
                "name a file that a burn saved, such as eeprom-backup-1.bin; if this is one, copy it again",
            ));
        }
        Ok(content)
    }
}

/// Saves what it replaces, whoever wrote that.
fn restore(link: &mut Link, backup: &[u8]) -> Outcome<Burned> {
    let meter = Meter::new();
    let mut report = |progress| meter.show(progress);
    let mut eeprom = KitEeprom::connect(link, &mut report)?;
    // An image is of use only as a whole, also where the backup ends before it.
    let replaced = eeprom.content(backup.len().max(eeprom.resident().capacity().unwrap_or(0)))?;
    if replaced.starts_with(backup) {
        return Ok(Burned::AlreadyThere);
    }
    if replaced.iter().any(|&byte| byte != 0xFF) {
        meter.aside(|| save_backup(&replaced))?;
    }
    Ok(eeprom.burn(backup)?)
}
