//! Following the macros and their calls, to learn the state at each command.

use kitcomp_device::{MAX_CALL_DEPTH, MacroKind};
use kitcomp_eeprom::Slot;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::state::State;
use super::subject::{Macros, Site};
use super::survey::Survey;

/// How many steps are followed in known states. Calls can multiply states without end; past this,
/// a called macro counts as unknown.
const BUDGET: usize = 500_000;

/// How far a macro has been followed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Untouched,
    /// In each state in which it was called.
    Followed,
    /// A call of it was passed over.
    Skipped,
    /// In the unknown state, which stands for all.
    Exhausted,
}

/// Shows each command, with a state that it runs in, to `visit`.
pub(super) struct Flow<'a, V> {
    macros: &'a Macros<'a>,
    survey: &'a Survey<'a>,
    visit: V,
    unknown: State,
    /// For each macro and the state it was entered in, the state that it leaves.
    outcomes: FxHashMap<(usize, State), State>,
    progress: Vec<Progress>,
    spent: usize,
}

impl<'a, V: FnMut(&Site, &State)> Flow<'a, V> {
    pub(super) fn new(macros: &'a Macros<'a>, survey: &'a Survey<'a>, visit: V) -> Self {
        let unknown = State::unknown(macros.program.model, survey);
        let progress = vec![Progress::Untouched; macros.listings.len()];
        let outcomes = FxHashMap::with_capacity_and_hasher(progress.len(), FxBuildHasher);
        Self { macros, survey, visit, unknown, outcomes, progress, spent: 0 }
    }

    /// Follows what a unit does by itself: its start-up, then what keys, menus and inputs run.
    pub(super) fn follow_the_unit(&mut self) {
        let (macros, power_on) = (self.macros, State::power_on(self.macros.program.model));
        let started = macros.start_ups().map(|listing| self.follow(listing, power_on, 1)).reduce(State::common);
        let Some(started) = started.filter(|_| !self.survey.has_unknown_steps) else { return };
        let waiting = started.lasting(self.survey);
        for (index, listing) in macros.listings.iter().enumerate() {
            if let Some(Slot::Macro(MacroKind::Touch | MacroKind::Menu | MacroKind::Port, _)) = listing.slot {
                self.follow(index, waiting, 1);
            }
        }
    }

    pub(super) fn follow_the_host(&mut self, listing: usize) {
        self.follow(listing, self.unknown, 1);
    }

    /// Follows, as a host's, the macros that nothing else has covered; callers before their callees.
    pub(super) fn follow_the_rest(&mut self) {
        let mut is_called = vec![false; self.progress.len()];
        self.survey.calls.iter().flatten().for_each(|&(callee, _)| is_called[callee] = true);
        let is_open = |progress| matches!(progress, Progress::Untouched | Progress::Skipped);
        while let Some(listing) =
            (0..is_called.len()).filter(|&listing| is_open(self.progress[listing])).min_by_key(|&at| is_called[at])
        {
            self.follow_the_host(listing);
        }
    }

    fn follow(&mut self, listing: usize, entry: State, depth: usize) -> State {
        if let Some(&outcome) = self.outcomes.get(&(listing, entry)) {
            return outcome;
        }
        if depth > MAX_CALL_DEPTH || (depth > 1 && self.spent > BUDGET) {
            self.reach(listing, Progress::Skipped);
            return self.unknown;
        }
        self.reach(listing, if entry == self.unknown { Progress::Exhausted } else { Progress::Followed });
        // A recursive call finds this entry.
        self.outcomes.insert((listing, entry), self.unknown);
        let mut state = entry;
        for site in self.macros.sites(listing) {
            let Some(site) = site else {
                state = self.unknown;
                continue;
            };
            self.spent += 1 + site.command.tail.len();
            (self.visit)(&site, &state);
            state.apply(&site.command);
            if let Some(callee) = self.macros.callee(&site.command) {
                state = self.follow(callee, state, depth + 1);
            } else if self.macros.calls_the_unknown(&site.command) {
                state = self.unknown;
            }
        }
        self.outcomes.insert((listing, entry), state);
        state
    }

    fn reach(&mut self, listing: usize, progress: Progress) {
        self.progress[listing] = self.progress[listing].max(progress);
    }
}
