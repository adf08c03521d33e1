//! Following the macros and their calls, to learn the state at each command.

use kitcomp_device::{Family, MAX_CALL_DEPTH, MacroKind, Op};
use kitcomp_eeprom::Slot;
use rustc_hash::FxHashMap;

use super::inspector::Inspector;
use super::references::Survey;
use super::state::State;
use super::{Site, Subject};
use crate::findings::Findings;

/// How many steps are followed in known states. Calls can multiply states without end; past this,
/// a called macro counts as unknown.
const BUDGET: usize = 500_000;

struct Flow<'a> {
    subject: &'a Subject<'a>,
    inspector: Inspector<'a>,
    unknown: State,
    /// For each macro and the state it was entered in, the state that it leaves.
    outcomes: FxHashMap<(usize, State), State>,
    spent: usize,
}

pub(super) fn check(subject: &Subject, survey: &Survey, findings: &mut Findings) {
    let model = subject.program.model;
    let unknown = State::unknown(model, survey);
    let mut flow = Flow {
        subject,
        inspector: Inspector { subject, survey, findings },
        unknown,
        outcomes: FxHashMap::default(),
        spent: 0,
    };
    let first = if model.family == Family::Edip { MacroKind::PowerOn } else { MacroKind::Normal };
    if let Some(&listing) = subject.by_slot.get(&Slot::Macro(first, 0)) {
        flow.follow(listing, State::power_on(model), 1);
    }
    for listing in 0..subject.listings.len() {
        flow.follow(listing, unknown, 1);
    }
}

impl Flow<'_> {
    fn follow(&mut self, listing: usize, entry: State, depth: usize) -> State {
        if let Some(&outcome) = self.outcomes.get(&(listing, entry)) {
            return outcome;
        }
        if depth > MAX_CALL_DEPTH || (depth > 1 && self.spent > BUDGET) {
            return self.unknown;
        }
        // A recursive call finds this entry.
        self.outcomes.insert((listing, entry), self.unknown);
        let mut state = entry;
        for site in self.subject.sites(listing) {
            let Some(site) = site else {
                state = self.unknown;
                continue;
            };
            self.spent += 1 + site.command.tail.len();
            self.inspector.check_site(&site, &state);
            state.apply(&site.command);
            if let Some(callee) = self.subject.callee(&site.command) {
                state = self.follow(callee, state, depth + 1);
            } else if self.calls_the_unknown(&site) {
                state = self.unknown;
            }
        }
        self.outcomes.insert((listing, entry), state);
        state
    }

    /// A menu's choice, or a macro whose heading may have been faulty.
    fn calls_the_unknown(&self, site: &Site) -> bool {
        match site.command.spec.op {
            Op::Call(kind) => (self.subject.is_defined)(Slot::Macro(kind, site.command.args[0])),
            op => op == Op::MenuCall,
        }
    }
}
