//! Number and string constants.

use indexmap::IndexMap;
use kitcomp_device::Model;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::evaluated::{ConstantKey, ConstantKind, Evaluated};
use crate::report::Report;
use crate::suggest::MAX_CANDIDATES;
use crate::{Code, Diagnostic, Location, Value, limits, nearest};

/// The constants that every source starts with.
pub const PREDEFINED: [&str; 4] = ["XPIXEL", "YPIXEL", "XMAX", "YMAX"];

#[derive(Clone)]
pub(crate) struct Constant {
    /// As first written, without a string's `!`.
    name: Box<str>,
    content: Evaluated,
    first_set: Option<Location>,
    /// Given on the command line and not yet used, so the source's own value is only a default.
    overrides: bool,
    is_parameter: bool,
}

/// What a name stood for before it was changed.
#[derive(Clone)]
pub(crate) struct Former(ConstantKey, Option<Box<Constant>>);

/// A state that [`Constants::roll_back`] returns to.
pub(crate) struct Checkpoint(usize);

#[derive(Clone, Default)]
pub(crate) struct Constants {
    /// In the order in which they were first set.
    all: IndexMap<ConstantKey, Box<Constant>, FxBuildHasher>,
    /// The changes since the oldest open checkpoint.
    journal: Vec<Former>,
    open_checkpoints: usize,
    /// The bytes of all names and strings.
    size: usize,
    /// Where templates set names, to explain why those are unknown outside.
    set_in_templates: FxHashMap<ConstantKey, Location>,
    has_lost_file: bool,
}

impl Constants {
    pub(crate) fn predefined(model: &Model) -> Self {
        let mut constants = Self::default();
        let (width, height) = (i32::from(model.width), i32::from(model.height));
        for (name, value) in PREDEFINED.into_iter().zip([width, height, width - 1, height - 1]) {
            let constant = Constant { content: Value::Number(value).into(), ..*Constant::unset(name) };
            constants.replace(ConstantKind::Number.key(name), Some(constant.into()));
        }
        constants
    }

    /// Whether there is a number of this name.
    pub(crate) fn knows(&self, name: &str) -> bool {
        self.peek(name, ConstantKind::Number).is_some()
    }

    /// Looks a name up without counting that as a use.
    pub(crate) fn peek(&self, name: &str, kind: ConstantKind) -> Option<&Evaluated> {
        self.all.get(&kind.key(name)).map(|constant| &constant.content)
    }

    /// The name that a macro, key, font or picture gets from being numbered by `name`. A parameter hands on the
    /// name that it was given, and never its own.
    pub(crate) fn slot_name<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        let parameter = self.all.get(&ConstantKind::Number.key(name)).filter(|constant| constant.is_parameter);
        parameter.map_or(Some(name), |parameter| parameter.content.passed_as.as_deref())
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Makes a name known without a value, so that its uses give no further errors.
    pub(crate) fn silence(&mut self, name: &str) {
        if !self.knows(name) {
            self.replace(ConstantKind::Number.key(name), Some(Constant::unset(name)));
        }
    }

    /// A file that could not be read may have set any name, so from now on none is reported as undefined.
    pub(crate) fn note_lost_file(&mut self) {
        self.has_lost_file = true;
    }

    pub(crate) fn note_set_in_template(&mut self, key: ConstantKey, at: Location) {
        self.set_in_templates.insert(key, at);
    }

    /// Takes all that is set so far as given on the command line.
    pub(crate) fn make_overrides(&mut self) {
        for constant in self.all.values_mut() {
            constant.overrides = constant.first_set.is_some();
        }
    }

    /// Gives the value that the constant then has, which is the old one if that overrides.
    pub(crate) fn set(
        &mut self,
        report: &mut Report,
        (name, at): (&str, Location),
        kind: ConstantKind,
        content: Evaluated,
    ) -> Option<&Value> {
        if self.all.len() > limits::CONSTANTS {
            return report.exceed_limit(at, format!("the source has more than {} constants", limits::CONSTANTS));
        }
        let key = kind.key(name);
        let mut constant = self.all.get(&key).cloned().unwrap_or_else(|| Constant::unset(name));
        constant.first_set.get_or_insert(at);
        if !std::mem::take(&mut constant.overrides) {
            constant.content = content;
        }
        report.record(at, true, || (kind.symbol(name), constant.content.value.clone()));
        self.replace(key.clone(), Some(constant));
        self.all[&key].content.value.as_ref()
    }

    pub(crate) fn get(
        &mut self,
        report: &mut Report,
        (name, at): (&str, Location),
        kind: ConstantKind,
    ) -> Option<&Evaluated> {
        let index = self.all.get_index_of(&kind.borrowed_key(name));
        report.record(at, false, || (kind.symbol(name), index.and_then(|index| self.all[index].content.value.clone())));
        let Some(index) = index else {
            self.report_undefined(report, at, name, kind);
            return None;
        };
        let constant = &mut self.all[index];
        constant.overrides = false;
        Some(&constant.content)
    }

    /// Hides any constant of this name behind a template's parameter, until [`Self::restore`].
    pub(crate) fn bind(
        &mut self,
        report: &mut Report,
        (name, at): (&str, Location),
        kind: ConstantKind,
        content: Evaluated,
    ) -> Former {
        report.record(at, false, || (kind.symbol(name), content.value.clone()));
        let parameter = Constant { content, is_parameter: true, ..*Constant::unset(name) };
        let former = Former(kind.key(name), self.all.get(&kind.key(name)).cloned());
        self.replace(kind.key(name), Some(parameter.into()));
        former
    }

    pub(crate) fn restore(&mut self, Former(key, constant): Former) {
        self.replace(key, constant);
    }

