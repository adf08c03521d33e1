use rustc_hash::FxHashMap;

use crate::expansions::Expansion;
use crate::findings::Findings;
use crate::parts::ConstantKey;
use crate::{Code, Diagnostic, Location, Occurrence, Options, Symbol, Value, limits};

/// The findings of a pass, and whether it has given up.
///
/// A function that takes a `Report` and returns `None` has reported the cause, or knows that it was reported before.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) findings: Findings,
    /// `None` unless the options ask for occurrences.
    occurrences: Option<Vec<Occurrence>>,
    /// The names that were used before they were set, by where they are written.
    pub(crate) undefined: FxHashMap<Location, (ConstantKey, Diagnostic)>,
    /// The same for the names of templates.
    pub(crate) unknown_templates: FxHashMap<Location, String>,
    has_given_up: bool,
    program_bytes: usize,
}

impl Report {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            findings: Findings::allowing(&options.allowed),
            occurrences: options.record_occurrences.then(Vec::new),
            ..Self::default()
        }
    }

    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        self.findings.add(diagnostic);
        self.has_given_up |= self.findings.has_too_many_errors();
    }

    pub(crate) fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.add(diagnostic);
        None
    }

    /// Whether the pass should stop, because further findings would only follow from those so far.
    pub(crate) fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    pub(crate) fn give_up(&mut self) {
        self.has_given_up = true;
    }

    pub(crate) fn exceed_limit<T>(&mut self, location: Location, what: String) -> Option<T> {
        self.give_up();
        self.fail(Code::Limit.at(location, what).help("no display can hold this much; check that it is the right file"))
    }

    /// Counts bytes that will be kept against the limit.
    pub(crate) fn charge(&mut self, location: Location, bytes: usize) -> Option<()> {
        self.program_bytes += bytes;
        if self.program_bytes > limits::PROGRAM_BYTES {
            let what = format!("the program grows past {} MB here", limits::PROGRAM_BYTES >> 20);
            return self.exceed_limit(location, what);
        }
        Some(())
    }

    pub(crate) fn record(
        &mut self,
        location: Location,
        defines: bool,
        meaning: impl FnOnce() -> (Symbol, Option<Value>),
    ) {
        // A template's lines are recorded once, when it is checked with its defaults.
        if let Some(occurrences) = &mut self.occurrences
            && self.findings.expansions.trail(location.file).next().is_none_or(Expansion::is_check)
        {
            let (symbol, value) = meaning();
            occurrences.push(Occurrence { location: location.as_written(), symbol, defines, value });
        }
    }

    pub(crate) fn take_occurrences(&mut self) -> Vec<Occurrence> {
        self.occurrences.take().unwrap_or_default()
    }

    /// The code and message of each finding.
    #[cfg(test)]
    pub(crate) fn said(&mut self) -> Vec<String> {
        self.findings.iter_mut().map(|found| format!("{} {}", found.code, found.message)).collect()
    }
}
