//! The search. A state is a unit with its keys and inputs; several states may look the same, and
//! are then one screen.

use std::collections::{HashMap, HashSet, VecDeque};

use kitcomp_device::{MacroKind, Rect};
use kitcomp_eeprom::Slot;
use kitcomp_sim::{Budget, Panel, Snapshot, Step, TENTH};

use super::choice::{self, Choice, is_adjustable};
use super::effect::Effect;
use super::explorer::Explorer;
use super::findings::{Exploration, Screen};
use super::fingerprint::{Corners, Fingerprint, corners, fingerprint, layout};
use super::naming::Namer;
use super::pages::Pages;
use super::passing::{self, Glimpse};
use super::shortlist::{join_waits, shortlist};
use crate::{Action, ExpandTemplate};

/// On a page with more switches and sliders than this, each is tried alone and not with the others.
const MAX_COMBINED: usize = 3;
/// No command delays a macro for longer, in tenths.
pub(super) const LONGEST_DELAY: u16 = 256;
// States that look the same add no screen, so their number needs a limit of its own.
const STATES_A_SCREEN: usize = 4;
const SPARE_STATES: usize = 256;

/// What can make a screen look new.
#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Macro(Slot),
    Template(String),
    Touch(Corners, String),
}

pub(super) struct State {
    pub(super) unit: Box<dyn Panel>,
    screen: usize,
    actions: Vec<Action>,
    /// The switches and sliders that were set since the page came up.
    adjusted: Vec<Rect>,
    /// Whether the last step ran a macro for the first time. Only then can there be new timed macros to wait for.
    ran_new_macro: bool,
}

