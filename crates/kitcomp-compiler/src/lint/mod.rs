//! Warnings that come from following the macros as a unit would.
//!
//! A host may call any macro at any time, so each is also followed from a state in which nothing
//! is known. Where the state is unknown, nothing is said.

mod calls;
mod extents;
mod flow;
mod frames;
mod glyphs;
mod inspector;
mod labels;
mod references;
mod scripts;
mod state;
mod subject;
mod survey;
#[cfg(test)]
mod tests;
mod texts;
mod touch_areas;

use kitcomp_eeprom::{Program, Slot};
use rustc_hash::FxHashSet;

use self::flow::HostCalls;
pub(crate) use self::state::steers;
pub(crate) use self::subject::{LAST_FONT, Listing, Step};
use self::subject::{Macros, Subject};
use self::survey::Survey;
use crate::annotations::Annotations;
use crate::findings::Findings;
use crate::{Code, Location, Sources};

/// `is_defined` is also true of a slot whose definition was faulty.
pub(crate) fn inspect(
    program: &Program,
    listings: &[Listing],
    is_defined: &dyn Fn(Slot) -> bool,
    sources: &Sources,
    annotations: &Annotations,
    findings: &mut Findings,
) {
    let macros = Macros::new(program, listings, is_defined);
    let subject = Subject::new(&macros, sources, annotations);
    let survey = Survey::of(&macros);
    references::check(&subject, &survey, findings);
    calls::check(&subject, &survey.calls, findings);
    let in_touch_areas = touch_areas::check(&subject, &survey, findings);
    let in_states = flow::follow(&macros, &survey, HostCalls::All, |site, state| {
        inspector::check(&subject, &survey, site, state).into_iter().for_each(|diagnostic| findings.add(diagnostic));
    });
    if let Some(location) = in_states.or(in_touch_areas) {
        let message = "the macros call one another in too many ways to follow them all, so warnings may be missing";
        findings.add(Code::CallDepth.at(location, message).help("make fewer calls, or shorter chains of them"));
    }
}

/// A text, and one font that it is drawn in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Printing {
    /// The statement.
    pub(crate) location: Location,
    /// The codes that are drawn.
    pub(crate) text: Vec<u8>,
    /// `None` is not known.
    pub(crate) font: Option<u8>,
}

/// Each text with each font that it is drawn in. A host is taken to call only the macros that the unit
/// does not run by itself.
pub(crate) fn printings(program: &Program, listings: &[Listing]) -> Vec<Printing> {
    let is_defined = |slot| program.get(slot).is_some();
    let macros = Macros::new(program, listings, &is_defined);
    let (mut printings, mut seen) = (Vec::new(), FxHashSet::default());
    flow::follow(&macros, &Survey::of(&macros), HostCalls::TheRest, |site, state| {
        for text in texts::of(&site.command) {
            let printing = Printing { location: site.location, text: text.codes, font: state.font(text.element) };
            if seen.insert(printing.clone()) {
                printings.push(printing);
            }
        }
    });
    printings
}
