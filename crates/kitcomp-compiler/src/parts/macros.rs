//! The macro that commands are added to, and which statement made each byte.

use std::mem::take;

use kitcomp_device::CommandSpec;
use kitcomp_eeprom::{Content, Slot};
use kitcomp_syntax::Span;
use rustc_hash::FxHashMap;

use super::code_tables::CodeTables;
use super::evaluated::Hole;
use super::slots::Slots;
use crate::annotations::TypedCharacter;
use crate::lint::{Listing, Step};
use crate::report::Report;
use crate::source_map::StatementEnd;
use crate::{Code, Location};

/// What a command or a `Bytes:` line was compiled to.
pub(crate) struct Compiled {
    /// `None` for a `Bytes:` line.
    pub(crate) spec: Option<&'static CommandSpec>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) location: Location,
    /// The characters beyond ASCII that its texts were written as.
    pub(crate) typed: Vec<TypedCharacter>,
    /// Where a host's values stand in `bytes`, from first to last.
    pub(crate) holes: Vec<Hole>,
    /// The code tables as they were at this line. They are kept only if there are holes.
    pub(crate) tables: Option<CodeTables>,
}

#[derive(Default)]
pub(crate) struct MacroBuilder {
    heading: OpenHeading,
    /// The bytes, steps and statements of the open macro.
    bytes: Vec<u8>,
    steps: Vec<Step>,
    statements: Vec<StatementEnd>,
    /// The same for the macros that are complete.
    listings: Vec<Listing>,
    origins: FxHashMap<Slot, Vec<StatementEnd>>,
}

#[derive(Default, PartialEq)]
enum OpenHeading {
    #[default]
    Missing,
    /// Commands are checked and dropped.
    Faulty,
    /// Commands are kept only for the checks.
    Template,
    /// With the macro's place among the program's items.
    Valid(Slot, usize),
}

impl MacroBuilder {
    /// Ends the open macro and starts one, which is kept only if it has a slot.
    pub(crate) fn start(&mut self, slots: &mut Slots, slot: Option<Slot>) {
        self.close(slots);
        // An eDIP's image keeps the order of the headings.
        self.heading = slot.map_or(OpenHeading::Faulty, |slot| {
            OpenHeading::Valid(slot, slots.store(slot, Content::Macro(Vec::new())))
        });
    }

    /// Ends the open macro and starts none.
    pub(crate) fn end(&mut self, slots: &mut Slots) {
        self.close(slots);
        self.heading = OpenHeading::Missing;
    }

    /// Ends the open macro, and collects the commands of a template for the checks.
    pub(crate) fn start_template_check(&mut self, slots: &mut Slots) {
        self.close(slots);
        self.heading = OpenHeading::Template;
    }

    pub(crate) fn is_kept(&self) -> bool {
        matches!(self.heading, OpenHeading::Valid(..) | OpenHeading::Template)
    }

    /// Reports a statement that stands outside any macro. Of several in a row, only the first is reported.
    pub(crate) fn expect_open(&mut self, report: &mut Report, location: Location) {
        if self.heading == OpenHeading::Missing {
            let help = "put a heading above it; `Macro: 0` runs at power-on";
            report.add(Code::Misplaced.at(location, "this stands outside any macro").help(help));
            self.heading = OpenHeading::Faulty;
        }
    }

    pub(crate) fn add(&mut self, spec: Option<&'static CommandSpec>, bytes: &[u8], location: Location) {
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        self.steps.extend(spec.map(|spec| Step::Command { spec, bytes: Span::new(start, self.bytes.len()), location }));
        self.statements.push(StatementEnd { end: self.bytes.len() as u32, location });
    }

    /// Marks a line whose effect is unknown, so that the checks assume nothing after it. The line may have been meant
    /// as a heading, so the commands after it are not reported as outside any macro.
    pub(crate) fn add_unknown(&mut self) {
        self.steps.push(Step::Unknown);
        if self.heading == OpenHeading::Missing {
            self.heading = OpenHeading::Faulty;
        }
    }

    /// Each macro's steps for the checks, and the origins of its bytes.
    pub(crate) fn finish(mut self, slots: &mut Slots) -> (Vec<Listing>, FxHashMap<Slot, Vec<StatementEnd>>) {
        self.close(slots);
        (self.listings, self.origins)
    }

    fn close(&mut self, slots: &mut Slots) {
        let (bytes, steps, statements) = (take(&mut self.bytes), take(&mut self.steps), take(&mut self.statements));
        match self.heading {
            OpenHeading::Valid(slot, item) => {
                slots.replace(item, Content::Macro(bytes.clone()));
                self.listings.push(Listing { slot: Some(slot), bytes, steps });
                self.origins.insert(slot, statements);
            }
            OpenHeading::Template => self.listings.push(Listing { slot: None, bytes, steps }),
            OpenHeading::Missing | OpenHeading::Faulty => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use kitcomp_device::{MacroKind, Model};

    use super::*;

    #[test]
    fn only_what_stands_under_a_sound_heading_is_kept() {
        let (mut macros, mut slots, mut report) =
            (MacroBuilder::default(), Slots::new(Model::DEFAULT), Report::default());
        let slot = Slot::Macro(MacroKind::Normal, 7);
        macros.expect_open(&mut report, Location::start());
        for (heading, text) in [(Some(slot), b"ab"), (None, b"cd")] {
            macros.start(&mut slots, heading);
            macros.add(None, text, Location::start());
            macros.add(None, b"!", Location::start());
        }
        let (listings, origins) = macros.finish(&mut slots);
        assert_eq!(report.said(), ["E013 this stands outside any macro"]);
        assert_eq!((listings.len(), slots.program().get(slot)), (1, Some(&Content::Macro(b"ab!".into()))));
        assert_eq!(origins[&slot].iter().map(|origin| origin.end).collect::<Vec<_>>(), [2, 3]);
    }
}
