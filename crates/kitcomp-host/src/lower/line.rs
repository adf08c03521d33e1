//! A host's own commands, lowered while a plan is being played.

use std::collections::BTreeMap;

use kitcomp_device::{Area, Decoded, Op, mode};

use super::lowered::When;
use super::steps::{Lowering, Target};
use super::survey::{Survey, statements};
use super::text::TextLowering;
use crate::Plan;
use crate::commands::Commands;
use crate::effect::{Effect, Style};
use crate::fonts::{FontSet, HostFont};
use crate::step::{LoweredLine, Step};

/// Remembers the fonts and modes that a host has chosen in lines of their own. They hold for its later lines.
#[derive(Default)]
pub(crate) struct LineLowering {
    chosen: [Vec<u8>; Style::ALL.len()],
}

impl LineLowering {
    /// Gives `None` for a line that only chooses. No piece of a picture is longer than `limit`.
    pub(crate) fn lower(&mut self, plan: &mut Plan, bytes: &[u8], limit: usize) -> Result<Option<LoweredLine>, String> {
        let own_steps = plan.lower_line(bytes, limit)?;
        let commands: Vec<_> = plan.model.disassemble(bytes).collect();
        let choice = |&(_, bytes): &(Decoded, &[u8])| match Effect::of(plan.model, bytes) {
            Effect::Chooses(style) => Some((style, bytes.to_vec())),
            _ => None,
        };
        if let Some(choices) = commands.iter().map(choice).collect::<Option<Vec<_>>>() {
            choices.into_iter().for_each(|(style, bytes)| self.chosen[style as usize] = bytes);
            return Ok(None);
        }
        let outline = commands.iter().flat_map(|&(decoded, _)| outline(decoded)).collect();
        let is_value = commands.iter().all(|&(decoded, _)| shows_value(decoded));
        // A macro that is called has its own fonts and modes, and may leave them for other macros.
        let is_styled_apart = !matches!(own_steps[..], [Step::Call(_) | Step::Menu(_)]);
        let chosen = if is_styled_apart { plan.lower_line(&self.chosen.concat(), limit)? } else { Vec::new() };
        Ok(Some(LoweredLine { steps: [chosen, own_steps].concat(), outline, is_value, is_styled_apart }))
    }
}

/// A command without the value or text that it shows.
fn outline(decoded: Decoded) -> Vec<u8> {
    let Decoded::Command(command) = decoded else { return Vec::new() };
    let kept = if command.spec.op == Op::SetBar { &command.args[..1] } else { command.args };
    [command.spec.letters.as_bytes(), kept].concat()
}

fn shows_value(decoded: Decoded) -> bool {
    let Decoded::Command(command) = decoded else { return false };
    match command.spec.op {
        Op::TextMode => command.args[0] != mode::INVERT,
        Op::Font | Op::Text(_) | Op::SetBar | Op::Picture | Op::StoredPicture => true,
        op => matches!(op, Op::Area(Area::Clear | Area::Fill)),
    }
}

impl Plan {
    /// Adds the fonts and glyphs that the commands need to the plan. An error says why a host cannot do one of them.
    pub(crate) fn lower_line(&mut self, bytes: &[u8], limit: usize) -> Result<Vec<Step>, String> {
        let program = self.program.clone();
        let statements = statements(&program, bytes);
        for statement in &statements {
            let Decoded::Command(command) = statement.decoded else { continue };
            let [number] = command.args_at(0);
            if let (Op::Font | Op::TerminalFont, Some(font)) = (command.spec.op, program.font(number)) {
                let font = self.fonts.entry(number).or_insert_with(|| HostFont::new(self.model, font));
                if command.spec.op == Op::TerminalFont && font.twin.is_none() && !self.follows_cursor {
                    return Err(format!("font {number} works in the terminal only if a macro chooses it there too"));
                }
            }
        }
        let fonts = self.fonts.keys().copied().fold(FontSet::NONE, FontSet::with);
        let macros: BTreeMap<_, _> = self.macros.keys().map(|&slot| (slot, Vec::new())).collect();
        let survey = Survey { macros, fonts, terminal_fonts: fonts };
        let text = TextLowering::for_line(self.model, &survey, std::mem::take(&mut self.fonts), self.follows_cursor);
        let mut lowering = Lowering::new(&program, &survey, Target::Player, self.longest_piece, text);
        let lowered: Vec<_> = statements.iter().map(|statement| lowering.lower(statement)).collect();
        self.fonts = lowering.text.fonts;

        let mut steps = Vec::new();
        for lowered in lowered {
            if let Some(limitation) = lowered.limitation.filter(|limitation| matches!(limitation.when, When::Always)) {
                return Err(format!("{}; {}", limitation.message, limitation.help));
            }
            // Pictures are written out, so that the plan does not grow with each line.
            let pieces = |step| match step {
                Step::Pieces(index) => lowering.pictures.pieces[index].clone(),
                step => vec![step],
            };
            for step in lowered.steps.into_iter().flat_map(pieces) {
                let Step::Picture { x, y, index } = step else {
                    steps.push(step);
                    continue;
                };
                let mut out = Commands::new(self.model, limit);
                out.picture(x, y, &lowering.pictures.tiles[index]);
                steps.extend(out.take().into_iter().map(Step::Send));
            }
        }
        Ok(steps)
    }
}
