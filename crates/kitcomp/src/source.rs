//! Getting from a path to a compiled source or a loaded image.

use std::cell::RefCell;
use std::ffi::OsString;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;
use kitcomp_compiler::{Code, Compilation, Define, Export, Files, Options, Settings, SourceMap, nearest};
use kitcomp_device::{Family, MacroKind, Model};
use kitcomp_eeprom::{Content, Image, Item, Names, Program, ReadError, Slot};
use kitcomp_export::intel_hex;
use kitcomp_outline::{FindError, Found, Style};
use kitcomp_syntax::Encoding;

use crate::failure::{Failure, Outcome};
use crate::{disk, output, report};

pub(crate) struct DiskFiles;

impl Files for DiskFiles {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        disk::read_at_most(path, limit)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name())
            .collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    fn find_font(&self, family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
        kitcomp_outline::find(family, style, folders)
    }
}

// The options of every command that reads a source.
#[derive(Args, Default)]
#[command(next_help_heading = "Source options")]
pub(crate) struct SourceArgs {
    /// Compile for this model, whatever the source says
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
    /// The encoding of files without a byte-order mark: cp437, cp850, windows-1252 or utf-8 [default: detected]
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The EEPROM's size, such as 32768 or 32k [default: the model's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    eeprom_size: Option<usize>,
    /// Set a constant; it takes the place of the source's first value for it
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE")]
    defines: Vec<Define>,
    /// Do not report this warning, given by code or name
    #[arg(short = 'A', long = "allow", value_name = "CODE", value_delimiter = ',', value_parser = Code::warning)]
    allowed: Vec<Code>,
}

/// An image, with what its source says about it, if it came from one.
pub(crate) struct Loaded {
    pub(crate) image: Image,
    pub(crate) settings: Settings,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) names: Names,
    provenance: Provenance,
}

/// What it takes to report more findings later.
enum Provenance {
    Source(Box<RefCell<Compilation>>, Box<SourceMap>),
    Image { allowed: Vec<Code> },
}

impl SourceArgs {
    pub(crate) fn options(&self) -> Options {
        let Self { model, encoding, eeprom_size, .. } = *self;
        Options {
            model,
            encoding,
            eeprom_size,
            defines: self.defines.clone(),
            allowed: self.allowed.clone(),
            record_occurrences: false,
        }
    }

    pub(crate) fn compile(&self, path: &Path, files: &dyn Files) -> Compilation {
        kitcomp_compiler::compile(path, files, &self.options())
    }

    /// Compiles a source, and prints its diagnostics.
    pub(crate) fn build(&self, path: &Path, files: &dyn Files) -> Outcome<Loaded> {
        let (mut compilation, map) = kitcomp_compiler::compile_mapped(path, files, &self.options());
        report::print_aside(&compilation);
        Ok(Loaded {
            image: compilation.image.take().ok_or_else(Failure::reported)?,
            settings: take(&mut compilation.settings),
            inputs: take(&mut compilation.dependencies),
            names: map.names().clone(),
            provenance: Provenance::Source(Box::new(compilation.into()), map.into()),
        })
    }

    /// Takes a source or an image.
    pub(crate) fn load(&self, path: &Path, files: &dyn Files) -> Outcome<Loaded> {
        if disk::has_extension(path, &["kmc", "kmi"]) {
            return self.build(path, files);
        }
        let bytes = read_image_file(path)?;
        let image = match (Image::read(&bytes), self.model) {
            (Ok(image), _) => image,
            (Err(ReadError::Foreign), _) if !is_named_as_image(path) => return self.build(path, files),
            (Err(ReadError::Foreign), Some(model)) if model.family == Family::Ic6963 => exported_macros(model, bytes),
            (Err(error), _) => return Err(not_an_image(path, &error)),
        };
        if let Some(wanted) = self.model.filter(|&wanted| wanted != image.program.model) {
            let message = format!("{} is an image for the {}, not the {wanted}", path.display(), image.program.model);
            return Err(Failure::input(message, "leave out --model, or build the source for that model"));
        }
        Ok(Loaded {
            image,
            settings: Settings::default(),
            inputs: vec![path.to_owned()],
            names: Names::default(),
            provenance: Provenance::Image { allowed: self.allowed.clone() },
        })
    }
}

