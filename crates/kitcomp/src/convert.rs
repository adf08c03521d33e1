//! `bmp2blv` and `bmp2blh`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser};
use kitcomp_bitmap::{Bitmap, Packing, Picture, Shading};
use kitcomp_export::{Header, Prefix, intel_hex};

use crate::failure::{self, Failure, Outcome};
use crate::{arguments, backup, disk, output};

/// Convert BMP and PNG pictures to BLV: bands of 8 rows, as the GE128-6N9V24 and KIT129-6 take them
#[derive(Parser)]
#[command(
    name = "bmp2blv",
    version,
    after_help = "Examples:\n  bmp2blv logo.bmp\n  bmp2blv --reverse logo.blv -o seen.bmp"
)]
pub(crate) struct Bmp2Blv {
    #[command(flatten)]
    conversion: Conversion,
}

/// Convert BMP and PNG pictures to BLH: rows, as the KIT240-7, IC6963 and eDIP240-7 take them
#[derive(Parser)]
#[command(
    name = "bmp2blh",
    version,
    after_help = "Examples:\n  bmp2blh logo.bmp\n  bmp2blh -m --dither photo.png --c-array"
)]
pub(crate) struct Bmp2Blh {
    /// Put the leftmost pixel in the bottom bit, as the KIT160-6 takes it
    #[arg(short, long)]
    mirror: bool,
    #[command(flatten)]
    conversion: Conversion,
}

#[derive(Args)]
struct Conversion {
    /// The files to convert; each result is written beside its input
    #[arg(required = true, value_name = "IN")]
    inputs: Vec<PathBuf>,
    /// Write to this file or into this folder; `-` is standard output. .h, .hex, .png and .bmp pick those formats
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Swap dark and light
    #[arg(short, long)]
    invert: bool,
    /// What is less bright than this, of 255, is dark [default: the darker of two colours, else 128]
    #[arg(short, long, value_name = "LEVEL")]
    threshold: Option<u8>,
    /// Render shades as patterns of dots
    #[arg(short, long)]
    dither: bool,
    /// Write a C header with the bytes as an array
    #[arg(short, long)]
    c_array: bool,
    /// Start the header's C names with this [default: the input's name]
    #[arg(long, value_name = "NAME")]
    prefix: Option<Prefix>,
    /// Convert back to BMP, or to PNG if -o names one
    #[arg(short, long, conflicts_with_all = ["threshold", "dither", "c_array"])]
    reverse: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Packed,
    CHeader,
    IntelHex,
    Bmp,
    Png,
}

/// Runs the `bmp2blv` program.
pub fn bmp2blv() -> ExitCode {
    failure::finish(Bmp2Blv::parse_from(arguments::expanded()).conversion.run(Packing::Blv))
}

/// Runs the `bmp2blh` program.
pub fn bmp2blh() -> ExitCode {
    let Bmp2Blh { mirror, conversion } = Bmp2Blh::parse_from(arguments::expanded());
    failure::finish(conversion.run(if mirror { Packing::BlhMirrored } else { Packing::Blh }))
}

impl Conversion {
    fn run(&self, packing: Packing) -> Outcome {
        let outputs: Vec<_> = self.inputs.iter().map(|input| self.output_for(input, packing)).collect();
        if outputs.len() > 1 && outputs.iter().all(|output| Some(output) == self.output.as_ref()) {
            let message = format!("two inputs would both be written to {}", outputs[0].display());
            return Err(Failure::usage(message, "convert them one at a time, or give -o a folder"));
        }
        disk::refuse_shared_outputs(&outputs)?;
        for output in outputs.iter().filter(|output| output.exists()) {
            self.inputs.iter().try_for_each(|input| disk::refuse_to_replace(input, output))?;
            disk::refuse_source(output)?;
        }
        if self.prefix.is_some() && !matches!(&outputs[..], [only] if self.format(only) == Format::CHeader) {
            let help = "give one input, and --c-array or an output that ends in .h";
            return Err(Failure::usage("--prefix is for the names in one C header", help));
        }
        let outcomes = self.inputs.iter().zip(&outputs).map(|(input, output)| self.convert(input, output, packing));
        failure::report_each(outcomes)
    }

