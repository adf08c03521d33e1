use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use kitcomp_eeprom::Image;

use crate::export::{c_header, intel_hex, memory};
use crate::failure::{Failure, Outcome};
use crate::source::{DiskFiles, Loaded, SourceArgs};
use crate::{disk, output};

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
    /// What to write [default: eep; bin for the IC6963]
    #[arg(long, value_enum)]
    emit: Option<Emit>,
    /// List every item with its address and size
    #[arg(long)]
    map: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Emit {
    /// The file that `upload` burns
    Eep,
    /// The bare image
    Bin,
    /// The bare image as Intel HEX
    Hex,
    /// A C99 header with each macro and picture as an array
    C,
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
        let emit = self.emit.unwrap_or(usual);
        let (extension, bytes) = match emit {
            Emit::Eep if usual != Emit::Eep => {
                return Err(Failure::input(
                    format_args!("the {model} has no EEPROM, and so no .eep"),
                    "use `--emit bin` or `--emit c`, or `kitcomp send`",
                ));
            }
            Emit::Eep => ("eep", image.to_eep()),
            Emit::Bin => ("bin", image.to_bin()),
            Emit::Hex => ("hex", intel_hex::encode(&image.to_bin()).into_bytes()),
            Emit::C => ("h", c_header::of_image(image, input).into_bytes()),
        };
        let declared = built.settings.destination.as_ref().filter(|_| emit == usual && self.output.is_none());
        let path = self.output.as_ref().or(declared).cloned().unwrap_or_else(|| disk::sibling(input, extension));
        if path.exists() {
            built.refuse_to_replace_inputs(&path)?;
            // Only the command line may send an image to a device or a pipe.
            if self.output.is_none() && !path.is_file() {
                return Err(Failure::input(
                    format_args!("{} is not a regular file", path.display()),
                    "name the output with -o",
                ));
            }
        }
        // A source's DESTINATION could name any file, so that is guarded like a `.eep`.
        if path.is_file() && (disk::has_extension(&path, &["eep"]) || declared.is_some()) {
            keep_if_foreign(&path, &bytes)?;
        }
        disk::write(&path, &bytes)?;

        let map = if self.map { format!("\n{}", memory::map(image)) } else { String::new() };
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

/// A file in no format of ours may be the only thing that KITCOMP ever made of a lost source.
fn keep_if_foreign(path: &Path, replacement: &[u8]) -> Outcome {
    let old = disk::read(path)?;
    if old.is_empty() || old == replacement || Image::read(&old).is_ok() {
        return Ok(());
    }
    let name = |attempt: u32| {
        let mut name = path.as_os_str().to_owned();
        name.push(if attempt == 1 { ".bak".to_owned() } else { format!(".bak{attempt}") });
        PathBuf::from(name)
    };
    let backup = disk::write_backup(name, &old)?;
    output::warning(format_args!(
        "{} is in no format of ours and may be KITCOMP's; it is kept as {}",
        path.display(),
        backup.display()
    ));
    Ok(())
}
