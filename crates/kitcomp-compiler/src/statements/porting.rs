//! Advice for a line that was written for another model.

use kitcomp_device::{CommandSpec, Counterpart, Family, Model, Tail};

/// A command as other models have it.
pub(super) struct Foreign {
    pub(super) spec: &'static CommandSpec,
    /// The models on which the letters have this meaning.
    owners: Vec<&'static str>,
    counterpart: Option<Counterpart>,
}

/// Whether a line with this many values could be the command.
fn takes(spec: &CommandSpec, values: usize) -> bool {
    if spec.tail == Tail::None { values == spec.params.len() } else { values > spec.params.len() }
}

impl Foreign {
    /// Letters mean different things in different families, so the line's number of `values` decides.
    pub(super) fn find(model: &Model, letters: &str, values: usize) -> Option<Self> {
        let others = || Model::all().iter().filter(|other| *other != model);
        let specs = others().filter_map(|other| other.command(letters));
        let spec = specs.min_by_key(|spec| (!takes(spec, values), model.counterpart(spec).is_none()))?;
        let mut owners: Vec<_> = others().filter(|other| other.command(letters) == Some(spec)).collect();
        // The IC6963's many sizes would drown the list.
        owners.dedup_by(|a, b| a.family == Family::Ic6963 && b.family == Family::Ic6963);
        let owners = owners.iter().map(|owner| owner.name).collect();
        Some(Self { spec, owners, counterpart: model.counterpart(spec) })
    }

    /// The help for a line whose letters this model has too, but with other values.
    pub(super) fn mistaken_for(model: &Model, own: &CommandSpec, values: usize) -> Option<String> {
        let foreign = Self::find(model, own.letters, values).filter(|foreign| takes(foreign.spec, values))?;
        let (signature, owner) = (foreign.spec.signature(), foreign.owners[0]);
        let port = format!("if this is the {owner}'s `{signature}`, {}", foreign.what_to_write()?);
        let is_named = foreign.counterpart.is_some_and(|counterpart| counterpart.commands.contains(&own));
        Some(if is_named { port } else { format!("write `{}`; but {port}", own.signature()) })
    }

    /// The help for a line whose letters this model lacks.
    pub(super) fn help(&self) -> String {
        let (signature, owners) = (self.spec.signature(), self.owners.join(", "));
        match self.what_to_write() {
            Some(advice) => format!("`{signature}` exists on the {}; here, {advice}", self.owners[0]),
            None => format!("it exists on the {owners}; no command here does the same"),
        }
    }

    /// The letters of a command that takes the same values, so that only they need to change.
    pub(super) fn other_letters(&self) -> Option<&'static str> {
        let Counterpart { commands, advice: None, .. } = self.counterpart.as_ref()? else { return None };
        let is_same = |own: &&&CommandSpec| own.op == self.spec.op && own.params.len() == self.spec.params.len();
        commands.first().filter(is_same).map(|own| own.letters)
    }

    fn what_to_write(&self) -> Option<String> {
        let Counterpart { commands, advice, .. } = self.counterpart.as_ref()?;
        let signatures: Vec<_> = commands.iter().map(|spec| format!("`{}`", spec.signature())).collect();
        let write = (!signatures.is_empty()).then(|| format!("write {}", signatures.join(" and ")));
        Some(write.as_deref().into_iter().chain(*advice).collect::<Vec<_>>().join("; "))
    }
}
