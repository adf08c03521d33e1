//! The host's part of the search: the macros and templates that no key, input or timer reaches.

use std::collections::HashSet;

use kitcomp_device::MacroKind;
use kitcomp_eeprom::Slot;
use kitcomp_sim::{Step, TENTH};

use super::choice::{self, Choice};
use super::search::{LONGEST_DELAY, Search, State};
use crate::Action;

const THE_HOST: &str = "the host";

impl Search<'_> {
    /// Finds a step of `--from` that cannot be done, before any time goes into the search.
    pub(super) fn check_steps(&self, power_on: &State) -> Result<(), (usize, String)> {
        let mut unit = power_on.unit.fork();
        for (index, action) in self.explorer.from.iter().enumerate() {
            let outcome = action.perform(&mut *unit, self.explorer.expand);
            if self.budget.is_spent() {
                break;
            }
            outcome.map_err(|reason| (index, reason))?;
        }
        Ok(())
    }

    pub(super) fn act_as_host(&mut self, power_on: &State) {
        let after_steps = self.take_first_steps(power_on);
        let start = after_steps.as_ref().unwrap_or(power_on);
        self.visit_waiting_states();
        // A restart forgets all that went before, so it needs no steps.
        let call = |search: &mut Self, slot| match slot {
            Slot::Macro(kind, _) if !kind.is_numbered() => search.attempt(power_on, &by_host(slot)),
            _ => search.attempt(start, &by_host(slot)),
        };

        // A macro that another calls is most likely only a part of a screen, unless it clears the screen and draws.
        let (mut called, half) = (HashSet::new(), self.budget.left() / 2);
        for slot in self.for_the_host() {
            // Waiting for timed macros can take much work, and some must be left for the screens themselves.
            called.extend(callees(start, slot, self.budget.left() > half));
        }
        for slot in self.for_the_host() {
            if !called.contains(&slot) || self.namer.is_page(slot) {
                call(self, slot);
            }
        }
        self.visit_waiting_states();
        for slot in self.for_the_host() {
            if !self.ran.contains(&slot) {
                call(self, slot);
                self.visit_waiting_states();
            }
        }
        for name in &self.explorer.templates {
            self.attempt(start, &Choice::new(Action::Use(name.clone()), THE_HOST));
        }
        self.visit_waiting_states();
    }

    /// The state after the steps of `--from`, if there are any. The screens on the way are screens like all others.
    fn take_first_steps(&mut self, power_on: &State) -> Option<State> {
        let mut reached = None;
        for action in &self.explorer.from {
            let state = reached.as_ref().unwrap_or(power_on);
            let mut offered =
                choice::choices(&*state.unit, &self.explorer.image.program, self.explorer.names).into_iter();
            let choice = offered.find(|choice| choice.action == *action && choice.plain_fields == 0);
            let is_hosts = matches!(action, Action::Use(_) | Action::Step(Step::Macro(_)));
            let label = if is_hosts { THE_HOST.to_owned() } else { action.to_string() };
            let next = self.attempt(state, &choice.unwrap_or_else(|| Choice::new(action.clone(), label)));
            // The step must be taken even if its screen is past the limit.
            reached = Some(next.unwrap_or_else(|| state.after(action, self.explorer.expand)));
        }
        reached
    }

    /// The macros not yet run that no finger and no input starts.
    fn for_the_host(&self) -> Vec<Slot> {
        let is_for_host =
            |slot: &Slot| matches!(slot, Slot::Macro(kind, _) if *kind == MacroKind::Normal || !kind.is_numbered());
        self.not_run().into_iter().filter(is_for_host).collect()
    }
}

fn by_host(slot: Slot) -> Choice {
    match slot {
        Slot::Macro(kind, _) if !kind.is_numbered() => Choice::new(Step::Restart(kind), kind.name()),
        _ => Choice::new(Step::Macro(slot.number().unwrap_or_default()), THE_HOST),
    }
}

/// The other macros that a macro runs at once, and with `waits` also those that it runs later.
fn callees(start: &State, slot: Slot, waits: bool) -> Vec<Slot> {
    let mut unit = start.unit.fork();
    let has_run = by_host(slot).action.step().is_some_and(|step| step.perform(&mut *unit).is_ok());
    if has_run && waits && unit.has_timed_macros() {
        unit.advance(TENTH * LONGEST_DELAY.into());
    }
    unit.take_macros_run().into_iter().filter(|&ran| ran != slot).collect()
}
