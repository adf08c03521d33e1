use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_eeprom::Image;

use crate::failure::{Failure, Outcome};
use crate::{disk, output, source};

#[derive(Args)]
pub(crate) struct Decompile {
    /// An image: .eep, .hex, .bin or a simulator's EEPROM file
    file: PathBuf,
    /// The folder to write into; it is made if need be, and nothing in it is overwritten
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Decompile {
    pub(crate) fn run(self) -> Outcome {
        if disk::is_stdout(&self.output) {
            return Err(Failure::usage(
                "a source and its fonts and pictures need a folder",
                "name one with -o, or list the macros with `kitcomp inspect`",
            ));
        }
        let image = Image::read(&source::read_image_file(&self.file)?)
            .map_err(|error| source::not_an_image(&self.file, &error))?;
        let main = Path::new(self.file.file_name().unwrap_or_default()).with_extension("kmc");
        let decompiled = kitcomp_compiler::decompile(&image, &main);

        let files: Vec<_> =
            decompiled.files.0.iter().map(|(name, content)| (self.output.join(name), content)).collect();
        if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            return Err(Failure::input(
                format_args!("{} exists already; nothing was written", taken.display()),
                "name a new or empty folder with -o",
            ));
        }
        fs::create_dir_all(&self.output).map_err(|error| disk::cannot_write(&self.output, &error))?;
        for (path, content) in &files {
            disk::write_new(path, content).map_err(|error| disk::cannot_write(path, &error))?;
        }
        let written = format!(
            "wrote {} and {} beside it",
            self.output.join(main).display(),
            output::count(files.len() - 1, "file")
        );
        if decompiled.faithful {
            return output::result(format!("{written}; building it gives the same image\n"));
        }
        output::warning(
            "building this source does not give the same bytes, since the image is laid out in a way that kitcomp does not; keep the image",
        );
        output::result(written + "\n")
    }
}
