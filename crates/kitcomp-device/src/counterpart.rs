use crate::table::counterparts::RULES;
use crate::{CommandSpec, Model};

/// How one model does the job of another family's command.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterpart {
    /// The commands that together do the job, in order; none if no command does.
    pub commands: Vec<&'static CommandSpec>,
    /// What else the user must know.
    pub advice: Option<&'static str>,
}

impl Model {
    /// What to write on this model in place of `foreign`, if anything is known.
    pub fn counterpart(&self, foreign: &CommandSpec) -> Option<Counterpart> {
        let same = self.command_for(foreign.op);
        let mut rules =
            RULES.iter().filter(|rule| rule.families.contains(&self.family) && rule.foreign.contains(&foreign.op));
        let listed = rules.find_map(|rule| {
            let own: Vec<_> = rule.own.iter().map(|&op| self.command_for(op)).collect::<Option<_>>()?;
            let advice = Some(rule.advice).filter(|advice| !advice.is_empty());
            Some(Counterpart { commands: same.into_iter().chain(own).collect(), advice })
        });
        listed.or_else(|| Some(Counterpart { commands: vec![same?], advice: None }))
    }
}
