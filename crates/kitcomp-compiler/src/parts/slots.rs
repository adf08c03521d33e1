//! The program's items: where each is defined, and what it is called.

use std::collections::BTreeMap;

use kitcomp_device::Model;
use kitcomp_eeprom::{Content, Item, Program, Slot};
use rustc_hash::FxHashMap;

use super::locator::fold;
use crate::report::Report;
use crate::{Code, Location, Symbol};

/// What a line or file that could not be read may have defined. Nothing of these kinds is reported
/// as undefined, since that might only follow from the first fault.
#[derive(Clone, Copy, Default)]
pub(crate) struct PossiblyLost {
    pub(crate) macros: bool,
    pub(crate) fonts: bool,
    pub(crate) pictures: bool,
    pub(crate) templates: bool,
}

impl PossiblyLost {
    pub(crate) const ALL: Self = Self { macros: true, fonts: true, pictures: true, templates: true };
}

#[derive(Clone)]
pub(crate) struct Slots {
    pub(crate) possibly_lost: PossiblyLost,
    program: Program,
    /// Where each slot is defined, even if its content was faulty.
    definitions: FxHashMap<Slot, Location>,
    /// The constant that numbers each slot in its definition, and the first constant that does so in a command.
    defined_as: BTreeMap<Slot, String>,
    mentioned_as: BTreeMap<Slot, String>,
    bar_names: BTreeMap<u8, String>,
}

impl Slots {
    pub(crate) fn new(model: &'static Model) -> Self {
        Self {
            possibly_lost: PossiblyLost::default(),
            program: Program::empty(model),
            definitions: FxHashMap::default(),
            defined_as: BTreeMap::new(),
            mentioned_as: BTreeMap::new(),
            bar_names: BTreeMap::new(),
        }
    }

    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    pub(crate) fn set_title(&mut self, title: Vec<u8>) {
        self.program.title = title;
    }

    /// Takes a slot for the statement at `location`, unless it is taken.
    pub(crate) fn claim(&mut self, report: &mut Report, slot: Slot, name: Option<&str>, location: Location) -> bool {
        report.record(location, true, || (Symbol::Slot(slot), None));
        if let Some(&first) = self.definitions.get(&slot) {
            let called = |name: Option<&str>| name.map(|name| format!(" ({name})")).unwrap_or_default();
            let first_name = self.defined_as.get(&slot).map(String::as_str).filter(|&first| Some(first) != name);
            report.add(
                Code::DefinedTwice
                    .at(location, format!("{slot}{} is defined a second time", called(name)))
                    .related(first, format!("the first definition{}", called(first_name)))
                    .help("remove one, or give it another number"),
            );
            return false;
        }
        self.definitions.insert(slot, location);
        self.defined_as.extend(name.map(|name| (slot, name.to_owned())));
        true
    }

    /// Adds an item after all others, and gives its place among them.
    pub(crate) fn store(&mut self, slot: Slot, content: Content) -> usize {
        self.program.items.push(Item { slot, content });
        self.program.items.len() - 1
    }

    pub(crate) fn replace(&mut self, item: usize, content: Content) {
        self.program.items[item].content = content;
    }

    /// Notes that a command gives a slot's number by a constant.
    pub(crate) fn mention(&mut self, slot: Slot, name: &str) {
        if self.mentioned_as.get(&slot).is_none_or(|known| is_sum(known) && !is_sum(name)) {
            self.mentioned_as.insert(slot, name.to_owned());
        }
    }

    /// Notes that a command gives a bar's number by a constant.
    pub(crate) fn mention_bar(&mut self, number: u8, name: &str) {
        self.bar_names.entry(number).or_insert_with(|| name.to_owned());
    }

    /// Whether a slot is defined. That includes a faulty definition, and one that an unreadable line or file may have
    /// held.
    pub(crate) fn is_defined(&self, slot: Slot) -> bool {
        let may_be_lost = match slot {
            Slot::Macro(..) => self.possibly_lost.macros,
            Slot::Font(_) => self.possibly_lost.fonts,
            Slot::Picture(_) => self.possibly_lost.pictures,
        };
        may_be_lost || self.definitions.contains_key(&slot)
    }

    /// A single constant counts before a sum, and then the name in a slot's definition before one in a command.
    pub(crate) fn names(&self) -> BTreeMap<Slot, String> {
        let names_of = |sums: bool| {
            let all = self.mentioned_as.iter().chain(&self.defined_as).filter(|(_, name)| is_sum(name) == sums);
            without_counters(all.map(|(&slot, name)| (slot, name.clone())).collect(), |slot| slot.kind())
        };
        names_of(true).into_iter().chain(names_of(false)).collect()
    }

    pub(crate) fn bar_names(&self) -> BTreeMap<u8, String> {
        without_counters(self.bar_names.clone(), |_| "bar")
    }

    pub(crate) fn definitions(&self) -> &FxHashMap<Slot, Location> {
        &self.definitions
    }
}

fn is_sum(name: &str) -> bool {
    name.contains('+')
}

/// If one constant numbers several things of a kind, as a counter does, none of them gets its name.
fn without_counters<T: Ord>(mut names: BTreeMap<T, String>, kind: impl Fn(&T) -> &'static str) -> BTreeMap<T, String> {
    let mut uses = FxHashMap::<_, usize>::default();
    for (thing, name) in &names {
        *uses.entry((kind(thing), fold(name))).or_default() += 1;
    }
    names.retain(|thing, name| uses[&(kind(thing), fold(name))] == 1);
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slot_is_claimed_once() {
        let (mut slots, mut report) = (Slots::new(Model::DEFAULT), Report::default());
        let claims =
            ["LOGO", "ICON"].map(|name| slots.claim(&mut report, Slot::Picture(1), Some(name), Location::start()));
        assert_eq!(claims, [true, false]);
        assert_eq!(report.said(), ["E014 picture 1 (ICON) is defined a second time"]);
        assert!(slots.is_defined(Slot::Picture(1)) && !slots.is_defined(Slot::Font(1)));
    }

    #[test]
    fn a_definition_names_a_slot_before_a_command_does_and_a_counter_names_none() {
        let mut slots = Slots::new(Model::DEFAULT);
        slots.mention(Slot::Font(1), "SMALL");
        slots.mention(Slot::Font(6), "ANY");
        for (slot, name) in [(Slot::Font(6), "BIG"), (Slot::Picture(1), "N"), (Slot::Picture(2), "n")] {
            slots.claim(&mut Report::default(), slot, Some(name), Location::start());
        }
        assert_eq!(slots.names(), [(Slot::Font(1), "SMALL".into()), (Slot::Font(6), "BIG".into())].into());
    }
}
