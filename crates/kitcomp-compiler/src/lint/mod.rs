//! Warnings that come from following the macros as a unit would.
//!
//! A host may call any macro at any time, so each is also followed from a state in which nothing
//! is known. Where the state is unknown, nothing is said.

mod calls;
mod flow;
mod inspector;
mod references;
mod state;

use kitcomp_device::{Command, Decoded, Op};
use kitcomp_eeprom::{Content, Program, Slot};
use kitcomp_syntax::{Line, Span};
use rustc_hash::FxHashMap;

pub(crate) use self::state::steers;
use crate::findings::Findings;
use crate::{Location, Sources};

/// A macro's statements.
pub(crate) struct Listing {
    pub(crate) slot: Slot,
    /// Where the macro is among the program's items.
    pub(crate) item: usize,
    pub(crate) steps: Vec<Step>,
}

pub(crate) enum Step {
    Command {
        /// Within the macro's bytes.
        bytes: Span,
        location: Location,
    },
    /// A faulty line, or raw bytes, after which the unit could be in any state.
    Unknown,
}

/// A command, and the statement that it came from.
#[derive(Clone, Copy)]
struct Site<'a> {
    command: Command<'a>,
    location: Location,
}

/// What the checks look at.
struct Subject<'a> {
    program: &'a Program,
    listings: &'a [Listing],
    by_slot: FxHashMap<Slot, usize>,
    /// Also true of a slot whose definition was faulty.
    is_defined: &'a dyn Fn(Slot) -> bool,
    sources: &'a Sources,
}

pub(crate) fn check(
    program: &Program,
    listings: &[Listing],
    is_defined: &dyn Fn(Slot) -> bool,
    sources: &Sources,
    findings: &mut Findings,
) {
    let by_slot = listings.iter().enumerate().map(|(index, listing)| (listing.slot, index)).collect();
    let subject = Subject { program, listings, by_slot, is_defined, sources };
    let survey = references::check(&subject, findings);
    calls::check(&subject, &survey.calls, findings);
    flow::check(&subject, &survey, findings);
}

impl<'a> Subject<'a> {
    /// A macro's commands, with `None` for each unknown step.
    fn sites(&self, listing: usize) -> impl Iterator<Item = Option<Site<'a>>> + use<'a> {
        let (model, listing) = (self.program.model, &self.listings[listing]);
        let all = match &self.program.items[listing.item].content {
            Content::Macro(bytes) => &bytes[..],
            _ => &[],
        };
        listing.steps.iter().map(move |step| {
            let &Step::Command { bytes, location } = step else {
                return None;
            };
            // Only an own character needs its length told: it is all that follows the code.
            let glyph_len = bytes.range().len().saturating_sub(usize::from(model.family.uses_escape()) + b"E1".len());
            match model.decode(&all[bytes.range()], glyph_len)? {
                (Decoded::Command(command), _) => Some(Site { command, location }),
                _ => None,
            }
        })
    }

    /// The listing that a command calls at once.
    fn callee(&self, command: &Command) -> Option<usize> {
        let Op::Call(kind) = command.spec.op else {
            return None;
        };
        self.by_slot.get(&Slot::Macro(kind, command.args[0])).copied()
    }

    /// Where a command's parameter is written; past the last one, where its tail is. Warnings are
    /// rare, so parsing the line again is cheaper than keeping every span.
    fn operand(&self, site: &Site, index: usize) -> Location {
        let Location { file, span } = site.location;
        let line = Line::parse(&self.sources[file].text, span, self.program.model.family);
        let operand = line.operands.get(index).map_or(span, |operand| operand.span);
        Location { file, span: if index < site.command.args.len() { operand } else { operand.to(span) } }
    }

    fn tail(&self, site: &Site) -> Location {
        self.operand(site, site.command.args.len())
    }
}
