//! What each command is lowered to. Those that depend on a font are in `text.rs`.

use kitcomp_device::{ALL_UNITS, Command, Decoded, Family, MacroKind, Meaning, Op};
use kitcomp_eeprom::{Program, Request, Slot};

use super::lowered::{Lowered, When};
use super::pictures::PictureLowering;
use super::survey::{Statement, Survey};
use super::text::TextLowering;
use crate::effect::driven_lines;
use crate::registers::{Register, keys};
use crate::step::{Act, AfterPoll, Cycle, MenuStep, Reply, Step};

const BURN_IT: &str = "only a burned unit can do this";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    /// The host leaves after one macro, so keys and inputs stay the unit's own business.
    Script,
    /// The host stays, and takes them over.
    Player,
}

pub(super) struct Lowering<'a> {
    program: &'a Program,
    survey: &'a Survey<'a>,
    target: Target,
    pub(super) text: TextLowering<'a>,
    pub(super) pictures: PictureLowering,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        program: &'a Program,
        survey: &'a Survey<'a>,
        target: Target,
        longest_piece: usize,
        text: TextLowering<'a>,
    ) -> Self {
        let pictures = PictureLowering::new(program.model, longest_piece, survey.uses(Op::Resize));
        Self { program, survey, target, text, pictures }
    }

    pub(super) fn lower(&mut self, statement: &Statement) -> Lowered {
        let command = match statement.decoded {
            Decoded::Command(command) => command,
            Decoded::Terminal(text) => return self.text.terminal(text),
            Decoded::Unknown(_) if Request::starts(statement.bytes) => {
                return Lowered::left_out(
                    "a programming command is left out",
                    "only `kitcomp burn` writes to an EEPROM",
                );
            }
            Decoded::Unknown(_) => {
                let help = "write them as a `#` command; `kitcomp commands` lists those of the model";
                return Lowered::left_out("bytes that are no published command are left out", help);
            }
        };
        if let Some(param) = command.out_of_range() {
            let message = format!("`{}` is left out, as its `{}` is out of range", command.head(), param.name);
            return Lowered::left_out(message, "what a unit does with such a value is not published");
        }
        let lowered = self.text.command(&command, statement);
        lowered
            .or_else(|| self.taken_over(&command, statement.bytes))
            .unwrap_or_else(|| self.command(&command, statement.bytes))
    }

    /// The commands about keys and inputs that a host which stays does itself.
    fn taken_over(&self, command: &Command, bytes: &[u8]) -> Option<Lowered> {
        let (model, [value]) = (command.model, command.args_at(0));
        if self.target != Target::Player || model.family != Family::Kit {
            return None;
        }
        let read = |reading| Step::Act(Act::Read(reading));
        Some(match command.spec.op {
            // The host needs the codes even of keys that only run macros.
            Op::KeyReporting => Lowered::to([
                Step::Send(model.encode(Op::KeyReporting, &[value.min(keys::SEND_CODES)], &[])?),
                Step::Set(Register::Keys, value),
            ]),
            Op::PortMacros => {
                let runs =
                    value != 0 && self.survey.macros.keys().any(|slot| matches!(slot, Slot::Macro(MacroKind::Port, _)));
                Lowered::to(
                    [Step::Set(Register::PortMacros, value)]
                        .into_iter()
                        .chain(runs.then(|| read(AfterPoll::RunPortMacro))),
                )
            }
            Op::InvertInputs => Lowered::to([Step::Set(Register::InvertedInputs, value)]),
            // A line that changes its direction may change its level, and that is no change of an input.
            Op::PortDirection => Lowered::to([
                Step::Send(bytes.to_vec()),
                Step::Set(Register::Driven, u8::MAX),
                read(AfterPoll::Nothing),
                Step::Set(Register::Driven, driven_lines(value)),
            ]),
            Op::ReadPort if value == model.all_ports() => Lowered::to([read(AfterPoll::TellInputs)]),
            Op::ReadPort => Lowered::to([read(AfterPoll::TellInput(value - model.first_port()))]),
            Op::SendKey => Lowered::to([read(AfterPoll::TellKey)]),
            Op::Select(true) => Lowered::default(),
            Op::Select(false) => Lowered::left_out(
                format!("`{command}` is left out, as a unit must listen to the host that plays its macros"),
                BURN_IT,
            ),
            _ => return None,
        })
    }

    fn command(&mut self, command: &Command, bytes: &[u8]) -> Lowered {
        let (model, [a, b, c]) = (command.model, command.args_at(0));
        let ask = |reply| Step::Act(Act::Ask(bytes.to_vec(), reply));
        let send = || Some(Step::Send(bytes.to_vec()));
        let meanings = || command.spec.params.iter().map(|param| param.meaning);
        let step = match command.spec.op {
            Op::Call(kind) => {
                Some(Slot::Macro(kind, a)).filter(|slot| self.survey.macros.contains_key(slot)).map(Step::Call)
            }
            Op::Cycle { ping_pong } => Some(Step::Act(Act::Cycle(Cycle { first: a, last: b, tenths: c, ping_pong }))),
            Op::Wait => (a > 0).then_some(Step::Act(Act::Wait(a))),
            Op::Send => Some(Step::Act(Act::Tell(command.tail.to_vec()))),

            Op::StoredPicture => self.program.picture(c).map(|picture| self.pictures.lower(a, b, picture)),
            Op::Picture => model.packing.value.decode(command.tail).map(|picture| self.pictures.lower(a, b, &picture)),

            Op::MenuNext => Some(Step::Menu(MenuStep::Next)),
            Op::MenuPrevious => Some(Step::Menu(MenuStep::Previous)),
            Op::InvertMenu => Some(Step::Menu(MenuStep::Invert)),
            Op::MenuCancel => Some(Step::Menu(MenuStep::Cancel)),
            Op::MenuSend if model.family == Family::Kit => Some(Step::Menu(MenuStep::Tell)),
            Op::MenuCall => meanings().find_map(|meaning| match meaning {
                Meaning::Trigger(kind) => Some(Step::Menu(MenuStep::Call(kind, a))),
                _ => None,
            }),

            Op::HardCopy | Op::SendClipboard => Some(ask(Reply::Picture)),
            Op::I2cRead => Some(ask(Reply::Bytes(if b == 0 { 256 } else { b.into() }))),
            Op::Identify => Some(ask(Reply::Bytes(3))),
            Op::ReadPort | Op::SendKey => Some(ask(Reply::Bytes(1))),
            Op::Select(selects) => {
                // After any other address it depends on the unit's, which is not known here.
                let surely_listens = (!selects || a == ALL_UNITS).then_some(selects);
                Some(Step::Act(Act::Select { bytes: bytes.to_vec(), surely_listens }))
            }

            _ if meanings().any(|meaning| matches!(meaning, Meaning::Macro(_))) => {
                return Lowered::left_out(format!("`{command}` needs the EEPROM, and is left out"), BURN_IT);
            }
            _ if meanings().any(|meaning| meaning == Meaning::Picture) => {
                let message = format!("`{}` needs picture {c} in the EEPROM", command.head());
                return Lowered::to([Step::Send(bytes.to_vec())]).limited(When::Always, message, BURN_IT);
            }

            // The unit needs no EEPROM for the rest. They are named so that none can be forgotten.
            Op::Cursor | Op::MoveCursor | Op::TerminalFont | Op::TextMode | Op::TextModeTowards(_) => send(),
            Op::Font | Op::FontOnly | Op::ZoomOnly | Op::TextAngle | Op::PictureAngle | Op::GraphicsMode => send(),
            Op::Text(_) | Op::DirectedText | Op::Character | Op::DefineCharacter | Op::Menu { .. } => send(),
            Op::Point | Op::Line | Op::LineTo | Op::Area(_) | Op::Screen(_) | Op::DefineBar(_) | Op::SetBar => send(),
            Op::ShowDisplay(_) | Op::ResetDisplay | Op::Resize | Op::Contrast | Op::Symbol(_) => send(),
            Op::FlashArea | Op::FlashTime | Op::FlashInverse | Op::FlashPattern | Op::ShowClipboard(_) => send(),
            Op::CopyScreen | Op::CopyArea | Op::PasteBack | Op::PasteAt | Op::LoadClipboard => send(),
            Op::TouchKey { .. } | Op::NumberTouchFields | Op::ClearTouchFields | Op::KeyReporting => send(),
            Op::TouchInverts | Op::TouchBeeps | Op::InvertKey | Op::MenuSend | Op::Backlight | Op::Buzzer => send(),
            Op::WritePort | Op::PortMacros | Op::InvertInputs | Op::PortDirection | Op::I2cWrite => send(),
            Op::SetAddress | Op::Edip(_) | Op::Other => send(),
        };
        Lowered::to(step)
    }
}
