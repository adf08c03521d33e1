//! The one lowering, from a program to a [`Plan`].

mod calls;
mod covers;
mod delays;
mod leftovers;
mod limitations;
mod line;
mod lowered;
mod pictures;
mod power_on;
mod steps;
mod survey;
mod text;

use std::collections::BTreeMap;
use std::sync::Arc;

use kitcomp_device::{FACTORY_BAUD, Family, Op};
use kitcomp_eeprom::Program;
use miette::Diagnostic;
use thiserror::Error;

use self::calls::Calls;
pub(crate) use self::line::LineLowering;
use self::steps::Lowering;
pub(crate) use self::steps::Target;
use self::survey::Survey;
use self::text::TextLowering;
use crate::Plan;

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanError {
    #[error("an eDIP's macros are not played from a host, since its EEPROM can be burned")]
    #[diagnostic(help("burn it with `kitcomp burn`, or draw one macro with `kitcomp send`"))]
    Edip,
    #[error("the keys use all codes, and a host needs one to tell the unit's answers from keys")]
    #[diagnostic(help("leave a code above the number of touch fields unused"))]
    NoSpareCodes,
}

impl Plan {
    /// Lowers a program for a host that stays connected, at the factory's baud rate.
    pub fn new(program: &Program) -> Result<Self, PlanError> {
        Self::at_baud(program, FACTORY_BAUD)
    }

    /// The same for another baud rate, which decides how finely pictures are cut.
    pub fn at_baud(program: &Program, baud: u32) -> Result<Self, PlanError> {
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
        let spare_code = spare.next().ok_or(PlanError::NoSpareCodes)?;
        Ok(Self { spare_code, ..lower(program, Target::Player, baud) })
    }
}

pub(crate) fn lower(program: &Program, target: Target, baud: u32) -> Plan {
    let survey = &Survey::of(program);
    let longest_piece = pictures::longest_piece(baud);
    let mut lowering = Lowering::new(program, survey, target, longest_piece, TextLowering::new(program, survey));
    let (mut macros, mut limitations) = (BTreeMap::new(), BTreeMap::new());
    for (&slot, statements) in &survey.macros {
        let mut steps = Vec::new();
        for statement in statements {
            let lowered = lowering.lower(statement);
            steps.extend(lowered.steps.into_iter().map(|step| (statement.offset, step)));
            limitations.extend(lowered.limitation.map(|limitation| ((slot, statement.offset), limitation)));
        }
        macros.insert(slot, steps);
    }
    let reset = power_on::reset(program, survey, &mut lowering);
    let plan = Plan {
        model: program.model,
        program: Arc::new(program.clone()),
        follows_cursor: lowering.text.types,
        reset,
        erasers: leftovers::erasers(program.model, survey),
        macros,
        covers: covers::covers(program, survey),
        pictures: lowering.pictures.tiles,
        pieces: lowering.pictures.pieces,
        longest_piece,
        bytes_between_polls: pictures::bytes_between_polls(baud),
        fonts: lowering.text.fonts,
        spare_code: 0,
        address: None,
        problems: Vec::new(),
        delays: Vec::new(),
    };
    let calls = Calls::of(&plan);
    let delays = if target == Target::Player { delays::problems(&calls, survey, baud) } else { Vec::new() };
    Plan { problems: limitations::problems(&calls, limitations), delays, ..plan }
}
