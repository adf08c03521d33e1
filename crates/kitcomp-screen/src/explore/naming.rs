//! What a screen is called, and its files.

use std::collections::{HashMap, HashSet};

use kitcomp_device::{Area, Decoded, MacroKind, Meaning, Op};
use kitcomp_eeprom::{Content, Names, Program, Slot};
use kitcomp_sim::Step;

use super::choice::Choice;
use crate::Action;

/// Long enough for any sensible constant, and short enough for any file system.
const MAX_STEM: usize = 48;

pub(super) struct Namer<'a> {
    names: &'a Names,
    /// The macros that put something on the screen themselves.
    drawing: HashSet<Slot>,
    /// The macros that clear the whole screen.
    clearing: HashSet<Slot>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(program: &Program, names: &'a Names) -> Self {
        let draws = |piece: Decoded| match piece {
            Decoded::Command(command) => command
                .spec
                .params
                .iter()
                .any(|param| matches!(param.meaning, Meaning::X | Meaning::Bar | Meaning::TouchField)),
            Decoded::Terminal(_) => true,
            Decoded::Unknown(_) => false,
        };
        let clears =
            |piece: Decoded| matches!(piece, Decoded::Command(command) if command.spec.op == Op::Screen(Area::Clear));
        let macros_with = |wanted: &dyn Fn(Decoded) -> bool| {
            let has_it = |bytes| program.model.disassemble(bytes).any(|(piece, _)| wanted(piece));
            let items =
                program.items.iter().filter(|item| matches!(&item.content, Content::Macro(bytes) if has_it(bytes)));
            items.map(|item| item.slot).collect()
        };
        Self { names, drawing: macros_with(&draws), clearing: macros_with(&clears) }
    }

    /// The name of the screen that a choice has led to, from the macros that it ran, in their order.
    pub(super) fn name(&self, ran: &[Slot], choice: &Choice) -> Option<String> {
        let author = ran.get(self.author(ran));
        let constant = |slot| self.names.of(slot).map(str::to_owned);
        match (&choice.action, author) {
            (Action::Use(words), _) => words.split('/').next().map(str::to_owned),
            // On a KIT, keys choose the item. Their macros must not give it their name.
            (Action::Step(Step::Item(_)), _) => author.copied().and_then(constant),
            (Action::Step(Step::Key(code)), None) => constant(Slot::Macro(MacroKind::Touch, *code)),
            _ => self.of_macros(ran),
        }
    }

    /// The constant that names these macros' screen, or else words such as `macro 3`.
    pub(super) fn of_macros(&self, ran: &[Slot]) -> Option<String> {
        self.constant_among(ran).or_else(|| ran.get(self.author(ran)).map(Slot::to_string))
    }

    /// Whether a macro clears the screen and draws.
    pub(super) fn is_page(&self, slot: Slot) -> bool {
        self.drawing.contains(&slot) && self.clears_screen(slot)
    }

    pub(super) fn clears_screen(&self, slot: Slot) -> bool {
        self.clearing.contains(&slot)
    }

    /// The name of the macro that drew the screen, or else of the nearest macro before it that has one.
    pub(super) fn constant_among(&self, ran: &[Slot]) -> Option<String> {
        ran.get(..=self.author(ran))?.iter().rev().find_map(|&slot| self.names.of(slot)).map(str::to_owned)
    }

    /// The index of the macro that counts as having drawn the screen. That is the first one that draws, since a
    /// key's macro often only calls a page, and a page calls helpers.
    fn author(&self, ran: &[Slot]) -> usize {
        ran.iter().position(|slot| self.drawing.contains(slot)).unwrap_or(0)
    }
}

/// Gives out names for files: `alarm-page`, then `alarm-page-2`, and so on.
#[derive(Default)]
pub(super) struct Stems {
    taken: HashSet<String>,
    counts: HashMap<String, usize>,
}

impl Stems {
    pub(super) fn next(&mut self, name: &str) -> String {
        let name: String = name.to_lowercase().chars().take(MAX_STEM).collect();
        let words: Vec<_> =
            name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
        let base = if words.is_empty() { "screen".to_owned() } else { words.join("-") };
        let count = self.counts.entry(base.clone()).or_default();
        loop {
            *count += 1;
            let stem = if *count == 1 && !is_dos_device(&base) { base.clone() } else { format!("{base}-{count}") };
            if self.taken.insert(stem.clone()) {
                return stem;
            }
        }
    }
}

/// On Windows `com1.png` would be the serial port.
pub(crate) fn is_dos_device(stem: &str) -> bool {
    let stem = stem.to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stems_are_plain_and_never_repeat() {
        let mut stems = Stems::default();
        assert_eq!(
            ["ALARM_PAGE", "macro 2", "macro", "Macro", "COM1", "../ä<b>", "ü"].map(|name| stems.next(name)),
            ["alarm_page", "macro-2", "macro", "macro-3", "com1-1", "b", "screen"]
        );
    }
}