pub(super) struct Search<'a> {
    pub(super) explorer: &'a Explorer<'a>,
    pub(super) namer: Namer<'a>,
    pub(super) budget: Budget,
    /// The macros that have run.
    pub(super) ran: HashSet<Slot>,
    /// A unit that has not finished its start-up.
    switched_on: Box<dyn Panel>,
    /// The last third of the budget is not spent on combinations, so that they cannot crowd out a page.
    reserve: u64,
    limit: usize,
    found: Exploration,
    pages: Pages,
    by_look: HashMap<Snapshot, usize>,
    states: HashSet<Fingerprint>,
    waiting: VecDeque<State>,
    /// Screens that were seen during a step, with the way to them. They are added last, as some may be found to stay.
    passing: Vec<(Glimpse, Vec<Action>, (usize, String))>,
    /// What has been seen to change a screen.
    shown: HashSet<Cause>,
    hit_limit: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(explorer: &'a Explorer<'a>) -> Self {
        let budget = Budget::new(explorer.allowed_work());
        Self {
            explorer,
            namer: Namer::new(&explorer.image.program, explorer.names),
            ran: HashSet::new(),
            reserve: budget.left() / 3,
            switched_on: kitcomp_sim::power_on_within(explorer.image, &budget),
            budget,
            limit: explorer.limit.max(1),
            found: Exploration::empty(explorer),
            pages: Pages::default(),
            by_look: HashMap::new(),
            states: HashSet::new(),
            waiting: VecDeque::new(),
            passing: Vec::new(),
            shown: HashSet::new(),
            hit_limit: false,
        }
    }

    /// Adds the first screen, and gives the state that shows it.
    pub(super) fn power_on(&mut self) -> State {
        let mut unit = self.switched_on.fork();
        unit.settle();
        let splashes = passing::while_waiting(self.switched_on.fork()).into_iter().filter(|_| !self.budget.is_spent());
        self.passing.extend(splashes.map(|glimpse| (glimpse, Vec::new(), (0, "before this".to_owned()))));
        self.found.at_power_on = Effect::take(&mut *unit);
        let ran = unit.take_macros_run();
        let name = self.namer.constant_among(&ran).unwrap_or_else(|| "power-on".to_owned());
        self.add_screen(&*unit, Screen::new(&*unit, Vec::new(), name, None), &ran);
        self.ran.extend(&ran);
        self.shown.extend(ran.into_iter().map(Cause::Macro));
        self.states.insert(fingerprint(&*unit, 0));
        let state = State { unit, screen: 0, actions: Vec::new(), adjusted: Vec::new(), ran_new_macro: true };
        self.waiting.push_back(state.fork());
        state
    }

    pub(super) fn run(mut self, power_on: &State) -> Exploration {
        self.visit_waiting_states();
        self.act_as_host(power_on);
        self.add_passing();
        for screen in &mut self.found.screens {
            join_waits(screen, self.explorer, &*self.switched_on);
        }
        let unreached = self.not_run();
        let Self { found, limit, hit_limit, .. } = self;
        let is_incomplete = hit_limit || found.ran_out_of_work || found.screens.len() > limit;
        let stopped_at = is_incomplete.then_some(limit);
        Exploration { screens: shortlist(found.screens, limit), unreached, stopped_at, ..found }
    }

    /// Tries all that can be done in each waiting state, and in the new states that this leads to.
    pub(super) fn visit_waiting_states(&mut self) {
        while let Some(state) = self.waiting.pop_front() {
            let is_combination = self.found.screens[state.screen].is_combination && !state.ran_new_macro;
            if self.budget.left() <= if is_combination { self.reserve } else { 0 } {
                self.found.ran_out_of_work = true;
                continue;
            }
            let adjustables = state.unit.keys().iter().filter(|key| is_adjustable(key)).count();
            let may_adjust = |area| adjustables <= MAX_COMBINED || state.adjusted.iter().all(|&set| Some(set) == area);
            for choice in choice::choices(&*state.unit, &self.explorer.image.program, self.explorer.names) {
                if !choice.adjusts || may_adjust(choice.area) {
                    self.attempt(&state, &choice.allowing_for_inversion(&*state.unit));
                }
            }
            if let Some(tenths) = self.time_to_wait(&state) {
                let label = format!("after {}.{} s", tenths / 10, tenths % 10);
                self.attempt(&state, &Choice::new(Step::Wait(tenths), label));
            }
        }
    }

    /// Until a timed macro runs that has not run before, or the last one has run.
    fn time_to_wait(&self, state: &State) -> Option<u16> {
        let mut unit = (state.ran_new_macro && state.unit.has_timed_macros()).then(|| state.unit.fork())?;
        (1..=LONGEST_DELAY).find(|_| {
            unit.advance(TENTH);
            !unit.has_timed_macros() || unit.take_macros_run().iter().any(|slot| !self.ran.contains(slot))
        })
    }

    /// Makes a choice, records what comes of it, and gives the state that it leads to. A new state is visited later.
    pub(super) fn attempt(&mut self, from: &State, choice: &Choice) -> Option<State> {
        let mut unit = from.unit.fork();
        let outcome = choice.action.perform(&mut *unit, self.explorer.expand);
        // A macro that the budget has cut short leaves a screen that no real unit shows.
        if self.budget.is_spent() {
            self.found.ran_out_of_work = true;
            return None;
        }
        outcome.ok()?;
        let (ran, effect) = (unit.take_macros_run(), Effect::take(&mut *unit));
        if choice.plain_fields > 0 && ran.is_empty() {
            self.found.screens[from.screen].plain_fields = if effect.sent.is_empty() { 0 } else { choice.plain_fields };
            return None;
        }
        let new_macros: Vec<_> = ran.iter().copied().filter(|&slot| self.ran.insert(slot)).collect();
        let ran_new_macro = !new_macros.is_empty();
        // A wait is about the macro that was waited for, and not about those that ran in the background.
        let ran = if ran_new_macro && matches!(choice.action, Action::Step(Step::Wait(_))) { new_macros } else { ran };
        let actions = [&from.actions[..], std::slice::from_ref(&choice.action)].concat();
        let target = self.screen_of(&*unit, from, choice, &ran, &actions);
        if let Some(step) = choice.action.step().filter(|_| ran_new_macro) {
            let glimpses = passing::during(&*from.unit, step, choice.area, &*unit);
            for glimpse in glimpses.into_iter().filter(|_| !self.budget.is_spent()) {
                let label = format!("{}, {}", choice.label, if glimpse.tenths == 0 { "held" } else { "briefly" });
                self.passing.push((glimpse, actions.clone(), (from.screen, label)));
            }
        }

        let (exit, exits) = (choice.exit(&ran, effect, target), &mut self.found.screens[from.screen].exits);
        let does_nothing = exit.runs.is_none() && exit.effect == Effect::default() && target == Some(from.screen);
        if (exit.area.is_some() || !does_nothing) && !exits.contains(&exit) {
            exits.push(exit);
        }

        let print = fingerprint(&*unit, target?);
        let has_same_keys = print.layout == layout(&*from.unit);
        let mut adjusted = if has_same_keys { from.adjusted.clone() } else { Vec::new() };
        adjusted.extend(choice.area.filter(|_| choice.adjusts && has_same_keys));
        let ran_new_macro = ran_new_macro || choice.action.step().is_none();
        let state = State { unit, screen: target?, actions, adjusted, ran_new_macro };
        let is_full = self.states.len() >= self.limit.saturating_mul(STATES_A_SCREEN).saturating_add(SPARE_STATES);
        if is_full && !ran_new_macro && !self.states.contains(&print) {
            self.hit_limit = true;
        } else if self.states.insert(print) || ran_new_macro {
            self.waiting.push_back(state.fork());
        }
        Some(state)
    }

    /// The screen that a step has led to, which is added if it is new and there is room.
    fn screen_of(
        &mut self,
        unit: &dyn Panel,
        from: &State,
        choice: &Choice,
        ran: &[Slot],
        actions: &[Action],
    ) -> Option<usize> {
        let known = self.by_look.get(&unit.snapshot()).copied();
        if known == Some(from.screen) {
            return known;
        }
        let own_cause = match &choice.action {
            Action::Use(words) => Some(Cause::Template(words.clone())),
            Action::Step(_) => choice.area.map(|area| Cause::Touch(corners(area), choice.label.clone())),
        };
        let shown_before = self.shown.len();
        self.shown.extend(ran.iter().copied().map(Cause::Macro).chain(own_cause));
        let is_combination = self.shown.len() == shown_before;
        if known.is_some() {
            return known;
        }
        // A screen that shows something new is kept even past the limit. In the end it takes a combination's place.
        if self.found.screens.len() >= self.limit.saturating_mul(if is_combination { 1 } else { 2 }) {
            self.hit_limit = true;
            return None;
        }
        let name = self.namer.name(ran, choice).unwrap_or_else(|| choice.label.clone());
        let screen = Screen::new(unit, actions.to_vec(), name, Some((from.screen, choice.label.clone())));
        Some(self.add_screen(unit, Screen { is_combination, ..screen }, ran))
    }

    /// `ran` are the macros of the last step. This gives the screen's index.
    fn add_screen(&mut self, unit: &dyn Panel, screen: Screen, ran: &[Slot]) -> usize {
        let screens = &mut self.found.screens;
        let page = self.pages.add(screens, &screen, unit, ran.iter().any(|&slot| self.namer.clears_screen(slot)));
        self.by_look.insert(unit.snapshot(), screens.len());
        screens.push(Screen { page, ..screen });
        screens.len() - 1
    }

    fn add_passing(&mut self) {
        for (Glimpse { tenths, mut unit }, mut actions, from) in std::mem::take(&mut self.passing) {
            if !self.by_look.contains_key(&unit.snapshot()) {
                let ran = unit.take_macros_run();
                let name = self.namer.of_macros(&ran).unwrap_or_else(|| from.1.clone());
                actions.push(Step::Stop(tenths).into());
                self.add_screen(&*unit, Screen::new(&*unit, actions, name, Some(from)), &ran);
            }
        }
    }

    /// The macros that hold something and have not run, in order.
    pub(super) fn not_run(&self) -> Vec<Slot> {
        let program = &self.explorer.image.program;
        let has_commands =
            |kind: MacroKind, number| program.macro_bytes(kind, number).is_some_and(|bytes| !bytes.is_empty());
        let mut slots: Vec<_> = program.items.iter().map(|item| item.slot).collect();
        slots.retain(|slot| matches!(*slot, Slot::Macro(kind, n) if has_commands(kind, n)) && !self.ran.contains(slot));
        slots.sort();
        slots
    }
}

impl State {
    fn fork(&self) -> Self {
        Self { unit: self.unit.fork(), actions: self.actions.clone(), adjusted: self.adjusted.clone(), ..*self }
    }

    /// The state after an action of which nothing is recorded.
    pub(super) fn after(&self, action: &Action, expand: ExpandTemplate) -> Self {
        let mut state = self.fork();
        if action.perform(&mut *state.unit, expand).is_ok() {
            state.actions.push(action.clone());
        }
        state.unit.take_macros_run();
        Effect::take(&mut *state.unit);
        state
    }
}
