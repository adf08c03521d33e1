//! Following the macros and their calls, to learn the state at each command.

use std::collections::BTreeSet;

use kitcomp_device::{MacroKind, Skipped, Walker};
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
    /// The macros of which a call was not followed.
    skipped: Vec<usize>,
    gave_up_at: Option<Location>,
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
    let (unknown, is_followed) = (State::unknown(model, survey), vec![false; count]);
    let mut walk = StateWalk { macros, visit, unknown, is_followed, skipped: Vec::new(), gave_up_at: None };

    let started = macros.start_ups().map(|listing| walk.start(walker, listing, State::power_on(model)));
    if let Some(started) = started.reduce(State::common).filter(|_| !survey.has_unknown_steps) {
        let waiting = started.lasting(survey);
        for (index, listing) in macros.listings.iter().enumerate() {
            if let Some(Slot::Macro(MacroKind::Touch | MacroKind::Menu | MacroKind::Port, _)) = listing.slot {
                walk.start(walker, index, waiting);
            }
        }
    }
    let called: BTreeSet<usize> = survey.calls.iter().flatten().map(|&(callee, _)| callee).collect();
    let callers_first = (0..count).filter(|listing| !called.contains(listing)).chain(called.iter().copied());
    for listing in callers_first {
        if host == HostCalls::All || !walk.is_followed[listing] {
            walk.start(walker, listing, unknown);
        }
    }
    while let Some(listing) = walk.skipped.pop() {
        walk.start(walker, listing, unknown);
    }
    walk.gave_up_at
}

impl<V: FnMut(&Site, &State)> StateWalk<'_, V> {
    /// Follows a macro that no other has called, and gives the state that it leaves.
    fn start(&mut self, walker: &mut Walker<(usize, State), State>, listing: usize, entry: State) -> State {
        self.call(walker, listing, entry).unwrap_or(self.unknown)
    }

    fn call(
        &mut self,
        walker: &mut Walker<(usize, State), State>,
        listing: usize,
        entry: State,
    ) -> Result<State, Skipped> {
        walker.enter_once((listing, entry), |walker| {
            self.is_followed[listing] = true;
            let mut state = entry;
            for site in self.macros.sites(listing) {
                let Some(site) = site else {
                    state = self.unknown;
                    continue;
                };
                walker.spend(1 + site.command.tail.len());
                (self.visit)(&site, &state);
                state.apply(&site.command);
                if let Some(callee) = self.macros.callee(&site.command) {
                    state = self.call(walker, callee, state).unwrap_or_else(|why| self.skip(callee, &site, why));
                } else if self.macros.calls_the_unknown(&site.command) {
                    state = self.unknown;
                }
            }
            state
        })
    }

    fn skip(&mut self, callee: usize, site: &Site, why: Skipped) -> State {
        self.skipped.extend((why != Skipped::Recursion).then_some(callee));
        self.gave_up_at = self.gave_up_at.or((why == Skipped::OutOfBudget).then_some(site.location));
        self.unknown
    }
}
