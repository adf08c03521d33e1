//! Which doubts come true. Most depend on a font that another macro may have left in force, so the
//! program is followed from power-on, through keys, inputs and the host's calls in any order.

use std::collections::{BTreeMap, BTreeSet};

use kitcomp_device::{MAX_CALL_DEPTH, MacroKind};
use kitcomp_eeprom::Slot;

use super::lowered::{Doubt, When};
use crate::plan::Steps;
use crate::registers::{Register, cursor};
use crate::step::{Act, MenuStep, Reading, Shape, Step, Writing};
use crate::{Plan, Problem};

/// A command, by its macro and offset.
type Place = (Slot, usize);
type States = BTreeSet<State>;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    font: u8,
    terminal_font: u8,
    shows_cursor: bool,
}

struct Walk<'a> {
    plan: &'a Plan,
    doubts: &'a BTreeMap<Place, Doubt>,
    most_items: u8,
    /// What each macro leaves behind, by what it found and how deep it was called.
    known: BTreeMap<(Slot, State, usize), States>,
    come_true: BTreeSet<Place>,
}

pub(super) fn settle(plan: &Plan, doubts: BTreeMap<Place, Doubt>) -> Vec<Problem> {
    let items = |step: &Step| match *step {
        Step::Set(Register::Items, items) | Step::Write(Writing { shape: Shape::Menu { items, .. }, .. }) => items,
        _ => 0,
    };
    let most_items = plan.steps().map(items).max().unwrap_or(0);
    let mut walk = Walk { plan, doubts: &doubts, most_items, known: BTreeMap::new(), come_true: BTreeSet::new() };
    if doubts.values().any(|doubt| doubt.when != When::Always) {
        walk.all();
    }
    let come_true = walk.come_true;
    let problems = doubts.into_iter().filter(|(place, doubt)| doubt.when == When::Always || come_true.contains(place));
    problems.map(|((slot, offset), Doubt { message, help, .. })| Problem { slot, offset, message, help }).collect()
}

impl Walk<'_> {
    fn all(&mut self) {
        let (plan, power_on) = (self.plan, Slot::Macro(MacroKind::Normal, 0));
        let called: BTreeSet<Slot> = plan.steps().flat_map(|step| self.callees(step)).collect();
        let cycles =
            plan.steps().filter_map(|step| if let Step::Act(Act::Cycle(cycle)) = step { Some(cycle) } else { None });
        let cycled: BTreeSet<u8> = cycles.flat_map(|cycle| cycle.round()).collect();
        // A macro that another calls is taken to be meant only for that.
        let starts_by_itself = |slot: &&Slot| match **slot {
            Slot::Macro(MacroKind::Normal, number) => {
                cycled.contains(&number) || (number != 0 && !called.contains(slot))
            }
            _ => true,
        };
        let font = plan.model.power_on_font().unwrap_or_default();
        let fresh = State { font, terminal_font: font, shows_cursor: true };
        let mut at_rest = self.call(power_on, fresh, 0);
        let mut to_try: Vec<State> = at_rest.iter().copied().collect();
        while let Some(state) = to_try.pop() {
            for &slot in plan.macros.keys().filter(starts_by_itself) {
                to_try.extend(self.call(slot, state, 0).into_iter().filter(|&after| at_rest.insert(after)));
            }
        }
    }

    fn call(&mut self, slot: Slot, state: State, depth: usize) -> States {
        let Some(steps) = self.plan.macros.get(&slot).filter(|_| depth < MAX_CALL_DEPTH) else {
            return States::from([state]);
        };
        if !self.known.contains_key(&(slot, state, depth)) {
            let after = self.follow(slot, steps, state, depth);
            self.known.insert((slot, state, depth), after);
        }
        self.known[&(slot, state, depth)].clone()
    }

    fn follow(&mut self, slot: Slot, steps: &Steps, state: State, depth: usize) -> States {
        let mut states = States::from([state]);
        for (offset, step) in steps {
            if self.doubts.get(&(slot, *offset)).is_some_and(|doubt| states.iter().any(|state| state.is(doubt.when))) {
                self.come_true.insert((slot, *offset));
            }
            let mut after = States::new();
            for callee in self.callees(step) {
                states.iter().for_each(|&state| after.extend(self.call(callee, state, depth + 1)));
            }
            if !matches!(step, Step::Call(_)) {
                after.extend(states.iter().map(|state| state.after(step)));
            }
            states = after;
        }
        states
    }

    /// The macros of which a step may run one.
    fn callees(&self, step: &Step) -> Vec<Slot> {
        match *step {
            Step::Call(slot) => vec![slot],
            Step::Menu(MenuStep::Call(kind, first)) => {
                (0..self.most_items).map(|item| Slot::Macro(kind, first.wrapping_add(item))).collect()
            }
            Step::Act(Act::Read(Reading::RunPortMacro)) => self
                .plan
                .macros
                .keys()
                .copied()
                .filter(|slot| matches!(slot, Slot::Macro(MacroKind::Port, _)))
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl State {
    fn is(self, when: When) -> bool {
        match when {
            When::Always => true,
            When::Font(fonts) => fonts.contains(self.font),
            When::TerminalFont(fonts) => fonts.contains(self.terminal_font),
            When::CursorShown => self.shows_cursor,
        }
    }

    fn after(self, step: &Step) -> Self {
        match *step {
            Step::Set(Register::Font, font) => Self { font, ..self },
            Step::Set(Register::TerminalFont, terminal_font) => Self { terminal_font, ..self },
            Step::Set(Register::Cursor, value) => Self { shows_cursor: value != cursor::OFF, ..self },
            _ => self,
        }
    }
}
