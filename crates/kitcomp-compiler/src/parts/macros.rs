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
    open: Option<OpenMacro>,
    listings: Vec<Listing>,
    origins: FxHashMap<Slot, Vec<Origin>>,
}

#[derive(Default)]
struct OpenMacro {
    /// Its slot and its place among the program's items. `None` under a faulty heading, where
    /// commands are checked and dropped.
    item: Option<(Slot, usize)>,
    bytes: Vec<u8>,
    steps: Vec<Step>,
    origins: Vec<Origin>,
}

impl Macros {
    /// Ends the open macro and starts one, which is kept only if it has a slot.
    pub(crate) fn start(&mut self, slots: &mut Slots, slot: Option<Slot>) {
        self.close(slots);
        // An eDIP's image keeps the order of the headings.
        let item = slot.map(|slot| (slot, slots.store(slot, Content::Macro(Vec::new()))));
        self.open = Some(OpenMacro { item, ..OpenMacro::default() });
    }

    /// Of a run of statements outside any macro, only the first is reported.
    pub(crate) fn expect_open(&mut self, report: &mut Report, location: Location) {
        if self.open.is_none() {
            let help = "put a heading above it; `Macro: 0` runs at power-on";
            report.add(Code::Misplaced.at(location, "this stands outside any macro").help(help));
            self.open = Some(OpenMacro::default());
        }
    }

    /// Gives how many bytes the command takes.
    pub(crate) fn add_command(&mut self, command: &Command, location: Location) -> usize {
        let open = self.open.get_or_insert_default();
        let start = open.bytes.len();
        command.encode(&mut open.bytes);
        open.steps.push(Step::Command { bytes: Span::new(start, open.bytes.len()), location });
        open.made_by(location);
        open.bytes.len() - start
    }

    pub(crate) fn add_bytes(&mut self, bytes: &[u8], location: Location) {
        let open = self.open.get_or_insert_default();
        open.bytes.extend(bytes);
        open.made_by(location);
    }

    /// Marks that something unknown happens here, so that the checks assume nothing after it.
    pub(crate) fn lose_track(&mut self) {
        self.open.get_or_insert_default().steps.push(Step::Unknown);
    }

    /// Each macro's steps for the checks, and the origins of its bytes.
    pub(crate) fn finish(mut self, slots: &mut Slots) -> (Vec<Listing>, FxHashMap<Slot, Vec<Origin>>) {
        self.close(slots);
        (self.listings, self.origins)
    }

    fn close(&mut self, slots: &mut Slots) {
        if let Some(OpenMacro { item: Some((slot, item)), bytes, steps, origins }) = self.open.take() {
            slots.replace(item, Content::Macro(bytes));
            self.listings.push(Listing { slot, item, steps });
            self.origins.insert(slot, origins);
        }
    }
}

impl OpenMacro {
    fn made_by(&mut self, location: Location) {
        self.origins.push(Origin { end: self.bytes.len() as u32, location });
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
