use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use kitcomp_device::Family;
use kitcomp_export::{Prefix, c_header, intel_hex, memory};

use super::run::hosted;
use crate::failure::{Failure, Outcome};
use crate::source::{DiskFiles, Loaded, SourceArgs};
use crate::{backup, disk, output};

#[derive(Args)]
pub(crate) struct Build {
    /// The .kmc source
    file: PathBuf,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    source: SourceArgs,
}

// What a build writes.
#[derive(Args, Default)]
pub(super) struct Target {
    /// Where to write it; `-` is standard output [default: the source's DESTINATION, else beside the source]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write [default: what the output's extension says, else eep; bin for the IC6963]
    #[arg(long, value_enum)]
    emit: Option<Emit>,
    /// What the names in a C header start with [default: the source's name]
    #[arg(long, value_name = "NAME")]
    prefix: Option<Prefix>,
    /// List every item with its address and size
    #[arg(long)]
    map: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Emit {
    /// The file that `kitcomp burn` takes
    Eep,
    /// The bare image
    Bin,
    /// The bare image as Intel HEX
    Hex,
    /// A C99 header with each macro and picture as an array
    C,
    /// A C99 header that does what `kitcomp run` does: it plays the source on a KIT, or talks to a burned eDIP
    Driver,
}

impl Emit {
    /// The first is the usual one.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Eep => &["eep"],
            Self::Bin => &["bin"],
            Self::Hex => &["hex", "ihex", "ihx"],
            Self::C | Self::Driver => &["h", "hpp", "c"],
        }
    }

    /// What a file's name asks for, if that is an export.
    fn named_by(path: &Path) -> Option<Self> {
        [Self::Bin, Self::Hex, Self::C].into_iter().find(|emit| disk::has_extension(path, emit.extensions()))
    }
}

impl Build {
    pub(crate) fn run(self) -> Outcome {
        self.target.write(&self.file, &self.source.load(&self.file, &DiskFiles)?)
    }
}

impl Target {
    /// Writes what was built from `input`, and reports where its bytes go.
    pub(super) fn write(&self, input: &Path, built: &Loaded) -> Outcome {
        let (image, model) = (&built.image, built.image.program.model);
        let usual = if model.eeprom.is_some() { Emit::Eep } else { Emit::Bin };
        let emit = self.emit.or_else(|| Emit::named_by(self.output.as_ref()?)).unwrap_or(usual);
        let prefix = || self.prefix.clone().unwrap_or_else(|| Prefix::of_file(input));
        let bytes = match emit {
            Emit::Eep if usual != Emit::Eep => {
                return Err(Failure::input(
                    format_args!("the {model} has no EEPROM, and so no .eep"),
                    "use `--emit bin`, `--emit c` or `--emit driver`, or `kitcomp run`",
                ));
            }
            Emit::Eep => image.to_eep(),
            Emit::Bin => image.to_bin(),
            Emit::Hex => intel_hex::encode(&image.to_bin()).into_bytes(),
            Emit::C => c_header::of_image(image, &built.names, prefix()).into_bytes(),
            Emit::Driver if model.family == Family::Edip => {
                let (live, address) = (built.live(), built.settings.unit_address);
                kitcomp_host::edip::driver(image, &built.names, live.templates(), address, &prefix()).into_bytes()
            }
            Emit::Driver => {
                let plan = hosted::plan(input, built)?.with_address(built.settings.unit_address);
                kitcomp_host::driver_with_templates(&plan, &built.names, built.live().templates(), &prefix())
                    .into_bytes()
            }
        };
        let declared = built.settings.destination.as_ref().filter(|_| emit == usual && self.output.is_none());
        let path =
            self.output.as_ref().or(declared).cloned().unwrap_or_else(|| disk::sibling(input, emit.extensions()[0]));
        if path.exists() {
            built.refuse_to_replace_inputs(&path)?;
            self.output.as_deref().map_or(Ok(()), disk::refuse_source)?;
        }
        built.write_exports(&path)?;
        // Even a `.eep` that the user named is guarded, since it may be all that is left of a lost source.
        let is_eep_file = disk::has_extension(&path, &["eep"]) && (path.is_file() || !path.exists());
        if (self.output.is_none() || is_eep_file) && !disk::is_stdout(&path) {
            backup::write(&path, &bytes)?;
        } else {
            disk::write(&path, &bytes)?;
        }

        let map = if self.map { format!("\n{}", memory::map(image, &built.names)) } else { String::new() };
        let report = output::printable(&format!(
            "{}: {}\n{}{map}",
            path.display(),
            memory::headline(image),
            memory::by_kind(image)
        ));
        if built.settings.wants_simulator {
            output::status("the source asks for the simulator; `kitcomp serve` and `kitcomp preview` show its screens");
        }
        if disk::is_stdout(&path) {
            output::aside(&report);
            return Ok(());
        }
        output::result(report)
    }
}
