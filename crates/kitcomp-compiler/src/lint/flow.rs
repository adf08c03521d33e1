//! Following the macros and their calls, to learn the state at each command.

use std::collections::BTreeSet;

use kitcomp_device::{MacroKind, Walker};
use kitcomp_eeprom::Slot;

use super::state::State;
use super::subject::{Macros, Site};
use super::survey::Survey;
use crate::Location;

/// In commands and characters. Past it, the state after a call counts as unknown.
const BUDGET: usize = 500_000;

/// Which macros a host is taken to call, in a state of which nothing is known.
#[derive(PartialEq)]
pub(super) enum HostCalls {
    All,
    /// Those that the unit does not reach by itself.
    TheRest,
}

struct StateWalk<'a, V> {
    macros: &'a Macros<'a>,
    visit: V,
    unknown: State,
    is_followed: Vec<bool>,
}

/// Shows `visit` each command in each state that it runs in: from start-up, from keys, menus and
/// inputs, and then from a host. Gives the call at which the budget ran out, if it did.
pub(super) fn follow(
    macros: &Macros,
    survey: &Survey,
    host: HostCalls,
    visit: impl FnMut(&Site, &State),
) -> Option<Location> {
    let (model, count, walker) = (macros.program.model, macros.listings.len(), &mut Walker::new(BUDGET));
    let unknown = State::unknown(model, survey);
    let mut walk = StateWalk { macros, visit, unknown, is_followed: vec![false; count] };

    let started = macros.start_ups().map(|listing| walk.call(walker, listing, State::power_on(model)));
    if let Some(started) = started.reduce(State::common).filter(|_| !survey.has_unknown_steps) {
        let waiting = started.lasting(survey);
        for (index, listing) in macros.listings.iter().enumerate() {
            if let Some(Slot::Macro(MacroKind::Touch | MacroKind::Menu | MacroKind::Port, _)) = listing.slot {
                walk.call(walker, index, waiting);
            }
        }
    }
    let called: BTreeSet<usize> = survey.calls.iter().flatten().map(|&(callee, _)| callee).collect();
    let callers_first = (0..count).filter(|listing| !called.contains(listing)).chain(called.iter().copied());
    for listing in callers_first {
        if host == HostCalls::All || !walk.is_followed[listing] {
            walk.call(walker, listing, unknown);
        }
    }
    while let Some((listing, _)) = walker.skipped.pop() {
        walk.call(walker, listing, unknown);
    }
    walker.gave_up_at
}

impl<V: FnMut(&Site, &State)> StateWalk<'_, V> {
    /// Gives the state that the macro leaves. Nothing is known after one that could not be followed.
    fn call(&mut self, walker: &mut Walker<(usize, State), State, Location>, listing: usize, entry: State) -> State {
        let outcome = walker.enter_once((listing, entry), |walker| {
            self.is_followed[listing] = true;
            let mut state = entry;
            for site in self.macros.sites(listing) {
                let Some(site) = site else {
                    state = self.unknown;
                    continue;
                };
                walker.reach(site.location, 1 + site.command.tail.len());
                (self.visit)(&site, &state);
                state.apply(&site.command);
                if let Some(callee) = self.macros.callee(&site.command) {
                    state = self.call(walker, callee, state);
                } else if self.macros.calls_the_unknown(&site.command) {
                    state = self.unknown;
                }
            }
            state
        });
        outcome.unwrap_or(self.unknown)
    }
}
