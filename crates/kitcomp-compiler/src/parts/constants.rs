//! Number and string constants.

use kitcomp_device::Model;
use rustc_hash::FxHashMap;

use super::locator::fold;
use crate::report::Report;
use crate::suggest::clip;
use crate::wording::Typed;
use crate::{Code, Location, Symbol, Value, limits, nearest};

/// The constants that every source starts with.
pub const PREDEFINED: [&str; 4] = ["XPIXEL", "YPIXEL", "XMAX", "YMAX"];

/// Numbers and strings have separate names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Number,
    String,
}

pub(crate) struct Constant {
    /// As first written, without a string's `!`.
    name: Box<str>,
    kind: Kind,
    /// `None` after a faulty definition, whose uses stay silent.
    pub(crate) value: Option<Value>,
    /// The characters that the value was written as.
    pub(crate) typed: Box<[Typed]>,
    first_set: Option<Location>,
    /// Given on the command line and not yet used, so the source's own value is only a default.
    overrides: bool,
}

#[derive(Default)]
pub(crate) struct Constants {
    /// Each constant's index in `all`, by its kind and its folded name.
    indices: FxHashMap<(Kind, String), usize>,
    all: Vec<Constant>,
    /// Names that were used before they were set.
    undefined: Vec<(Location, String, Kind)>,
    has_gaps: bool,
}

impl Constants {
    pub(crate) fn predefined(model: &Model) -> Self {
        let mut constants = Self::default();
        let (width, height) = (i32::from(model.width), i32::from(model.height));
        for (name, value) in PREDEFINED.into_iter().zip([width, height, width - 1, height - 1]) {
            constants.entry(name, Kind::Number).value = Some(Value::Number(value));
        }
        constants
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        self.find(name, Kind::Number).is_some()
    }

    /// Makes a name known, if it is not, without a value.
    pub(crate) fn spoil(&mut self, name: &str) {
        self.entry(name, Kind::Number);
    }

    /// A file that could not be read may have set any name, so from now on none is reported as undefined.
    pub(crate) fn expect_gaps(&mut self) {
        self.has_gaps = true;
    }

    /// Takes all that is set so far as given on the command line.
    pub(crate) fn make_overrides(&mut self) {
        for constant in &mut self.all {
            constant.overrides = constant.first_set.is_some();
        }
    }

    /// Gives the constant, which keeps its old value if that overrides.
    pub(crate) fn set(
        &mut self,
        report: &mut Report,
        (name, at): (&str, Location),
        kind: Kind,
        value: Option<Value>,
        typed: Box<[Typed]>,
    ) -> Option<&Constant> {
        if self.all.len() > limits::CONSTANTS {
            return report.exceed_limit(at, format!("the source has more than {} constants", limits::CONSTANTS));
        }
        let constant = self.entry(name, kind);
        constant.first_set.get_or_insert(at);
        if !std::mem::take(&mut constant.overrides) {
            (constant.value, constant.typed) = (value, typed);
        }
        report.record(at, true, || (kind.symbol(name), constant.value.clone()));
        Some(constant)
    }

    pub(crate) fn get(&mut self, report: &mut Report, (name, at): (&str, Location), kind: Kind) -> Option<&Constant> {
        let index = self.find(name, kind);
        report.record(at, false, || (kind.symbol(name), index.and_then(|index| self.all[index].value.clone())));
        if index.is_none() && !self.has_gaps && !report.is_hopeless() {
            self.report_undefined(report, at, name, kind);
        }
        let constant = &mut self.all[index?];
        constant.overrides = false;
        Some(constant)
    }

    /// Now that the whole source is read: which undefined names were only used too early?
    pub(crate) fn explain_undefined(&self, report: &mut Report) {
        for diagnostic in report.findings.iter_mut().filter(|diagnostic| diagnostic.code == Code::UndefinedName) {
            let used = self.undefined.iter().find(|(at, ..)| *at == diagnostic.location);
            let index = used.and_then(|(_, name, kind)| self.find(name, *kind));
            if let Some(later) = index.and_then(|index| self.all[index].first_set) {
                diagnostic.help =
                    Some("a constant must be set before it is used, and cannot depend on itself".to_owned());
                diagnostic.related = Some((later, "it is first set here".to_owned()));
                diagnostic.replacement = None;
            }
        }
    }

