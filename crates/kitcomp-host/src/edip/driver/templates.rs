//! Templates as steps in flash, which `templates.h` follows.

use kitcomp_eeprom::Program;
use kitcomp_eeprom::template::{Piece, Stencil};

use super::{array, defines};
use crate::c_template::CTemplates;
use crate::edip::{Batch, Batcher};

/// The template ends.
const END: u8 = 0;
/// A batch starts that may be sent twice, or one that must not be.
const REPEATABLE: u8 = 1;
const ONCE: u8 = 2;
/// A packet may end here.
const END_COMMAND: u8 = 3;
/// The parameter's index follows, and for a text the two bytes of its coding's number.
const NUMBER: u8 = 4;
const TEXT: u8 = 5;
/// A step above this is followed by as many bytes as it is above.
const BYTES: u8 = 6;

/// The steps of all templates and their functions, or nothing if there are none.
pub(super) fn code(program: &Program, functions: &CTemplates) -> String {
    let stencils: Vec<&[Stencil]> = functions.iter().map(|(_, stencils)| stencils).collect();
    if stencils.is_empty() {
        return String::new();
    }
    let templates = Batcher::new(program).split_templates(&stencils);
    let arrays = templates.iter().enumerate();
    let arrays = arrays.map(|(index, batches)| array(&format!("template_{index}"), &steps(batches, functions)));
    let kinds = [
        ("step_end", END),
        ("step_once", ONCE),
        ("step_end_command", END_COMMAND),
        ("step_number", NUMBER),
        ("step_text", TEXT),
        ("step_bytes", BYTES),
    ];
    let parts: [&str; 5] = [
        &functions.support(),
        &defines(&kinds.map(|(name, kind)| (name, kind.into()))),
        &arrays.collect::<String>(),
        include_str!("templates.h"),
        &functions.definitions(|index| format!("inner_template_{index}")),
    ];
    parts.join("\n")
}

fn steps(batches: &[Batch<Stencil>], functions: &CTemplates) -> Vec<u8> {
    let mut steps = Vec::new();
    for batch in batches {
        steps.push(if batch.is_once { ONCE } else { REPEATABLE });
        for stencil in &batch.commands {
            steps.extend(stencil.pieces.iter().flat_map(|piece| step(piece, functions)));
            steps.extend((!batch.is_once).then_some(END_COMMAND));
        }
    }
    steps.push(END);
    steps
}

fn step(piece: &Piece, functions: &CTemplates) -> Vec<u8> {
    match piece {
        Piece::Bytes(bytes) => {
            let parts = bytes.chunks((u8::MAX - BYTES).into());
            parts.flat_map(|part| [&[BYTES + part.len() as u8], part].concat()).collect()
        }
        Piece::Number { parameter, .. } => vec![NUMBER, *parameter as u8],
        Piece::Text { parameter, coding } => {
            [[TEXT, *parameter as u8], functions.coding(coding).to_le_bytes()].concat()
        }
        _ => Vec::new(),
    }
}
