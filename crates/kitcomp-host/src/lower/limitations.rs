//! Which limitations of a host affect a program. Most depend on a font that another macro may have
//! chosen, so the program is followed from power-on, through keys, inputs and the host's calls in any order.

use std::collections::BTreeMap;

use kitcomp_device::{Skipped, Walker};
use kitcomp_eeprom::Slot;

use super::calls::{BUDGET, Calls, CommandAt, POWER_ON, out_of_budget};
use super::lowered::{Limitation, Values, When};
use crate::Problem;
use crate::registers::Register;
use crate::step::Step;

/// Follows one register. No call depends on it, so each can be followed apart from the others.
struct RegisterWalk<'a> {
    calls: &'a Calls<'a>,
    register: Register,
    /// What the register may hold at each command that was reached.
    found: BTreeMap<CommandAt, Values>,
    gave_up_at: Option<CommandAt>,
}

pub(super) fn problems(calls: &Calls, limitations: BTreeMap<CommandAt, Limitation>) -> Vec<Problem> {
    let (mut walks, mut problems) = (BTreeMap::new(), Vec::new());
    for ((slot, offset), Limitation { when, message, help }) in limitations {
        if let When::Holding(register, values) = when {
            let walk = walks.entry(register).or_insert_with(|| RegisterWalk::through(calls, register));
            if walk.found.get(&(slot, offset)).is_none_or(|found| found & values == 0) {
                continue;
            }
        }
        problems.push(Problem { slot, offset, message, help });
    }
    problems.extend(walks.values().find_map(|walk| walk.gave_up_at).map(out_of_budget));
    problems
}

impl<'a> RegisterWalk<'a> {
    fn through(calls: &'a Calls<'a>, register: Register) -> Self {
        let mut walk = Self { calls, register, found: BTreeMap::new(), gave_up_at: None };
        let (walker, entry_points) = (&mut Walker::new(BUDGET), calls.entry_points());
        let fresh = calls.plan.reset.iter().fold(0, |values, (_, step)| walk.after(step, values));
        let (mut at_rest, mut tried) = (walk.call(walker, POWER_ON, fresh).unwrap_or(fresh), 0);
        while at_rest != tried {
            let new = at_rest & !tried;
            tried = at_rest;
            entry_points.iter().for_each(|&slot| at_rest |= walk.call(walker, slot, new).unwrap_or(new));
        }
        walk
    }

    fn call(
        &mut self,
        walker: &mut Walker<(Slot, Values), Values>,
        slot: Slot,
        entry: Values,
    ) -> Result<Values, Skipped> {
        walker.enter_once((slot, entry), |walker| {
            let mut values = entry;
            for (offset, step) in self.calls.plan.macros.get(&slot).into_iter().flatten() {
                walker.spend(1);
                *self.found.entry((slot, *offset)).or_default() |= values;
                // Any other step may also run no macro at all.
                let mut after = if matches!(step, Step::Call(_)) { 0 } else { self.after(step, values) };
                for callee in self.calls.callees(step) {
                    let outcome = self.call(walker, callee, values);
                    if outcome == Err(Skipped::OutOfBudget) {
                        self.gave_up_at.get_or_insert((slot, *offset));
                    }
                    after |= outcome.unwrap_or(values);
                }
                values = after;
            }
            values
        })
    }

    fn after(&self, step: &Step, values: Values) -> Values {
        match *step {
            Step::Set(register, value) if register == self.register => 1 << value,
            _ => values,
        }
    }
}