impl Loaded {
    /// Prints warnings about bytes of macros, each given as its slot, offset, message and help. Those
    /// of a source stand at their lines.
    pub(crate) fn warn_at(&self, code: Code, findings: impl IntoIterator<Item = (Slot, usize, String, String)>) {
        match &self.provenance {
            Provenance::Image { allowed } if allowed.contains(&code) => {}
            Provenance::Image { .. } => {
                for (slot, offset, message, help) in findings {
                    output::warning(format_args!("{slot}, byte {offset}: {message}"));
                    output::help(help);
                }
            }
            Provenance::Source(compilation, map) => {
                let compilation = &mut *compilation.borrow_mut();
                (compilation.diagnostics, compilation.truncated) = (Vec::new(), false);
                for (slot, offset, message, help) in findings {
                    match map.locate(slot, offset).or_else(|| map.definition(slot)) {
                        Some(location) => map.report(compilation, code.at(location, message).help(help)),
                        None => output::warning(format_args!("{slot}: {message}")),
                    }
                }
                report::print_findings(compilation);
            }
        }
    }

    /// Writes the files that the source asks for beside its image, which goes to `output`.
    pub(crate) fn write_exports(&self, output: &Path) -> Outcome {
        let Provenance::Source(_, map) = &self.provenance else {
            return Ok(());
        };
        for Export { path, content, .. } in map.exports() {
            disk::refuse_shared_outputs(&[output, path])?;
            self.refuse_to_replace_inputs(path)?;
            disk::write(path, content)?;
            output::status(format_args!("wrote {}", path.display()));
        }
        Ok(())
    }

    pub(crate) fn refuse_to_replace_inputs(&self, output: &Path) -> Outcome {
        self.inputs.iter().try_for_each(|input| disk::refuse_to_replace(input, output))
    }
}

pub(crate) fn is_named_as_image(path: &Path) -> bool {
    disk::has_extension(path, &["eep", "bin", "hex"])
}

/// A file's bytes, or those that it spells in Intel HEX.
pub(crate) fn read_image_file(path: &Path) -> Outcome<Vec<u8>> {
    let file = disk::read(path)?;
    if !intel_hex::is_hex(&file) {
        return Ok(file);
    }
    let mut bytes = intel_hex::decode(&file).map_err(|error| Failure::in_file(path.display(), &error))?;
    // A programmer may have left out blank bytes at the end of an image.
    if Image::read(&bytes) == Err(ReadError::CutShort) {
        bytes.resize(*Image::CAPACITIES.end(), 0xFF);
    }
    Ok(bytes)
}

pub(crate) fn not_an_image(path: &Path, error: &ReadError) -> Failure {
    match error {
        ReadError::Foreign if disk::has_extension(path, &["bin", "hex"]) => Failure::input(
            format_args!("{}: {error}", path.display()),
            "an export for an IC6963 or GE unit needs `--model`, and a saved EEPROM goes back with `kitcomp restore`",
        ),
        _ => Failure::in_file(path.display(), error),
    }
}

/// An IC6963's export does not say where one macro ends, so all of it is macro 0.
fn exported_macros(model: &'static Model, bytes: Vec<u8>) -> Image {
    let items = vec![Item { slot: Slot::Macro(MacroKind::Normal, 0), content: Content::Macro(bytes) }];
    Image::build(Program { items, ..Program::empty(model) }, None).expect("a model without an EEPROM takes any macro")
}

pub(crate) fn parse_model(name: &str) -> Result<&'static Model, String> {
    Model::find(name).ok_or_else(|| match nearest(name, Model::all().iter().map(|model| model.name)) {
        Some(similar) => format!("there is no such model; the nearest is {similar}, and `kitcomp models` lists all"),
        None => "there is no such model; `kitcomp models` lists them".to_owned(),
    })
}

pub(crate) fn parse_size(text: &str) -> Result<usize, String> {
    let text = text.to_ascii_lowercase();
    let kilobytes = ["k", "kb", "kib"].into_iter().find_map(|unit| text.strip_suffix(unit));
    let number = match text.strip_prefix("0x") {
        Some(digits) => usize::from_str_radix(digits, 16),
        None => kilobytes.unwrap_or(&text).trim().parse(),
    };
    let size = number.ok().and_then(|number| number.checked_mul(if kilobytes.is_some() { 1024 } else { 1 }));
    size.filter(|size| Image::CAPACITIES.contains(size))
        .ok_or_else(|| "give 256 to 65536 bytes, or up to 64k".to_owned())
}
