use std::path::Path;

use clap::Args;
use kitcomp_compiler::{Code, Compilation, Define, Files, Options, nearest};
use kitcomp_device::{Family, Model};
use kitcomp_eeprom::{Image, ReadError};
use kitcomp_syntax::Encoding;

use super::image_file::{exported_macros, is_named_as_image, not_an_image, read_image_file};
use super::loaded::Loaded;
use crate::failure::{Failure, Outcome};
use crate::{disk, report};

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
        let (compilation, map) = kitcomp_compiler::compile_mapped(path, files, &self.options());
        report::print_aside(&compilation);
        Loaded::of_source(compilation, map).ok_or_else(Failure::reported)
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
        Ok(Loaded::of_image(image, path, self.allowed.clone()))
    }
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