    fn output_for(&self, input: &Path, packing: Packing) -> PathBuf {
        let beside = disk::sibling(
            input,
            if self.reverse {
                "bmp"
            } else if self.c_array {
                "h"
            } else {
                extension(packing)
            },
        );
        match &self.output {
            Some(folder) if folder.is_dir() => folder.join(beside.file_name().unwrap_or_default()),
            Some(file) => file.clone(),
            None => beside,
        }
    }

    fn format(&self, output: &Path) -> Format {
        let is = |extensions| disk::has_extension(output, extensions);
        match () {
            () if self.c_array || is(&["h", "c"]) => Format::CHeader,
            () if is(&["hex"]) => Format::IntelHex,
            () if is(&["png"]) => Format::Png,
            () if self.reverse || is(&["bmp"]) => Format::Bmp,
            () => Format::Packed,
        }
    }

    fn convert(&self, input: &Path, output: &Path, packing: Packing) -> Outcome {
        let file = disk::read(input)?;
        let bitmap = if self.reverse { unpack(input, &file, packing)? } else { self.shade(input, &file)? };
        let bitmap = if self.invert { bitmap.inverted() } else { bitmap };
        let is_named_by_user = self.output.as_deref() == Some(output);
        if self.reverse && output.exists() && !is_named_by_user {
            let message = format!("{} exists, and may be the picture that this was made from", output.display());
            return Err(Failure::input(message, "name the output with -o"));
        }
        // Either reader gives sides of 1 to 255 pixels, which every format takes.
        let packed = || packing.encode(&bitmap).unwrap_or_default();
        let bytes = match self.format(output) {
            Format::Packed => packed(),
            Format::IntelHex => intel_hex::encode(&packed()).into_bytes(),
            Format::Bmp => bitmap.to_bmp(),
            Format::Png => bitmap.to_png().unwrap_or_default(),
            Format::CHeader => {
                let mut header = Header::new(self.prefix.clone().unwrap_or_else(|| Prefix::of_file(input)));
                header.array(extension(packing), &format!("Width, height, then {}", packing.name()), &packed());
                header.finish(bitmap.width(), bitmap.height()).into_bytes()
            }
        };
        if is_named_by_user { disk::write(output, &bytes) } else { backup::write(output, &bytes) }
    }

    fn shade(&self, input: &Path, file: &[u8]) -> Outcome<Bitmap> {
        let shading = Shading { threshold: self.threshold, dither: self.dither };
        let (picture, blank) =
            Picture::read_noting(file, shading).map_err(|error| match disk::has_extension(input, &["blv", "blh"]) {
                true => Failure::input(
                    format_args!("{} is converted already", input.display()),
                    "pass --reverse to get a BMP from it",
                ),
                false => Failure::in_file(input.display(), &error),
            })?;
        if let Some(blank) = blank {
            let blank = if self.invert { blank.inverted() } else { blank };
            output::warning(format_args!("{} {blank}", input.display()));
            output::help(format_args!("try another --threshold or --dither, or {}", blank.help()));
        } else if picture.reduced && shading == Shading::default() {
            output::warning(format_args!(
                "{} has more than two colours, so each pixel is made either dark or light",
                input.display()
            ));
            output::help("choose otherwise with --threshold or --dither");
        }
        Ok(picture.bitmap)
    }
}

fn extension(packing: Packing) -> &'static str {
    if packing == Packing::Blv { "blv" } else { "blh" }
}

fn unpack(input: &Path, file: &[u8], packing: Packing) -> Outcome<Bitmap> {
    let bitmap = packing
        .decode(file)
        .filter(|bitmap| !bitmap.pixels().is_empty() && packing.encoded_len(file) == Some(file.len()));
    bitmap.ok_or_else(|| {
        let why = match (packing.encoded_len(file), file) {
            (Some(wanted @ 3..), [width, height, ..]) => {
                format!("{width}x{height} pixels take {wanted} bytes, but it has {}", file.len())
            }
            _ => "it holds no pixels".to_owned(),
        };
        Failure::input(
            format_args!("{} is not a whole {} picture: {why}", input.display(), packing.name()),
            "it may be cut short, or in the other converter's format",
        )
    })
}