    /// Each number that the source sets, with its last value.
    pub(crate) fn into_numbers(self) -> Vec<(String, i32)> {
        let set = self.all.into_iter().filter(|constant| constant.first_set.is_some());
        set.filter_map(|constant| Some((constant.name.into(), constant.value?.number()?))).collect()
    }

    fn find(&self, name: &str, kind: Kind) -> Option<usize> {
        self.indices.get(&(kind, fold(name))).copied()
    }

    fn entry(&mut self, name: &str, kind: Kind) -> &mut Constant {
        let index = self.find(name, kind).unwrap_or_else(|| {
            self.indices.insert((kind, fold(name)), self.all.len());
            let (name, typed) = (name.into(), Box::default());
            self.all.push(Constant { name, kind, value: None, typed, first_set: None, overrides: false });
            self.all.len() - 1
        });
        &mut self.all[index]
    }

    fn report_undefined(&mut self, report: &mut Report, at: Location, name: &str, kind: Kind) {
        self.undefined.push((at, name.to_owned(), kind));
        let other = if kind == Kind::String { Kind::Number } else { Kind::String };
        let written = kind.written(name);
        let diagnostic = Code::UndefinedName.at(at, format!("`{written}` is not defined"));
        report.add(if self.find(name, other).is_some() {
            diagnostic.help(format!("numbers and strings have separate names; did you mean `{}`?", other.written(name)))
        } else {
            let known = self.all.iter().filter(|constant| constant.kind == kind).map(|constant| &*constant.name);
            // Any two names of one or two letters are alike.
            let similar = nearest(name, known).filter(|_| name.len() > 2);
            diagnostic.help(format!("set it above this line, as `{written} = ...`")).suggest(similar)
        });
    }
}

impl Kind {
    fn symbol(self, name: &str) -> Symbol {
        if self == Self::String { Symbol::StringConstant(fold(name)) } else { Symbol::Constant(fold(name)) }
    }

    fn written(self, name: &str) -> String {
        if self == Self::String { format!("!{}!", clip(name)) } else { clip(name) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(constants: &mut Constants, name: &str, value: i32) {
        let name = (name, Location::start());
        constants.set(&mut Report::default(), name, Kind::Number, Some(Value::Number(value)), Box::default());
    }

    #[test]
    fn a_name_is_one_in_any_case_and_keeps_its_first_spelling() {
        let mut constants = Constants::predefined(Model::DEFAULT);
        set(&mut constants, "Größe", 1);
        set(&mut constants, "GRÖßE", 2);
        assert_eq!(constants.into_numbers(), [("Größe".to_owned(), 2)]);
    }

    #[test]
    fn an_override_outlasts_only_the_first_value() {
        for (values, last) in [(&[1][..], 9), (&[1, 2], 2)] {
            let mut constants = Constants::default();
            set(&mut constants, "A", 9);
            constants.make_overrides();
            values.iter().for_each(|&value| set(&mut constants, "A", value));
            assert_eq!(constants.into_numbers()[0].1, last);
        }
    }

    #[test]
    fn an_undefined_name_is_reported_unless_a_lost_file_may_have_set_it() {
        let (mut constants, mut report) = (Constants::default(), Report::default());
        set(&mut constants, "A", 1);
        assert!(constants.get(&mut report, ("A", Location::start()), Kind::String).is_none());
        assert_eq!(report.said(), ["E015 `!A!` is not defined"]);
        let mut report = Report::default();
        constants.expect_gaps();
        assert!(constants.get(&mut report, ("B", Location::start()), Kind::Number).is_none());
        assert!(report.said().is_empty());
    }
}
