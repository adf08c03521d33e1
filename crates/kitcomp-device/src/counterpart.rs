use crate::table::counterparts::ROWS;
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
        let mut rows =
            ROWS.iter().filter(|row| row.families.contains(&self.family) && row.foreign.contains(&foreign.op));
        let listed = rows.find_map(|row| {
            let own: Vec<_> = row.own.iter().map(|&op| self.command_for(op)).collect::<Option<_>>()?;
            let advice = Some(row.advice).filter(|advice| !advice.is_empty());
            Some(Counterpart { commands: same.into_iter().chain(own).collect(), advice })
        });
        listed.or_else(|| Some(Counterpart { commands: vec![same?], advice: None }))
    }
}
