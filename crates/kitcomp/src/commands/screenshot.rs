use clap::Args;
use kitcomp_compiler::Settings;
use kitcomp_device::{Family, Model};
use kitcomp_serial::UnitError;

use crate::connection::PortArgs;
use crate::failure::{Failure, Outcome};
use crate::picture::PictureArgs;
use crate::source::parse_model;

#[derive(Args)]
pub(crate) struct Screenshot {
    /// The unit's model [default: KIT240-7]
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
    #[command(flatten)]
    picture: PictureArgs,
    #[command(flatten)]
    port: PortArgs,
}

impl Screenshot {
    pub(crate) fn run(self) -> Outcome {
        let model = self.model.unwrap_or(Model::DEFAULT);
        if model.family == Family::Edip {
            return Err(Failure::input(
                format_args!("the layout of the {model}'s hard copy is not known"),
                "screenshots work on the KIT, GE and IC6963 models",
            ));
        }
        let mut port = self.port.open(&Settings::default(), model, None)?;
        let (screen, sender) = kitcomp_serial::hard_copy(&mut port.link())?;
        if self.model.is_some_and(|named| named != sender) {
            return Err(UnitError::WrongUnit(format!(
                "its screen is {}x{}, unlike that of the {model}",
                sender.width, sender.height
            ))
            .into());
        }
        self.picture.show(&screen)
    }
}
