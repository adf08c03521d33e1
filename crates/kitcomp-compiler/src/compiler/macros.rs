//! Macro headings, and the macro that commands are added to.

use kitcomp_device::{ESC, Family, MacroKind};
use kitcomp_eeprom::{Content, Item, Slot};
use kitcomp_syntax::{Directive, Expr, Line};

use super::{Compiler, Frame};
use crate::lint::{Listing, Step};
use crate::{Code, Location, Symbol};

#[derive(Default)]
pub(super) struct OpenMacro {
    /// Its place among the program's items. `None` under a faulty heading, where commands are
    /// checked and dropped.
    item: Option<usize>,
    pub(super) bytes: Vec<u8>,
    pub(super) steps: Vec<Step>,
}

impl Compiler<'_> {
    pub(super) fn heading(&mut self, frame: &Frame, line: &Line, directive: Directive, kind: MacroKind) {
        self.close_macro();
        if directive != Directive::Macro(kind) {
            let message = format!("`{}` is taken as `{}`", frame.text(line.head_span), kind.heading());
            self.report(Code::Misspelling.at(frame.at(line.head_span), message).suggest(Some(kind.heading())));
        }
        let slot = self.heading_slot(frame, line, directive, kind);
        self.gaps.macros |= slot.is_none();
        let item = slot.filter(|&slot| self.claim(slot, frame.at(line.span))).map(|slot| {
            // An eDIP's image keeps the order of the headings.
            self.program.items.push(Item { slot, content: Content::Macro(Vec::new()) });
            self.program.items.len() - 1
        });
        self.open_macro = Some(OpenMacro { item, ..OpenMacro::default() });
    }

    fn heading_slot(&mut self, frame: &Frame, line: &Line, directive: Directive, kind: MacroKind) -> Option<Slot> {
        let model = self.model();
        let stored_as =
            if kind == MacroKind::PowerOn && model.family != Family::Edip { MacroKind::Normal } else { kind };
        if !model.has_macros(stored_as) {
            let reason = if model.eeprom.is_none() { "has no EEPROM, and so" } else { "has" };
            let message = format!("the {model} {reason} no {}s", kind.name());
            return self.fail(
                Code::NotOnModel
                    .at(frame.at(line.head_span), message)
                    .help("check the model line, or make it a plain `Macro:`"),
            );
        }
        let wanted = usize::from(kind.is_numbered());
        match self.operands(frame, line, directive, wanted..=wanted)? {
            [number] => {
                Some(Slot::Macro(stored_as, self.number_within(frame, number, "the macro's number", 0..=255)? as u8))
            }
            _ => Some(Slot::Macro(stored_as, 0)),
        }
    }

    /// Takes a slot for the statement at `location`, unless it is taken.
    pub(super) fn claim(&mut self, slot: Slot, location: Location) -> bool {
        self.record(location, true, || (Symbol::Slot(slot), None));
        if let Some(&first) = self.definitions.get(&slot) {
            let message = format!("{slot} is defined a second time");
            self.report(
                Code::DefinedTwice
                    .at(location, message)
                    .related(first, "the first definition")
                    .help("remove one, or give it another number"),
            );
            return false;
        }
        self.definitions.insert(slot, location);
        true
    }

    pub(super) fn close_macro(&mut self) {
        if let Some(OpenMacro { item: Some(item), bytes, steps }) = self.open_macro.take() {
            let Item { slot, content } = &mut self.program.items[item];
            *content = Content::Macro(bytes);
            self.listings.push(Listing { slot: *slot, item, steps });
        }
    }

    /// The open macro. Of a run of commands outside any, only the first is reported.
    pub(super) fn current_macro(&mut self, location: Location) -> &mut OpenMacro {
        if self.open_macro.is_none() {
            let help = "put a heading above it; `Macro: 0` runs at power-on";
            self.report(Code::Misplaced.at(location, "this stands outside any macro").help(help));
        }
        self.open_macro.get_or_insert_default()
    }

    /// Marks that something unknown happens here, so that the checks assume nothing after it.
    pub(super) fn lose_track_of_macro(&mut self) {
        self.open_macro.get_or_insert_default().steps.push(Step::Unknown);
    }

    pub(super) fn raw_bytes(&mut self, frame: &Frame, line: &Line, data: &[Expr]) -> Option<()> {
        let bytes = self.bytes(frame, data)?;
        self.charge(frame.at(line.span), bytes.len())?;
        let only_text = self.model().family.uses_escape() && !bytes.contains(&ESC);
        self.current_macro(frame.at(line.head_span)).bytes.extend(bytes);
        if !only_text {
            self.lose_track_of_macro();
        }
        Some(())
    }
}
