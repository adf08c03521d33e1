//! The way back from a line of a template to the `Use:` that led there.

use std::num::NonZeroU32;
use std::sync::Arc;

use crate::{Diagnostic, FileId, Location, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ExpansionId(NonZeroU32);

/// One reading of a template's lines.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub(crate) template: Arc<str>,
    /// The `Use:` line, or for a check the template's heading.
    pub(crate) at: Location,
    pub(crate) purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    Use,
    /// The template is read with its defaults, and its commands go into no macro.
    Check {
        first_use: Option<Location>,
    },
}

impl Expansion {
    pub(crate) fn is_check(&self) -> bool {
        self.purpose != Purpose::Use
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Expansions(Vec<Expansion>);

impl Expansions {
    pub(crate) fn add(&mut self, expansion: Expansion) -> ExpansionId {
        let id = ExpansionId(NonZeroU32::MIN.saturating_add(self.0.len() as u32));
        self.0.push(expansion);
        id
    }

    /// The expansions that led to a line, innermost first. Outside a template there are none.
    pub(crate) fn trail(&self, file: FileId) -> impl Iterator<Item = &Expansion> {
        let of = |file: FileId| file.expansion.map(|ExpansionId(id)| &self.0[id.get() as usize - 1]);
        std::iter::successors(of(file), move |expansion| of(expansion.at.file))
    }

    /// Whether a line is read only to check a template.
    pub(crate) fn is_in_check(&self, location: Location) -> bool {
        self.trail(location.file).any(Expansion::is_check)
    }

    /// Each place where a comment may allow a warning about `location`: that line, and the lines that led to it.
    pub(crate) fn places(&self, location: Location) -> impl Iterator<Item = Location> {
        let causes = self.trail(location.file).flat_map(|expansion| match expansion.purpose {
            Purpose::Use => [Some(expansion.at), None],
            Purpose::Check { first_use } => [Some(expansion.at), first_use],
        });
        [location].into_iter().chain(causes.flatten()).map(Location::as_written)
    }

    /// Makes a finding inside a template name the outermost `Use:` as its second place.
    pub(crate) fn name_the_use(&self, mut diagnostic: Diagnostic, sources: &Sources) -> Diagnostic {
        let trail: Vec<_> = self.trail(diagnostic.location.file).collect();
        diagnostic.location = diagnostic.location.as_written();
        diagnostic.related = diagnostic.related.map(|(location, role)| (location.as_written(), role));
        let Some((outermost, inner)) = trail.split_last() else {
            return diagnostic;
        };
        let happens = if outermost.is_check() { "is checked here, with its defaults" } else { "is used here" };
        let role = match inner.first() {
            None => format!("`{}` {happens}", outermost.template),
            Some(innermost) => {
                let (inner, place, outer) =
                    (&innermost.template, sources.file_and_line(innermost.at), &outermost.template);
                format!("`Use: {inner}` at {place} leads there from `{outer}`, which {happens}")
            }
        };
        // A diagnostic has room for one second place, so the one that it had moves into its help.
        if let Some((location, role)) = diagnostic.related.replace((outermost.at, role)) {
            let help = diagnostic.help.unwrap_or_default();
            diagnostic.help = Some(format!("{help} ({}: {role})", sources.file_and_line(location)));
        }
        diagnostic
    }
}
