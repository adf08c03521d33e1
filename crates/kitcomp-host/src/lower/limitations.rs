//! Which limitations of a host affect a program. Most depend on a font that another macro may have
//! chosen, so the program is followed from power-on, through keys, inputs and the host's calls in any order.

use std::collections::BTreeMap;

use kitcomp_device::Walker;
use kitcomp_eeprom::Slot;

use super::calls::{BUDGET, Calls, CommandAt, out_of_budget};
use super::lowered::{Limitation, Values, When};
use crate::Problem;
use crate::protocol::POWER_ON;
use crate::registers::Register;
use crate::step::Step;

type RegisterWalker = Walker<(Slot, u8, Values), Values, CommandAt>;

/// Follows one register. No call depends on it, so each can be followed apart from the others.
struct RegisterWalk<'a> {
    calls: &'a Calls<'a>,
    register: Register,
    /// What the register may hold at each command that was reached.
    found: BTreeMap<CommandAt, Values>,
}

pub(super) fn problems(calls: &Calls, limitations: BTreeMap<CommandAt, Limitation>) -> Vec<Problem> {
    let (mut walks, mut problems, mut walker) = (BTreeMap::new(), Vec::new(), Walker::new(BUDGET));
    for ((slot, offset), Limitation { when, message, help }) in limitations {
        if let When::Holding(register, values) = when {
            let walk = walks.entry(register).or_insert_with(|| RegisterWalk::through(calls, register, &mut walker));
            if walk.found.get(&(slot, offset)).is_none_or(|found| found & values == 0) {
                continue;
            }
        }
        problems.push(Problem { slot, offset, message, help });
    }
    problems.extend(walker.gave_up_at.map(out_of_budget));
    problems
}

impl<'a> RegisterWalk<'a> {
    fn through(calls: &'a Calls<'a>, register: Register, walker: &mut RegisterWalker) -> Self {
        let mut walk = Self { calls, register, found: BTreeMap::new() };
        let entry_points = calls.entry_points();
        let fresh = calls.plan.reset.iter().fold(0, |values, (_, step)| walk.after(step, values));
        let (mut at_rest, mut tried) = (walk.call(walker, POWER_ON, fresh), 0);
        while at_rest != tried {
            let new = at_rest & !tried;
            tried = at_rest;
            entry_points.iter().for_each(|&slot| at_rest |= walk.call(walker, slot, new));
        }
        walk
    }

    /// Gives what the register may hold after the macro. One that could not be followed is taken to change nothing.
    fn call(&mut self, walker: &mut RegisterWalker, slot: Slot, entry: Values) -> Values {
        let outcome = walker.enter_once((slot, self.register as u8, entry), |walker| {
            let mut values = entry;
            for (offset, step) in self.calls.plan.macros.get(&slot).into_iter().flatten() {
                let callees = self.calls.callees(step);
                walker.reach((slot, *offset), 1 + callees.len());
                *self.found.entry((slot, *offset)).or_default() |= values;
                // Any other step may also run no macro at all.
                let without_call = if matches!(step, Step::Call(_)) { 0 } else { self.after(step, values) };
                values = callees.into_iter().fold(without_call, |all, callee| all | self.call(walker, callee, values));
            }
            values
        });
        outcome.unwrap_or(entry)
    }

    fn after(&self, step: &Step, values: Values) -> Values {
        match *step {
            Step::Set(register, value) if register == self.register => 1 << value,
            _ => values,
        }
    }
}
