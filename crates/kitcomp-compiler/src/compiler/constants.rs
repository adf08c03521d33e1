//! Number and string constants.

use kitcomp_device::Model;
use kitcomp_syntax::{Encoding, Head, Line, Span};
use rustc_hash::FxHashMap;

use super::{Compiler, Frame};
use crate::locator::fold;
use crate::suggest::clip;
use crate::{Code, Location, SourceFile, Symbol, Value, limits, nearest};

/// The constants that every source starts with.
pub const PREDEFINED: [&str; 4] = ["XPIXEL", "YPIXEL", "XMAX", "YMAX"];

struct Constant {
    /// As first written.
    name: Box<str>,
    /// `None` after a faulty definition, whose uses stay silent.
    value: Option<Value>,
    first_set: Option<Location>,
    /// Given on the command line and not yet used, so the source's own value is only a default.
    overrides: bool,
}

pub(super) struct Constants {
    /// By folded name; a string constant's starts with `!`.
    places: FxHashMap<Box<str>, usize>,
    all: Vec<Constant>,
    /// Reused, so that looking a name up allocates nothing.
    key: String,
    /// Names that were used before they were set, as keys.
    undefined: Vec<(Location, String)>,
}

impl Constants {
    pub(super) fn predefined(model: &Model) -> Self {
        let mut constants =
            Self { places: FxHashMap::default(), all: Vec::new(), key: String::new(), undefined: Vec::new() };
        let (width, height) = (i32::from(model.width), i32::from(model.height));
        for (name, value) in PREDEFINED.into_iter().zip([width, height, width - 1, height - 1]) {
            constants.entry(name, false).value = Some(Value::Number(value));
        }
        constants
    }

    pub(super) fn knows(&mut self, name: &str) -> bool {
        self.find(name, false).is_some()
    }

    /// Makes a name known, if it is not, without a value.
    pub(super) fn spoil(&mut self, name: &str) {
        self.entry(name, false);
    }

    fn find(&mut self, name: &str, is_string: bool) -> Option<usize> {
        self.key.clear();
        self.key.extend(is_string.then_some('!'));
        if name.is_ascii() {
            self.key.push_str(name);
            self.key.make_ascii_lowercase();
        } else {
            self.key += &fold(name);
        }
        self.places.get(self.key.as_str()).copied()
    }

    fn entry(&mut self, name: &str, is_string: bool) -> &mut Constant {
        let place = self.find(name, is_string).unwrap_or_else(|| {
            self.places.insert(self.key.as_str().into(), self.all.len());
            let name = if is_string { format!("!{name}!").into() } else { name.into() };
            self.all.push(Constant { name, value: None, first_set: None, overrides: false });
            self.all.len() - 1
        });
        &mut self.all[place]
    }
}

impl Compiler<'_> {
    pub(super) fn apply_defines(&mut self) {
        for define in &self.options.defines {
            let file = self.sources.add(SourceFile::new("-D".into(), &define.0, Encoding::Utf8, None));
            self.read_lines(&Frame { file, text: self.sources[file].text.clone() });
        }
        for constant in &mut self.constants.all {
            constant.overrides = constant.first_set.is_some();
        }
    }

    pub(super) fn constant_line(&mut self, frame: &Frame, line: &Line) {
        let is_string = line.head == Head::StringConstant;
        if self.well_formed(frame, line).is_none() {
            self.set_constant(frame, line.head_span, is_string, None);
        } else if is_string {
            let bytes = self
                .bytes(frame, &line.operands)
                .filter(|bytes| self.charge(frame.at(line.span), bytes.len()).is_some());
            self.set_constant(frame, line.head_span, true, bytes.map(Value::Bytes));
        } else if let [assignment] = &line.operands[..] {
            self.number(frame, assignment);
        }
    }

    /// Gives the value that the constant then has.
    pub(super) fn set_constant(
        &mut self,
        frame: &Frame,
        name: Span,
        is_string: bool,
        value: Option<Value>,
    ) -> Option<Value> {
        let (at, text) = (frame.at(name), frame.text(name));
        if self.constants.all.len() > limits::CONSTANTS {
            return self.exceed_limit(at, format!("the source has more than {} constants", limits::CONSTANTS));
        }
        let constant = self.constants.entry(text, is_string);
        constant.first_set.get_or_insert(at);
        if !std::mem::take(&mut constant.overrides) {
            constant.value = value;
        }
        let value = constant.value.clone();
        self.record(at, true, || (symbol(text, is_string), value.clone()));
        value
    }

    pub(super) fn constant(&mut self, frame: &Frame, name: Span, is_string: bool) -> Option<Value> {
        let (at, text) = (frame.at(name), frame.text(name));
        let place = self.constants.find(text, is_string);
        let value = place.and_then(|place| {
            let constant = &mut self.constants.all[place];
            constant.overrides = false;
            constant.value.clone()
        });
        self.record(at, false, || (symbol(text, is_string), value.clone()));
        if place.is_none() && !self.gaps.constants && self.stop.is_none() {
            self.undefined_constant(at, text, is_string);
        }
        value
    }

    fn undefined_constant(&mut self, at: Location, name: &str, is_string: bool) {
        self.constants.undefined.push((at, self.constants.key.clone()));
        let (plain, marked) = (clip(name), format!("!{}!", clip(name)));
        let (written, other) = if is_string { (marked, plain) } else { (plain, marked) };
        let diagnostic = Code::UndefinedName.at(at, format!("`{written}` is not defined"));
        let diagnostic = if self.constants.find(name, !is_string).is_some() {
            diagnostic.help(format!("numbers and strings have separate names; did you mean `{other}`?"))
        } else {
            let known = self
                .constants
                .all
                .iter()
                .map(|constant| &*constant.name)
                .filter(|known| known.starts_with('!') == is_string);
            // Any two names of one or two letters are alike.
            let similar = nearest(name, known.map(|known| known.trim_matches('!'))).filter(|_| name.len() > 2);
            diagnostic.help(format!("set it above this line, as `{written} = ...`")).suggest(similar)
        };
        self.report(diagnostic);
    }

    /// Now that the whole source is read: which undefined names were only used too early?
    pub(super) fn explain_undefined_names(&mut self) {
        for diagnostic in self.findings.iter_mut().filter(|diagnostic| diagnostic.code == Code::UndefinedName) {
            let key = self.constants.undefined.iter().find(|(at, _)| *at == diagnostic.location);
            let place = key.and_then(|(_, key)| self.constants.places.get(key.as_str()));
            if let Some(later) = place.and_then(|&place| self.constants.all[place].first_set) {
                diagnostic.help =
                    Some("a constant must be set before it is used, and cannot depend on itself".to_owned());
                diagnostic.related = Some((later, "it is first set here".to_owned()));
                diagnostic.replacement = None;
            }
        }
    }
}

fn symbol(name: &str, is_string: bool) -> Symbol {
    if is_string { Symbol::StringConstant(fold(name)) } else { Symbol::Constant(fold(name)) }
}
