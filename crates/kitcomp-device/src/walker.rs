//! Following macros into their calls without running them, as the checks and the host do.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::MAX_CALL_DEPTH;

/// Keeps a walk through calls finite. Its user goes through a macro's commands, and asks it at each call.
///
/// A `Call` is a macro with the state in which it is entered, and an `Outcome` is what following it has shown.
pub struct Walker<Call, Outcome, Position> {
    /// `None` while a call is being followed, so that a recursion ends there.
    outcomes: FxHashMap<Call, Option<Outcome>>,
    depth: usize,
    budget: usize,
    position: Option<Position>,
    /// The first call that was not followed for lack of budget. The user must be told of it.
    pub gave_up_at: Option<Position>,
    /// The calls that [`Walker::enter_once`] did not follow, because of their depth or the budget.
    pub skipped: Vec<Call>,
}

impl<Call: Clone + Eq + Hash, Outcome: Clone, Position: Copy> Walker<Call, Outcome, Position> {
    /// Calls can multiply work without end. Once `budget` is spent, only outermost macros are followed.
    pub fn new(budget: usize) -> Self {
        Self { outcomes: FxHashMap::default(), depth: 0, budget, position: None, gave_up_at: None, skipped: Vec::new() }
    }

    /// Notes the command that the walk has reached, and the work that it takes.
    pub fn reach(&mut self, position: Position, work: usize) {
        (self.position, self.budget) = (Some(position), self.budget.saturating_sub(work));
    }

    /// Has `follow` go through a macro one level deeper, if the depth and the budget allow that.
    pub fn enter(&mut self, follow: impl FnOnce(&mut Self) -> Outcome) -> Option<Outcome> {
        let caller = self.position;
        match (self.depth, self.budget) {
            (MAX_CALL_DEPTH, _) => None,
            (1.., 0) => {
                self.gave_up_at = self.gave_up_at.or(caller);
                None
            }
            (depth, _) => {
                self.depth += 1;
                let outcome = follow(self);
                (self.depth, self.position) = (depth, caller);
                Some(outcome)
            }
        }
    }

    /// The same, but a call that was followed before gives the outcome that it had then.
    pub fn enter_once(&mut self, call: Call, follow: impl FnOnce(&mut Self) -> Outcome) -> Option<Outcome> {
        if let Some(known) = self.outcomes.get(&call) {
            return known.clone();
        }
        let outcome = self.enter(|walker| {
            walker.outcomes.insert(call.clone(), None);
            follow(walker)
        });
        match outcome {
            Some(_) => drop(self.outcomes.insert(call, outcome.clone())),
            None => self.skipped.push(call),
        }
        outcome
    }
}
