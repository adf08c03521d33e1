//! Which macros may run which, for those that follow a plan without playing it.

use std::collections::BTreeSet;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;

use crate::protocol::POWER_ON;
use crate::registers::Register;
use crate::step::{Act, AfterPoll, MenuStep, Shape, Step, Writing};
use crate::{Plan, Problem};

/// How many steps one walk follows. That takes a fraction of a second.
pub(super) const BUDGET: usize = 1_000_000;

/// A command, by its macro and offset.
pub(super) type CommandAt = (Slot, usize);

pub(super) struct Calls<'a> {
    pub(super) plan: &'a Plan,
    /// In the longest menu.
    most_items: u8,
}

impl<'a> Calls<'a> {
    pub(super) fn of(plan: &'a Plan) -> Self {
        let items = |step: &Step| match *step {
            Step::Set(Register::Items, items) | Step::Write(Writing { shape: Shape::Menu { items, .. }, .. }) => items,
            _ => 0,
        };
        Self { plan, most_items: plan.steps().map(items).max().unwrap_or(0) }
    }

    /// The macros of which a step may run one.
    pub(super) fn callees(&self, step: &Step) -> Vec<Slot> {
        let defined = self.plan.macros.keys().copied();
        match *step {
            Step::Call(slot) => vec![slot],
            Step::Menu(MenuStep::Call(kind, first)) => {
                let items = (0..self.most_items).map(|item| Slot::Macro(kind, first.wrapping_add(item)));
                items.filter(|slot| self.plan.macros.contains_key(slot)).collect()
            }
            Step::Act(Act::Read(AfterPoll::RunPortMacro)) => {
                defined.filter(|slot| matches!(slot, Slot::Macro(MacroKind::Port, _))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The macros that a key, an input, a cycle or the host may start. A normal macro that another
    /// one calls is taken to be meant only for that.
    pub(super) fn entry_points(&self) -> Vec<Slot> {
        let (mut called, mut cycled) = (BTreeSet::from([POWER_ON]), BTreeSet::new());
        for step in self.plan.steps() {
            called.extend(self.callees(step));
            if let Step::Act(Act::Cycle(cycle)) = step {
                cycled.extend(cycle.round());
            }
        }
        let is_entry_point = |slot: &Slot| match *slot {
            Slot::Macro(MacroKind::Normal, number) => cycled.contains(&number) || !called.contains(slot),
            _ => true,
        };
        self.plan.macros.keys().copied().filter(is_entry_point).collect()
    }
}

pub(super) fn out_of_budget((slot, offset): CommandAt) -> Problem {
    let message = "the macros call one another in too many ways to follow them all, so warnings may be missing";
    Problem { slot, offset, message: message.to_owned(), help: "make fewer calls, or shorter chains of them" }
}
