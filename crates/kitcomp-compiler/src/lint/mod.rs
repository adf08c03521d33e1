//! Warnings that come from following the macros as a unit would.
//!
//! A host may call any macro at any time, so each is also followed from a state in which nothing
//! is known. Where the state is unknown, nothing is said.

mod calls;
mod extents;
mod flow;
mod glyphs;
mod inspector;
mod labels;
mod references;
mod state;
mod subject;
mod survey;
#[cfg(test)]
mod tests;
mod texts;
mod touch_areas;

use kitcomp_eeprom::{Program, Slot};
use rustc_hash::FxHashSet;

use self::flow::Flow;
use self::inspector::Inspector;
pub(crate) use self::state::steers;
pub(crate) use self::subject::{Listing, Step};
use self::subject::{Macros, Subject};
use self::survey::Survey;
use self::touch_areas::TouchAreas;
use crate::findings::Findings;
use crate::wording::Wording;
use crate::{Location, Sources};

/// `is_defined` is also true of a slot whose definition was faulty.
pub(crate) fn inspect(
    program: &Program,
    listings: &[Listing],
    is_defined: &dyn Fn(Slot) -> bool,
    sources: &Sources,
    wording: &Wording,
    findings: &mut Findings,
) {
    let macros = Macros::new(program, listings, is_defined);
    let subject = Subject::new(&macros, sources, wording);
    let mut touch_areas = TouchAreas::new(listings.len());
    let survey = Survey::of(&macros, |listing, site| {
        touch_areas.note(&macros, listing, site);
        if let Some(site) = site {
            references::check_site(&subject, site, findings);
        }
    });
    references::check_program(&subject, &survey, findings);
    calls::check(&subject, &survey.calls, findings);
    touch_areas.check(&subject, &survey, findings);

    let mut inspector = Inspector { subject: &subject, survey: &survey, findings };
    let mut flow = Flow::new(&macros, &survey, |site, state| inspector.check_site(site, state));
    flow.follow_the_unit();
    (0..listings.len()).for_each(|listing| flow.follow_the_host(listing));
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

/// Each text with each of its fonts. A macro that the program runs itself counts as it is run there;
/// only the others count as a host's.
pub(crate) fn printings(program: &Program, listings: &[Listing]) -> Vec<Printing> {
    let is_defined = |slot| program.get(slot).is_some();
    let macros = Macros::new(program, listings, &is_defined);
    let survey = Survey::of(&macros, |_, _| {});
    let (mut printings, mut seen) = (Vec::new(), FxHashSet::default());
    let mut flow = Flow::new(&macros, &survey, |site, state| {
        for text in texts::of(&site.command) {
            let font = state.pen(text.writer).font;
            let printing = Printing { location: site.location, text: text.codes().collect(), font };
            if seen.insert(printing.clone()) {
                printings.push(printing);
            }
        }
    });
    flow.follow_the_unit();
    flow.follow_the_rest();
    printings
}
