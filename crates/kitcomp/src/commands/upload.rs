use std::path::PathBuf;

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use kitcomp_device::Family;
use kitcomp_serial::{Burned, ForeignContent, Phase, Progress, UnitError, burn_edip, burn_kit, read_eeprom};

use super::build::Target;
use crate::connection::PortArgs;
use crate::failure::{Failure, Outcome};
use crate::source::{DiskFiles, Loaded, SourceArgs};
use crate::{disk, output};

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
        if disk::has_extension(&file, &["eep"]) {
            return Err(Failure::usage(
                format_args!("{} is built already", file.display()),
                "burn it with `kitcomp upload`, or list it with `kitcomp inspect`",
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
        let (model, used) = (image.program.model, image.used.len());
        if model.eeprom.is_none() {
            return Err(Failure::input(
                format_args!("the {model} has no EEPROM to burn"),
                "draw a macro on it with `kitcomp send`",
            ));
        }
        if image.placements.is_empty() && !self.force {
            return Err(Failure::input(
                "the image holds nothing, and would wipe the unit",
                "if that is what you want, pass --force",
            ));
        }
        let mut port = self.port.open(settings, model, image.capacity)?;
        let bar = progress_bar();
        let mut report = |Progress { phase, done, total }| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
            bar.set_message(match phase {
                Phase::Saving => "saving",
                Phase::Writing => "writing",
                Phase::Verifying => "reading back",
            });
        };
        let burned = match model.family {
            Family::Edip => burn_edip(&mut port.link(), image, &mut report)?,
            _ => match burn_kit(&mut port.link(), image, ForeignContent::Refuse, &mut report) {
                Err(UnitError::ForeignContent) if self.force => {
                    // Building for a smaller EEPROM does not make the unit's smaller.
                    let size = image.capacity.max(model.eeprom.map(|size| size.value)).unwrap_or_default();
                    let content = read_eeprom(&mut port.link(), size, &mut report)?;
                    let backup = disk::write_backup(|attempt| format!("eeprom-backup-{attempt}.bin").into(), &content)?;
                    bar.suspend(|| {
                        output::status(format_args!("the EEPROM's {size} bytes are saved as {}", backup.display()))
                    });
                    burn_kit(&mut port.link(), image, ForeignContent::Overwrite, &mut report)?
                }
                other => other?,
            },
        };
        bar.finish_and_clear();

        let time = format!("{:.2} s{}", port.seconds(), if port.is_simulated() { " of simulated time" } else { "" });
        output::result(match burned {
            Burned::ReadBack => format!("burned and verified {used} bytes on {port}, in {time}\n"),
            Burned::ChecksumMatches => format!("burned {used} bytes on {port} and verified their CRC, in {time}\n"),
            Burned::AlreadyThere => format!("the unit on {port} already holds this image: verified, and left alone\n"),
            Burned::SentUnchecked { repeats } => {
                output::warning("firmware before 1.4 cannot report what it holds, so the burn is unchecked");
                if repeats > 0 {
                    let packets = output::count(repeats, "packet");
                    output::warning(format_args!(
                        "{packets} had to go again and may have arrived twice; burn again until this warning is gone"
                    ));
                }
                format!("sent {used} bytes to {port}, in {time}\n")
            }
        })
    }
}

/// It shows only on a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:>12} [{bar:40}] {pos}/{len} bytes")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(0).with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear)
}
