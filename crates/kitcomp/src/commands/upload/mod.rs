mod backup;
mod progress;

use std::path::PathBuf;

use clap::Args;
use kitcomp_device::Family;
use kitcomp_eeprom::Image;
use kitcomp_serial::{Burned, KitEeprom, Link, Resident, UnitError, burn_edip};

pub(super) use self::backup::save_backup;
pub(super) use self::progress::Meter;
use super::build::Target;
use crate::connection::{Connection, PortArgs};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::{DiskFiles, Loaded, SourceArgs, is_named_as_image};

#[derive(Args)]
pub(crate) struct Upload {
    /// A .eep image or a .kmc source
    file: PathBuf,
    #[command(flatten)]
    burn: Burn,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Args)]
pub(crate) struct BuildAndBurn {
    /// The .kmc source to build, and to burn if a port is declared or given
    #[arg(required = true)]
    file: Option<PathBuf>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    burn: Burn,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Args)]
struct Burn {
    /// Burn over a KIT's EEPROM that kitcomp did not write, after saving all of it in the current folder; or burn an empty image
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    port: PortArgs,
}

impl Upload {
    pub(crate) fn run(self) -> Outcome {
        self.burn.run(&self.source.load(&self.file, &DiskFiles)?)
    }
}

impl BuildAndBurn {
    pub(crate) fn run(self) -> Outcome {
        let file = self.file.unwrap_or_default();
        if is_named_as_image(&file) {
            return Err(Failure::usage(
                format_args!("{} is built already", file.display()),
                "burn it with `kitcomp burn`, or list it with `kitcomp inspect`",
            ));
        }
        let built = self.source.build(&file, &DiskFiles)?;
        self.target.write(&file, &built)?;
        if self.burn.port.names_a_port(&built.settings) {
            return self.burn.run(&built);
        }
        output::status("no port is declared or given, so nothing was burned");
        Ok(())
    }
}

impl Burn {
    fn run(&self, Loaded { image, settings, .. }: &Loaded) -> Outcome {
        let model = image.program.model;
        if model.eeprom.is_none() {
            return Err(Failure::input(
                format_args!("the {model} has no EEPROM to burn"),
                "play the source on it with `kitcomp run`, or draw one macro with `kitcomp send`",
            ));
        }
        if image.placements.is_empty() && !self.force {
            return Err(Failure::input(
                "the image holds nothing, and would wipe the unit",
                "if that is what you want, pass --force",
            ));
        }
        let mut port = self.port.open(settings, model, image.capacity)?;
        let burned = match (model.family, Meter::new()) {
            (Family::Edip, meter) => burn_edip(&mut port.link(), image, &mut |progress| meter.show(progress))?,
            (_, meter) => self.burn_kit(&mut port.link(), image, &meter)?,
        };
        announce(burned, image.used.len(), &port)
    }

    /// What may be the only copy of something else is saved first.
    fn burn_kit(&self, link: &mut Link, image: &Image, meter: &Meter) -> Outcome<Burned> {
        let (model, mut report) = (image.program.model, |progress| meter.show(progress));
        let mut eeprom = KitEeprom::connect(link, &mut report)?;
        // Building for a smaller EEPROM does not make the unit's smaller.
        let size = image.capacity.max(model.eeprom.map(|size| size.value)).unwrap_or_default();
        let size_to_save = match eeprom.resident() {
            Resident::Nothing => None,
            Resident::Image { model: other, .. } if other == model => None,
            Resident::Image { model: other, capacity } => {
                meter.aside(|| {
                    output::warning(format_args!(
                        "the unit holds an image for the {other}, and this one is for the {model}; check that it is the right unit"
                    ));
                });
                Some(size.max(capacity))
            }
            Resident::UnknownImage => {
                meter.aside(|| output::warning("the unit holds an image that a newer kitcomp has made"));
                Some(size)
            }
            _ if self.force => Some(size),
            _ => return Err(UnitError::ForeignContent.into()),
        };
        if let Some(size) = size_to_save {
            let content = eeprom.content(size)?;
            meter.aside(|| save_backup(&content))?;
        }
        Ok(eeprom.burn(&image.used)?)
    }
}

/// Says how the burn of `len` bytes ended.
pub(super) fn announce(burned: Burned, len: usize, port: &Connection) -> Outcome {
    let time = format!("{:.2} s{}", port.seconds(), if port.is_simulated() { " of simulated time" } else { "" });
    output::result(match burned {
        Burned::ReadBack => format!("burned and verified {len} bytes on {port}, in {time}\n"),
        Burned::ChecksumMatches => format!("burned {len} bytes on {port} and verified their CRC, in {time}\n"),
        Burned::AlreadyThere => format!("the unit on {port} already holds this image: verified, and left alone\n"),
        Burned::SentUnchecked { repeats } => {
            output::warning("firmware before 1.4 cannot report what it holds, so the burn is unchecked");
            if repeats > 0 {
                let packets = output::count(repeats, "packet");
                output::warning(format_args!(
                    "{packets} had to go again and may have arrived twice; burn again until this warning is gone"
                ));
            }
            format!("sent {len} bytes to {port}, in {time}\n")
        }
    })
}
