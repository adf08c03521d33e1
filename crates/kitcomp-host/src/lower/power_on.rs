//! No published command restarts a unit, so its settings are put back one by one.

use kitcomp_device::{ALL_SYMBOLS, Area, Direction, FORM_FEED, Family, Op, Settings, mode};
use kitcomp_eeprom::Program;

use super::steps::Lowering;
use super::survey::{Survey, statements};
use crate::plan::Steps;
use crate::registers::{Register, keys};
use crate::step::Step;

/// Own characters, bars and the clipboard are left to [`crate::Plan::after`]. The contrast stays, since the
/// GE128's datasheet gives two values for it. So do the outputs and their directions, so that no relay switches.
pub(super) fn reset(program: &Program, survey: &Survey, lowering: &mut Lowering) -> Steps {
    let model = program.model;
    // A command that the model's datasheet does not list is sent only if the program uses that feature itself.
    let command = |op, args: &[u8]| {
        let trusted = match op {
            Op::MenuCancel => [true, false].into_iter().any(|rotated| survey.uses(Op::Menu { rotated })),
            Op::ShowClipboard(_) => survey.uses(Op::ShowClipboard(true)),
            _ => false,
        };
        let is_known = model.command_for(op).is_some_and(|spec| trusted || spec.is_confirmed_on(model));
        model.encode(op, args, &[]).filter(|_| is_known).unwrap_or_default()
    };
    let setting = |op| command(op, &Settings::power_on(model).args_for(op));
    let mut bytes = [
        command(Op::MenuCancel, &[]),
        command(Op::Backlight, &[model.backlight_at_power_on().into()]),
        command(Op::Buzzer, &[0]),
        command(Op::Symbol(false), &[ALL_SYMBOLS]),
        command(Op::NumberTouchFields, &[]),
        command(Op::TouchInverts, &[0]),
        command(Op::TouchBeeps, &[0]),
        command(Op::KeyReporting, &[keys::SEND_CODES]),
        setting(Op::Font),
        setting(Op::TextMode),
        setting(Op::TextModeTowards(Direction::Right)),
        // `#W` draws on from the last point, and only drawing a point puts that back to 0,0.
        command(Op::GraphicsMode, &[mode::CLEAR]),
        command(Op::Point, &[0, 0]),
        setting(Op::GraphicsMode),
        command(Op::ShowClipboard(false), &[]),
        command(Op::ShowDisplay(true), &[]),
        setting(Op::TerminalFont),
    ]
    .concat();
    bytes.extend(match model.family {
        Family::Kit => [vec![FORM_FEED], command(Op::Cursor, &[1])].concat(),
        _ => {
            [(Op::FlashTime, &[6][..]), (Op::FlashInverse, &[]), (Op::FlashTime, &[0]), (Op::Screen(Area::Clear), &[])]
                .map(|(op, args)| command(op, args))
                .concat()
        }
    });
    // The unit's own port macros stay off, whatever the program asks of the host's.
    let inputs = Some(command(Op::PortMacros, &[0])).into_iter().filter(|bytes| !bytes.is_empty()).map(Step::Send);
    let settings = statements(program, &bytes).into_iter().flat_map(|statement| lowering.lower(&statement).steps);
    inputs.chain([Step::Set(Register::PortMacros, 1)]).chain(settings).map(|step| (0, step)).collect()
}
