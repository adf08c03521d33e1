//! The macro that commands are added to, and which statement made each byte.

use kitcomp_device::Command;
use kitcomp_eeprom::{Content, Slot};
use kitcomp_syntax::Span;
use rustc_hash::FxHashMap;

use super::slots::Slots;
use crate::lint::{Listing, Step};
use crate::report::Report;
use crate::source_map::Origin;
use crate::{Code, Location};

#[derive(Default)]
pub(crate) struct Macros {
    heading: Heading,
    /// Of the open macro.
    bytes: Vec<u8>,
    steps: Vec<Step>,
    statements: Vec<Origin>,
    /// Of those that are closed.
    listings: Vec<Listing>,
    origins: FxHashMap<Slot, Vec<Origin>>,
}

#[derive(Default, PartialEq)]
enum Heading {
    #[default]
    Missing,
    /// Commands are checked and dropped.
    Faulty,
    /// With the macro's place among the program's items.
    Sound(Slot, usize),
}

impl Macros {
    /// Ends the open macro and starts one, which is kept only if it has a slot.
    pub(crate) fn start(&mut self, slots: &mut Slots, slot: Option<Slot>) {
        self.close(slots);
        // An eDIP's image keeps the order of the headings.
        self.heading =
            slot.map_or(Heading::Faulty, |slot| Heading::Sound(slot, slots.store(slot, Content::Macro(Vec::new()))));
    }

    pub(crate) fn is_kept(&self) -> bool {
        matches!(self.heading, Heading::Sound(..))
    }

    /// Of a run of statements outside any macro, only the first is reported.
    pub(crate) fn expect_open(&mut self, report: &mut Report, location: Location) {
        if self.heading == Heading::Missing {
            let help = "put a heading above it; `Macro: 0` runs at power-on";
            report.add(Code::Misplaced.at(location, "this stands outside any macro").help(help));
            self.heading = Heading::Faulty;
        }
    }

    /// Gives how many bytes the command takes.
    pub(crate) fn add_command(&mut self, command: &Command, location: Location) -> usize {
        let start = self.bytes.len();
        command.encode(&mut self.bytes);
        self.steps.push(Step::Command { spec: command.spec, bytes: Span::new(start, self.bytes.len()), location });
        self.note_origin(location);
        self.bytes.len() - start
    }

    pub(crate) fn add_bytes(&mut self, bytes: &[u8], location: Location) {
        self.bytes.extend(bytes);
        self.note_origin(location);
    }

    /// Marks that something unknown happens here, so that the checks assume nothing after it. It may
    /// have been a heading.
    pub(crate) fn lose_track(&mut self) {
        self.steps.push(Step::Unknown);
        if self.heading == Heading::Missing {
            self.heading = Heading::Faulty;
        }
    }

    /// Each macro's steps for the checks, and the origins of its bytes.
    pub(crate) fn finish(mut self, slots: &mut Slots) -> (Vec<Listing>, FxHashMap<Slot, Vec<Origin>>) {
        self.close(slots);
        (self.listings, self.origins)
    }

    fn note_origin(&mut self, location: Location) {
        self.statements.push(Origin { end: self.bytes.len() as u32, location });
    }

    fn close(&mut self, slots: &mut Slots) {
        let (bytes, steps, statements) = (self.bytes.drain(..), self.steps.drain(..), self.statements.drain(..));
        if let Heading::Sound(slot, item) = self.heading {
            let bytes: Vec<_> = bytes.collect();
            slots.replace(item, Content::Macro(bytes.clone()));
            self.listings.push(Listing { slot: Some(slot), bytes, steps: steps.collect() });
            self.origins.insert(slot, statements.collect());
        }
    }
}

#[cfg(test)]
mod tests {
    use kitcomp_device::{MacroKind, Model};

    use super::*;

    #[test]
    fn only_what_stands_under_a_sound_heading_is_kept() {
        let (mut macros, mut slots, mut report) = (Macros::default(), Slots::new(Model::DEFAULT), Report::default());
        let slot = Slot::Macro(MacroKind::Normal, 7);
        macros.expect_open(&mut report, Location::start());
        for (heading, text) in [(Some(slot), b"ab"), (None, b"cd")] {
            macros.start(&mut slots, heading);
            macros.add_bytes(text, Location::start());
            macros.add_bytes(b"!", Location::start());
        }
        let (listings, origins) = macros.finish(&mut slots);
        assert_eq!(report.said(), ["E013 this stands outside any macro"]);
        assert_eq!((listings.len(), slots.program().get(slot)), (1, Some(&Content::Macro(b"ab!".into()))));
        assert_eq!(origins[&slot].iter().map(|origin| origin.end).collect::<Vec<_>>(), [2, 3]);
    }
}
