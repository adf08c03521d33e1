use kitcomp_device::{Command, Family, MacroKind, Op};
use kitcomp_eeprom::{Image, Program};
use kitcomp_sim::{Eeprom, SerialUnit, Step, Unit};

use crate::failure::{Failure, Outcome};

/// A simulated unit with an image in it, and a host that knows the image's macros.
pub(crate) struct Stage {
    pub(crate) unit: Unit,
    pub(crate) program: Program,
}

impl Stage {
    pub(crate) fn power_on(image: &Image) -> Outcome<Self> {
        let model = image.program.model;
        let content = match model.family {
            Family::Kit => image.to_bin(),
            Family::Ic6963 => Vec::new(),
            Family::Edip => {
                let help = "it can be built, checked and burned; `kitcomp inspect` lists its macros";
                return Err(Failure::input(format_args!("the simulator does not draw for the {model} yet"), help));
            }
        };
        let mut stage =
            Self { unit: Unit::new(model, Eeprom::holding(model, content)), program: image.program.clone() };
        if model.family == Family::Ic6963 {
            stage.call(MacroKind::Normal, 0);
        }
        Ok(stage)
    }

    /// Runs a macro as a host would: by its number, or on an IC6963 by sending it.
    pub(crate) fn call(&mut self, kind: MacroKind, number: u8) {
        let model = self.program.model;
        let mut bytes = Vec::new();
        match model.command_for(Op::Call(kind)) {
            Some(spec) => Command { model, spec, args: &[number], tail: &[] }.encode(&mut bytes),
            None => bytes.extend(self.program.macro_bytes(kind, number).unwrap_or_default()),
        }
        self.unit.receive(&bytes);
    }

    /// Refuses a step that makes no sense for this image.
    pub(crate) fn admit(&self, step: Step) -> Outcome {
        let objection = match step {
            Step::Macro(number) if self.program.macro_bytes(MacroKind::Normal, number).is_none() => {
                Some(format!("macro {number} is not defined"))
            }
            _ => step.objection(self.program.model),
        };
        objection.map_or(Ok(()), |reason| {
            Err(Failure::input(format_args!("cannot do `{step}`: {reason}"), "correct the step, or the source"))
        })
    }
}
