//! The texts that a command draws.

use kitcomp_device::edip::{self, EdipOp, Label, MenuKey, TerminalOp, TouchOp};
use kitcomp_device::{Command, Element, Family, Op, TextStyle};

pub(super) struct Text<'a> {
    /// Whose settings it is drawn with.
    pub(super) element: Element,
    /// With its line breaks and marks, but without the letters that align a key's label.
    pub(super) bytes: &'a [u8],
    /// The codes that need a glyph.
    pub(super) codes: Vec<u8>,
}

impl Text<'_> {
    /// The codes, each only where it first stands.
    pub(super) fn distinct_codes(&self) -> impl Iterator<Item = u8> {
        let mut seen = [false; 256];
        self.codes.iter().copied().filter(move |&code| !std::mem::replace(&mut seen[usize::from(code)], true))
    }
}

/// An eDIP command's text, as far as the unit takes it.
pub(super) fn as_read<'a>(command: &Command<'a>) -> &'a [u8] {
    command.tail.split(|byte| edip::TEXT_ENDS.contains(byte)).next().unwrap_or_default()
}

/// Only a menu key has two: its label, then its items.
pub(super) fn of<'a>(command: &Command<'a>) -> Vec<Text<'a>> {
    let plain = |element, bytes: &'a [u8]| Text { element, bytes, codes: bytes.to_vec() };
    let marked = |element, bytes| Text { element, bytes, codes: edip::characters(bytes).collect() };
    match (command.spec.op, command.model.family) {
        (Op::Text(_), Family::Edip) => vec![marked(Element::Text, as_read(command))],
        (Op::Menu { .. }, Family::Edip) => vec![marked(Element::Menu, as_read(command))],
        (Op::Text(_) | Op::Menu { .. } | Op::TouchKey { .. }, _) => {
            let codes = TextStyle::lines(command.tail).flatten().copied().collect();
            vec![Text { element: Element::Text, bytes: command.tail, codes }]
        }
        (Op::DirectedText, _) => vec![plain(Element::Text, command.tail)],
        (Op::Character, _) => vec![plain(Element::Text, &command.args[2..])],
        (Op::Edip(EdipOp::Touch(TouchOp::Key(..))), _) => {
            vec![marked(Element::Label, Label::parse(as_read(command)).text)]
        }
        (Op::Edip(EdipOp::Touch(TouchOp::MenuKey)), _) => {
            let key = MenuKey::parse(as_read(command));
            vec![marked(Element::Label, key.label.text), marked(Element::Menu, key.items)]
        }
        (Op::Edip(EdipOp::Terminal(TerminalOp::Write)), _) => vec![plain(Element::Terminal, command.tail)],
        _ => Vec::new(),
    }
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
                let drawn: Vec<_> = of(&command).into_iter().flat_map(|text| text.codes).collect();
                assert_eq!(drawn, b"x", "#{} on the {model}", spec.letters);
            }
        }
    }
}
