//! Following macros into their calls without running them, as the checks and the host do.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::MAX_CALL_DEPTH;

/// Why a call was not followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skipped {
    /// The same call is being followed already.
    Recursion,
    TooDeep,
    /// The user should be told, since what lies behind the call was not looked at.
    OutOfBudget,
}

/// Keeps a walk through calls finite. Its user goes through a macro's commands, and asks it at each call.
///
/// A `Call` is a macro with the state in which it is entered, and an `Outcome` is what following it has shown.
pub struct Walker<Call, Outcome> {
    outcomes: FxHashMap<Call, Result<Outcome, Skipped>>,
    depth: usize,
    budget: usize,
}

impl<Call: Clone + Eq + Hash, Outcome: Clone> Walker<Call, Outcome> {
    /// Calls can multiply work without end. Once `budget` is spent, only outermost macros are followed.
    pub fn new(budget: usize) -> Self {
        Self { outcomes: FxHashMap::default(), depth: 0, budget }
    }

    pub fn spend(&mut self, work: usize) {
        self.budget = self.budget.saturating_sub(work);
    }

    /// Has `follow` go through a macro, one level deeper.
    pub fn enter(&mut self, follow: impl FnOnce(&mut Self) -> Outcome) -> Result<Outcome, Skipped> {
        match (self.depth, self.budget) {
            (MAX_CALL_DEPTH, _) => return Err(Skipped::TooDeep),
            (1.., 0) => return Err(Skipped::OutOfBudget),
            _ => self.depth += 1,
        }
        let outcome = follow(self);
        self.depth -= 1;
        Ok(outcome)
    }

    /// The same, but a call that was followed before gives the outcome that it had then.
    pub fn enter_once(&mut self, call: Call, follow: impl FnOnce(&mut Self) -> Outcome) -> Result<Outcome, Skipped> {
        self.spend(1);
        self.outcomes.get(&call).cloned().unwrap_or_else(|| {
            self.enter(|walker| {
                walker.outcomes.insert(call.clone(), Err(Skipped::Recursion));
                let outcome = follow(walker);
                walker.outcomes.insert(call, Ok(outcome.clone()));
                outcome
            })
        })
    }
}
