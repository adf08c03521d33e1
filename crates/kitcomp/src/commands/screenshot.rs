use clap::Args;
use kitcomp_compiler::Settings;
use kitcomp_device::{Family, Model};
use kitcomp_serial::{UnitError, hard_copy, hard_copy_of_any};

use crate::connection::PortArgs;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::picture::PictureArgs;
use crate::source::parse_model;

#[derive(Args)]
pub(crate) struct Screenshot {
    /// The unit's model [default: whichever answers]
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
    /// Select the unit with this address first; an eDIP then needs --model too
    #[arg(long, value_name = "N")]
    address: Option<u8>,
    #[command(flatten)]
    picture: PictureArgs,
    #[command(flatten)]
    port: PortArgs,
}

impl Screenshot {
    pub(crate) fn run(self) -> Outcome {
        let settings = Settings { unit_address: self.address, ..Settings::default() };
        let Some(model) = self.model else {
            let (screen, _) =
                hard_copy_of_any(&mut self.port.open_to_any_unit(&settings)?.link()).map_err(with_hint)?;
            return self.picture.show(&screen);
        };
        let (screen, _) = hard_copy(&mut self.port.open(&settings, model, None)?.link())?;
        let (width, height) = (screen.width(), screen.height());
        if (width, height) != (model.width.into(), model.height.into()) {
            let difference = format!("its screen is {width}x{height}, unlike that of the {model}");
            // A command may have given an IC6963 any size.
            if model.family != Family::Ic6963 {
                return Err(UnitError::WrongUnit(difference).into());
            }
            output::warning(format_args!("the unit was resized, or is another model: {difference}"));
        }
        self.picture.show(&screen)
    }
}

/// Other baud rates are not tried unasked, since a KIT would print what it makes of them.
fn with_hint(error: UnitError) -> Failure {
    if matches!(error, UnitError::Silence { .. }) {
        output::status(format_args!("if it is an eDIP, `--model {}` tries every baud rate", Model::EDIP240));
    }
    error.into()
}
