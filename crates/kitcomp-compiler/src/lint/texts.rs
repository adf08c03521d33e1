//! The texts that a command draws.

use kitcomp_device::edip::{self, EdipOp, Label, MenuKey, TerminalOp, TouchOp, Writing};
use kitcomp_device::{Command, Family, Op, TextStyle};

/// Whose settings a text is drawn with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Writer {
    Pen(Writing),
    Terminal,
}

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) writer: Writer,
    /// With its line breaks and marks, but without the letters that steer a key.
    pub(super) bytes: &'a [u8],
    markup: Markup,
}

#[derive(Clone, Copy)]
enum Markup {
    None,
    Lines,
    Edip,
}

impl<'a> Text<'a> {
    /// The codes that need a glyph.
    pub(super) fn codes(&self) -> impl Iterator<Item = u8> + use<'a> {
        let [plain, lined, marked] = match self.markup {
            Markup::None => [self.bytes, &[], &[]],
            Markup::Lines => [&[], self.bytes, &[]],
            Markup::Edip => [&[], &[], self.bytes],
        };
        plain.iter().chain(TextStyle::lines(lined).flatten()).copied().chain(edip::characters(marked))
    }

    /// The same, each only where it first stands.
    pub(super) fn distinct_codes(&self) -> impl Iterator<Item = u8> + use<'a> {
        let mut seen = [false; 256];
        self.codes().filter(move |&code| !std::mem::replace(&mut seen[usize::from(code)], true))
    }
}

/// An eDIP command's text, as far as the unit takes it.
pub(super) fn as_read<'a>(command: &Command<'a>) -> &'a [u8] {
    command.tail.split(|byte| edip::TEXT_ENDS.contains(byte)).next().unwrap_or_default()
}

/// Only a menu key has two: its label, then its items.
pub(super) fn of<'a>(command: &Command<'a>) -> impl Iterator<Item = Text<'a>> + use<'a> {
    let plain = |bytes, markup| Some(Text { writer: Writer::Pen(Writing::Text), bytes, markup });
    let marked = |writing, bytes| Some(Text { writer: Writer::Pen(writing), bytes, markup: Markup::Edip });
    let mut second = None;
    let first = match (command.spec.op, command.model.family) {
        (Op::Text(_), Family::Edip) => marked(Writing::Text, as_read(command)),
        (Op::Menu { .. }, Family::Edip) => marked(Writing::Menu, as_read(command)),
        (Op::Text(_) | Op::Menu { .. } | Op::TouchKey { .. }, _) => plain(command.tail, Markup::Lines),
        (Op::DirectedText, _) => plain(command.tail, Markup::None),
        (Op::Character, _) => plain(&command.args[2..], Markup::None),
        (Op::Edip(EdipOp::Touch(TouchOp::Key(..))), _) => marked(Writing::Label, Label::parse(as_read(command)).text),
        (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), _) => {
            let key = MenuKey::parse(as_read(command));
            second = marked(Writing::Menu, key.items);
            marked(Writing::Label, key.label.text)
        }
        (Op::Edip(EdipOp::Terminal(TerminalOp::Write)), _) => {
            Some(Text { writer: Writer::Terminal, bytes: command.tail, markup: Markup::None })
        }
        _ => None,
    };
    first.into_iter().chain(second)
}

#[cfg(test)]
mod tests {
    use kitcomp_device::{Model, Tail};

    use super::*;

    #[test]
    fn no_command_with_a_text_is_forgotten() {
        for model in Model::all() {
            for spec in model.commands().filter(|spec| matches!(spec.tail, Tail::Text | Tail::OpenText)) {
                let command = Command { model, spec, args: &vec![1; spec.params.len()], tail: b"x" };
                let drawn: Vec<_> = of(&command).flat_map(|text| text.codes()).collect();
                assert_eq!(drawn, b"x", "#{} on the {model}", spec.letters);
            }
        }
    }
}
