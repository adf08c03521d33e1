//! What the checks look at.

use kitcomp_bitmap::Font;
use kitcomp_device::{Command, CommandSpec, Family, Model, Op};
use kitcomp_eeprom::{Content, Program, Slot};
use kitcomp_syntax::{Line, Span};
use rustc_hash::FxHashMap;

use crate::annotations::Annotations;
use crate::{Location, Sources};

/// No command takes a higher font number without a warning.
pub(crate) const LAST_FONT: u8 = 16;

/// The statements of a macro, or those of a template with its defaults.
pub(crate) struct Listing {
    /// A template has none, so only a host can run it.
    pub(crate) slot: Option<Slot>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) steps: Vec<Step>,
}

pub(crate) enum Step {
    Command {
        spec: &'static CommandSpec,
        /// Within the macro's bytes.
        bytes: Span,
        location: Location,
    },
    /// A faulty line, or raw bytes, after which the unit could be in any state.
    Unknown,
}

/// A command, and the statement that it came from.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) command: Command<'a>,
    pub(super) location: Location,
}

/// A program's macros, each known by its place among the listings.
pub(super) struct Macros<'a> {
    pub(super) program: &'a Program,
    pub(super) listings: &'a [Listing],
    by_slot: FxHashMap<Slot, usize>,
    /// Also true of a slot whose definition had an error, so that no warning follows from that.
    pub(super) is_defined: &'a dyn Fn(Slot) -> bool,
}

impl<'a> Macros<'a> {
    pub(super) fn new(program: &'a Program, listings: &'a [Listing], is_defined: &'a dyn Fn(Slot) -> bool) -> Self {
        let by_slot = listings.iter().enumerate().filter_map(|(index, listing)| Some((listing.slot?, index))).collect();
        Self { program, listings, by_slot, is_defined }
    }

    /// A macro's commands, with `None` for each unknown step.
    pub(super) fn sites(&self, listing: usize) -> impl Iterator<Item = Option<Site<'a>>> + use<'a> {
        let (model, listing) = (self.program.model, &self.listings[listing]);
        listing.steps.iter().map(move |step| {
            let &Step::Command { spec, bytes, location } = step else {
                return None;
            };
            Some(Site { command: Command::from_encoded(model, spec, &listing.bytes[bytes.range()])?, location })
        })
    }

    /// The listing that a command calls at once.
    pub(super) fn callee(&self, command: &Command) -> Option<usize> {
        let Op::Call(kind) = command.spec.op else {
            return None;
        };
        self.by_slot.get(&Slot::Macro(kind, command.args[0])).copied()
    }

    /// Whether a command runs a menu's choice, or a macro whose heading may have been faulty.
    pub(super) fn calls_the_unknown(&self, command: &Command) -> bool {
        match command.spec.op {
            Op::Call(kind) => self.callee(command).is_none() && (self.is_defined)(Slot::Macro(kind, command.args[0])),
            op => matches!(op, Op::MenuCall),
        }
    }

    /// The listings that the unit runs when it starts.
    pub(super) fn start_ups(&self) -> impl Iterator<Item = usize> {
        let power_on = Slot::Macro(self.program.model.power_on_macro(), 0);
        let starts = move |slot: Slot| slot == power_on || slot.number().is_none();
        (0..self.listings.len()).filter(move |&listing| self.listings[listing].slot.is_some_and(starts))
    }
}

/// The macros, with what a message about them needs.
pub(super) struct Subject<'a> {
    pub(super) macros: &'a Macros<'a>,
    pub(super) model: &'static Model,
    pub(super) annotations: &'a Annotations,
    sources: &'a Sources,
}

impl<'a> Subject<'a> {
    pub(super) fn new(macros: &'a Macros<'a>, sources: &'a Sources, annotations: &'a Annotations) -> Self {
        Self { macros, model: macros.program.model, annotations, sources }
    }

    pub(super) fn is_defined(&self, slot: Slot) -> bool {
        (self.macros.is_defined)(slot)
    }

    /// The font of a number, unless the source's definition of it was faulty.
    pub(super) fn font(&self, number: u8) -> Option<&'a Font> {
        match self.macros.program.get(Slot::Font(number)) {
            Some(Content::Font(font)) => Some(font),
            _ => self.model.rom_font(number).filter(|_| !self.is_defined(Slot::Font(number))),
        }
    }

    /// Every font that the unit will have.
    pub(super) fn fonts(&self) -> impl Iterator<Item = (u8, &'a Font)> {
        (0..=LAST_FONT).filter_map(|number| Some((number, self.font(number)?)))
    }

    /// Such as `macro 30 (ALARM_PAGE)`.
    pub(super) fn name(&self, slot: Slot) -> String {
        self.annotations.names.describe(slot)
    }

    pub(super) fn name_of_listing(&self, listing: usize) -> String {
        self.macros.listings[listing].slot.map_or("the template".to_owned(), |slot| self.name(slot))
    }

    /// The command that does `op`, as a message quotes it.
    pub(super) fn spelling(&self, op: Op) -> String {
        self.model.command_for(op).map(|spec| format!("`#{}`", spec.letters)).unwrap_or_default()
    }

    /// Where a command's parameter is written. An index past the last parameter means the text or data.
    pub(super) fn operand(&self, site: &Site, index: usize) -> Location {
        let Location { file, span } = site.location;
        let line = Line::parse(&self.sources[file].text, span, self.model.family);
        let operand = line.operands.get(index).map_or(span, |operand| operand.span);
        Location { file, span: if index < site.command.args.len() { operand } else { operand.to(span) } }
    }

    pub(super) fn tail(&self, site: &Site) -> Location {
        self.operand(site, site.command.args.len())
    }

    /// Part of a command's text in quotes, with the characters that were typed for its codes.
    pub(super) fn quote(&self, site: &Site, text: &[u8]) -> String {
        let (family, typed) = (self.model.family, self.annotations.typed(site.location));
        let as_typed = |code| typed.iter().find(|typed| typed.code == code).map(|typed| typed.character);
        Family::quote_with(text, |code| as_typed(code).or_else(|| family.decode_char(code)))
    }

    pub(super) fn text_at(&self, Location { file, span }: Location) -> &'a str {
        span.of(&self.sources[file].text)
    }
}