    /// Starts to note changes. Each checkpoint must be rolled back or committed, the newest first.
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        self.open_checkpoints += 1;
        Checkpoint(self.journal.len())
    }

    pub(crate) fn roll_back(&mut self, checkpoint: Checkpoint) {
        for Former(key, constant) in self.journal.split_off(checkpoint.0).into_iter().rev() {
            self.swap(key, constant);
        }
        self.commit(checkpoint);
    }

    pub(crate) fn commit(&mut self, _: Checkpoint) {
        self.open_checkpoints -= 1;
        if self.open_checkpoints == 0 {
            self.journal.clear();
        }
    }

    /// Once the whole source is read, tells the undefined names that were only used too early where they are set.
    pub(crate) fn explain_undefined(&self, report: &mut Report) {
        for diagnostic in report.findings.iter_mut().filter(|diagnostic| diagnostic.code == Code::UndefinedName) {
            let key = report.undefined.get(&diagnostic.location.as_written());
            if let Some(later) = key.and_then(|(key, _)| self.all.get(key)?.first_set) {
                diagnostic.help =
                    Some("a constant must be set before it is used, and cannot depend on itself".to_owned());
                diagnostic.related = Some((later, "it is first set here".to_owned()));
                diagnostic.replacement = None;
            }
        }
    }

    /// Each number that the source sets, with its last value.
    pub(crate) fn numbers(&self) -> Vec<(String, i32)> {
        let set = self.all.values().filter(|constant| constant.first_set.is_some());
        set.filter_map(|constant| Some((constant.name.to_string(), constant.content.value.as_ref()?.number()?)))
            .collect()
    }

    fn replace(&mut self, key: ConstantKey, constant: Option<Box<Constant>>) {
        let journal_key = (self.open_checkpoints > 0).then(|| key.clone());
        let old = self.swap(key, constant);
        self.journal.extend(journal_key.map(|key| Former(key, old)));
    }

    fn swap(&mut self, key: ConstantKey, constant: Option<Box<Constant>>) -> Option<Box<Constant>> {
        self.size += constant.as_deref().map_or(0, Constant::size);
        let old = match constant {
            Some(constant) => self.all.insert(key, constant),
            None => self.all.shift_remove(&key),
        };
        self.size -= old.as_deref().map_or(0, Constant::size);
        old
    }

    fn report_undefined(&self, report: &mut Report, at: Location, name: &str, kind: ConstantKind) {
        if !self.has_lost_file && !report.has_given_up() {
            // The search for a similar name is slow, so it is not repeated for each use of a template.
            let first_time = || (kind.key(name), self.undefined(at, name, kind));
            let diagnostic = report.undefined.entry(at.as_written()).or_insert_with(first_time).1.clone();
            report.add(Diagnostic { location: at, ..diagnostic });
        }
    }

    fn undefined(&self, at: Location, name: &str, kind: ConstantKind) -> Diagnostic {
        let other = if kind == ConstantKind::String { ConstantKind::Number } else { ConstantKind::String };
        let written = kind.written(name);
        let diagnostic = Code::UndefinedName.at(at, format!("`{written}` is not defined"));
        if self.peek(name, other).is_some() {
            diagnostic.help(format!("numbers and strings have separate names; did you mean `{}`?", other.written(name)))
        } else if let Some(&set) = self.set_in_templates.get(&kind.key(name)).filter(|_| at.file.expansion.is_none()) {
            let help =
                "a template runs to the next heading; for use outside it, set the constant above the `Template:` line";
            diagnostic.related(set, "it is set here, as part of a template").help(help)
        } else {
            let known = self.all.iter().take(MAX_CANDIDATES).filter(|(key, _)| key.0 == kind);
            // Any two names of one or two letters are alike.
            let similar = nearest(name, known.map(|(_, constant)| &*constant.name)).filter(|_| name.len() > 2);
            diagnostic.help(format!("set it above this line, as `{written} = ...`")).suggest(similar)
        }
    }
}

impl Constant {
    fn unset(name: &str) -> Box<Self> {
        let (name, content) = (name.into(), Evaluated::default());
        Box::new(Self { name, content, first_set: None, overrides: false, is_parameter: false })
    }

    fn size(&self) -> usize {
        self.name.len() + if let Some(Value::Bytes(bytes)) = &self.content.value { bytes.len() } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(constants: &mut Constants, name: &str, value: i32) {
        let name = (name, Location::start());
        constants.set(&mut Report::default(), name, ConstantKind::Number, Value::Number(value).into());
    }

    #[test]
    fn a_name_is_one_in_any_case_and_keeps_its_first_spelling() {
        let mut constants = Constants::predefined(Model::DEFAULT);
        set(&mut constants, "Größe", 1);
        set(&mut constants, "GRÖßE", 2);
        assert_eq!(constants.numbers(), [("Größe".to_owned(), 2)]);
    }

    #[test]
    fn an_override_outlasts_only_the_first_value() {
        for (values, last) in [(&[1][..], 9), (&[1, 2], 2)] {
            let mut constants = Constants::default();
            set(&mut constants, "A", 9);
            constants.make_overrides();
            values.iter().for_each(|&value| set(&mut constants, "A", value));
            assert_eq!(constants.numbers()[0].1, last);
        }
    }

    #[test]
    fn an_undefined_name_is_reported_unless_a_lost_file_may_have_set_it() {
        let (mut constants, mut report) = (Constants::default(), Report::default());
        set(&mut constants, "A", 1);
        assert!(constants.get(&mut report, ("A", Location::start()), ConstantKind::String).is_none());
        assert_eq!(report.said(), ["E015 `!A!` is not defined"]);
        let mut report = Report::default();
        constants.note_lost_file();
        assert!(constants.get(&mut report, ("B", Location::start()), ConstantKind::Number).is_none());
        assert!(report.said().is_empty());
    }
}
