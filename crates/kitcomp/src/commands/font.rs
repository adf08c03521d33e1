use std::path::PathBuf;

use clap::Args;
use kitcomp_bitmap::Builtin;
use kitcomp_device::Model;

use crate::disk;
use crate::failure::{Failure, Outcome};
use crate::picture::PictureArgs;
use crate::source::parse_model;

#[derive(Args)]
pub(crate) struct Specimen {
    /// A .fxt or BDF file, or INTERN4x6, INTERN5x6, INTERN6x8, INTERN8x8 or INTERN8x16
    font: PathBuf,
    /// The model whose codes a BDF font's characters get
    #[arg(long, value_parser = parse_model, default_value = Model::DEFAULT.name)]
    model: &'static Model,
    #[command(flatten)]
    picture: PictureArgs,
}

impl Specimen {
    pub(crate) fn run(self) -> Outcome {
        let font = match self.font.to_str().and_then(Builtin::find) {
            Some(builtin) => builtin.font().clone(),
            None => kitcomp_compiler::read_font(&disk::read(&self.font)?, |c| self.model.family.encode_char(c))
                .map_err(|error| Failure::in_file(self.font.display(), &*error))?,
        };
        self.picture.show(&font.specimen())
    }
}
