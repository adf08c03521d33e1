//! What a program defines in a unit's RAM outlives it, and no published command deletes a definition.
//! So each is overwritten with one that shows nothing.

use kitcomp_device::{Command, Direction, Model, Op};

use super::survey::Survey;
use crate::plan::Erasers;
use crate::registers::pattern;

/// The power-on settings must follow these, as they change the font.
pub(super) fn erasers(model: &'static Model, survey: &Survey) -> Erasers {
    let fills_clipboard = [Op::CopyScreen, Op::CopyArea, Op::LoadClipboard].into_iter().any(|op| survey.uses(op));
    // Menus and flashing patterns fill it too. An area that is off the screen holds no pixel.
    let clipboard = model
        .command_for(Op::CopyArea)
        .filter(|spec| fills_clipboard || spec.is_confirmed_on(model))
        .and_then(|_| Some(vec![model.encode(Op::CopyArea, &[u8::MAX; 4], &[])?]));
    let sent = survey.commands().filter(|command| command.out_of_range().is_none());
    sent.filter_map(|command| eraser(&command)).chain(clipboard).collect()
}

fn eraser(command: &Command) -> Option<Vec<Vec<u8>>> {
    let (model, [number]) = (command.model, command.args_at(0));
    Some(match command.spec.op {
        Op::DefineBar(_) => {
            vec![model.encode(Op::DefineBar(Direction::Right), &[number, 0, 0, 1, 1, 0, 1, pattern::WHITE], &[])?]
        }
        // A character's address depends only on its code and its length, so any font with that length reaches it.
        Op::DefineCharacter => {
            let mut built_in = (1..).map_while(|number| Some((number, model.rom_font(number)?)));
            let (font, _) = built_in.find(|(_, font)| model.own_character_len(font) == command.tail.len())?;
            let blank = vec![0; command.tail.len()];
            vec![model.encode(Op::Font, &[font, 1, 1], &[])?, model.encode(Op::DefineCharacter, &[number], &blank)?]
        }
        _ => return None,
    })
}
