//! The one lowering, from a program to a [`Plan`].

mod doubts;
mod leftovers;
mod lowered;
mod pieces;
mod power_on;
mod steps;
mod text;

use std::collections::BTreeMap;

use kitcomp_device::{Family, Op};
use kitcomp_eeprom::Program;
use miette::Diagnostic;
use thiserror::Error;

use self::pieces::Survey;
use self::steps::Lowering;
pub(crate) use self::steps::Target;
use crate::Plan;

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanError {
    #[error("an eDIP's macros are not played from a host, since its EEPROM can be burned")]
    #[diagnostic(help("burn it with `kitcomp upload`, or draw one macro with `kitcomp send`"))]
    Edip,
    #[error("the keys use nearly all codes, and a host needs two to tell the unit's answers from keys")]
    #[diagnostic(help("leave two codes above the number of touch fields unused"))]
    NoSpareCodes,
}

impl Plan {
    /// Lowers a program for a host that stays connected.
    pub fn new(program: &Program) -> Result<Self, PlanError> {
        if program.model.family == Family::Edip {
            return Err(PlanError::Edip);
        }
        let survey = Survey::of(program);
        let is_key = |code| {
            code <= program.model.touch_fields()
                || survey
                    .commands()
                    .any(|command| matches!(command.spec.op, Op::TouchKey { .. }) && command.args[2] == code)
        };
        // From the middle outwards, as noise on a line gives mostly very low and very high bytes.
        let mut spare = (0xA0..=u8::MAX).chain((0..0xA0).rev()).filter(|&code| !is_key(code));
        let (first, second) = spare.next().zip(spare.next()).ok_or(PlanError::NoSpareCodes)?;
        Ok(Self { spare_codes: [first, second], ..lower_surveyed(program, &survey, Target::Player) })
    }
}

pub(crate) fn lower(program: &Program, target: Target) -> Plan {
    lower_surveyed(program, &Survey::of(program), target)
}

fn lower_surveyed(program: &Program, survey: &Survey, target: Target) -> Plan {
    let mut lowering = Lowering::new(program, survey, target);
    let (mut macros, mut doubts) = (BTreeMap::new(), BTreeMap::new());
    for (&slot, pieces) in &survey.macros {
        let mut steps = Vec::new();
        for piece in pieces {
            let lowered = lowering.lower(piece);
            steps.extend(lowered.steps.into_iter().map(|step| (piece.offset, step)));
            doubts.extend(lowered.doubt.map(|doubt| ((slot, piece.offset), doubt)));
        }
        macros.insert(slot, steps);
    }
    let reset = power_on::reset(program, survey, &mut lowering);
    let (model, pictures, fonts) = (program.model, lowering.pictures, lowering.text.fonts);
    let erasers = leftovers::erasers(model, survey);
    let plan = Plan { model, reset, erasers, macros, pictures, fonts, spare_codes: [0; 2], problems: Vec::new() };
    Plan { problems: doubts::settle(&plan, doubts), ..plan }
}
