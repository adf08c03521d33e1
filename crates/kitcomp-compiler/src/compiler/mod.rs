//! One pass over the source, a statement at a time. Each kind of statement has its file.

mod allow;
mod assets;
mod commands;
mod constants;
mod directives;
mod functions;
mod gaps;
mod include;
mod letters;
mod macros;
mod model_line;
mod numbers;
mod strings;
mod tails;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kitcomp_device::Model;
use kitcomp_eeprom::{BuildError, Image, Program, Slot};
use kitcomp_syntax::{Directive, Head, Line, Problem, Span, SyntaxError};
use rustc_hash::FxHashMap;

pub use assets::read_font;
pub use constants::PREDEFINED;
pub use functions::{FUNCTIONS, Function};

use crate::findings::Findings;
use crate::lint::{self, Listing};
use crate::locator::Locator;
use crate::suggest::clip;
use crate::{
    Code, Compilation, Diagnostic, FileId, Files, Location, Occurrence, Options, Settings, Sources, Symbol, Value,
    limits, nearest,
};

/// Compiles the source at `path` with all that it includes.
pub fn compile(path: &Path, files: &dyn Files, options: &Options) -> Compilation {
    let mut compiler = Compiler::new(files, options, options.model.unwrap_or(Model::DEFAULT));
    compiler.read_main(path);
    if let Some(Stop::OtherModel(model)) = compiler.stop {
        compiler = Compiler::new(files, options, model);
        compiler.read_main(path);
    }
    compiler.finish()
}

/// Why reading ends before the source does.
enum Stop {
    /// All that came before the model line was taken for another model, so start again.
    OtherModel(&'static Model),
    /// Whatever else could be said would be noise.
    Hopeless,
}

/// The file being read. Methods take it beside `self`, so that its text can be borrowed freely.
struct Frame {
    file: FileId,
    text: Arc<str>,
}

impl Frame {
    fn at(&self, span: Span) -> Location {
        Location { file: self.file, span }
    }

    fn text(&self, span: Span) -> &str {
        span.of(&self.text)
    }
}

/// A method that returns `None` has reported why, or knows that the cause was reported before.
struct Compiler<'a> {
    files: &'a dyn Files,
    options: &'a Options,
    locator: Locator<'a>,
    sources: Sources,
    findings: Findings,
    occurrences: Vec<Occurrence>,
    dependencies: Vec<PathBuf>,
    stop: Option<Stop>,

    includes: include::Includes,
    assets: assets::Assets,
    constants: constants::Constants,
    code_tables: strings::CodeTables,
    dice: functions::Dice,

    program: Program,
    program_bytes: usize,
    model_line: Option<Location>,
    settings: Settings,
    eeprom_size: Option<usize>,
    /// Where each slot is defined, even if its content was faulty.
    definitions: FxHashMap<Slot, Location>,
    listings: Vec<Listing>,
    open_macro: Option<macros::OpenMacro>,
    gaps: gaps::Gaps,
}

impl<'a> Compiler<'a> {
    fn new(files: &'a dyn Files, options: &'a Options, model: &'static Model) -> Self {
        Self {
            files,
            options,
            locator: Locator::new(files),
            sources: Sources::default(),
            findings: Findings::allowing(&options.allowed),
            occurrences: Vec::new(),
            dependencies: Vec::new(),
            stop: None,
            includes: include::Includes::default(),
            assets: assets::Assets::default(),
            constants: constants::Constants::predefined(model),
            code_tables: strings::CodeTables::default(),
            dice: functions::Dice::default(),
            program: Program::empty(model),
            program_bytes: 0,
            model_line: None,
            settings: Settings::default(),
            eeprom_size: None,
            definitions: FxHashMap::default(),
            listings: Vec::new(),
            open_macro: None,
            gaps: gaps::Gaps::default(),
        }
    }

    fn model(&self) -> &'static Model {
        self.program.model
    }

    fn statement(&mut self, frame: &Frame, line: &Line) {
        match (line.head, line.error) {
            (Head::Empty, _) => {}
            (Head::Command, _) => self.command(frame, line),
            (Head::Model, _) => self.model_line(frame, line),
            (Head::Directive(directive), _) => self.directive(frame, line, directive),
            (Head::Constant | Head::StringConstant, _) => self.constant_line(frame, line),
            (Head::Unknown, Some(error)) => self.unknown_statement(frame, line, error),
            (Head::Codes | Head::Unknown, _) => drop(self.codes_line(frame, line)),
        }
    }

    fn unknown_statement(&mut self, frame: &Frame, line: &Line, error: SyntaxError) {
        let word = frame.text(line.head_span);
        let (letters, digits) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let is_heading = Directive::find(letters).is_some_and(|directive| directive.macro_kind().is_some());
        let replacement = match self.model().command(word) {
            Some(spec) => Some(format!("#{}", spec.letters)),
            None if is_heading && digits.len() <= 3 => Some(format!("{letters}: {digits}")),
            None => nearest(word, Directive::all().map(Directive::word)).map(str::to_owned),
        };
        self.gaps.macros |= is_heading;
        self.report(syntax_error(frame, error).suggest(replacement));
        // It may have been meant as a heading, a command or a constant.
        if frame.text(line.span).contains(':') {
            self.gaps = gaps::Gaps { constants: self.gaps.constants, ..gaps::Gaps::ALL };
        }
        self.constants.spoil(word);
        self.lose_track_of_macro();
    }

    /// Reports a line's syntax error, if it has one.
    fn well_formed(&mut self, frame: &Frame, line: &Line) -> Option<()> {
        line.error.map_or(Some(()), |error| self.fail(syntax_error(frame, error)))
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.findings.add(diagnostic);
        if self.findings.is_flooded() {
            self.stop = Some(Stop::Hopeless);
        }
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    fn exceed_limit<T>(&mut self, location: Location, what: String) -> Option<T> {
        self.report(
            Code::Limit.at(location, what).help("no display can hold this much; check that it is the right file"),
        );
        self.stop = Some(Stop::Hopeless);
        None
    }

    /// Counts bytes that will be kept against the limit.
    fn charge(&mut self, location: Location, bytes: usize) -> Option<()> {
        self.program_bytes += bytes;
        if self.program_bytes > limits::PROGRAM_BYTES {
            return self
                .exceed_limit(location, format!("the program grows past {} MB here", limits::PROGRAM_BYTES >> 20));
        }
        Some(())
    }

    fn record(&mut self, location: Location, defines: bool, meaning: impl FnOnce() -> (Symbol, Option<Value>)) {
        if self.options.record_occurrences {
            let (symbol, value) = meaning();
            self.occurrences.push(Occurrence { location, symbol, defines, value });
        }
    }

    fn finish(mut self) -> Compilation {
        self.close_macro();
        self.explain_undefined_names();
        let model = self.model();
        let mut image = None;
        if self.stop.is_none() {
            let defined = |slot| self.gaps.may_hide(slot) || self.definitions.contains_key(&slot);
            lint::check(&self.program, &self.listings, &defined, &self.sources, &mut self.findings);
            image = self.lay_out().filter(|_| !self.findings.has_errors());
        }
        let (diagnostics, truncated) = self.findings.finish(&self.sources);
        let Self { settings, sources, dependencies, occurrences, .. } = self;
        Compilation { model, image, settings, diagnostics, truncated, sources, dependencies, occurrences }
    }

    fn lay_out(&mut self) -> Option<Image> {
        let empty = Program::empty(self.model());
        let program = std::mem::replace(&mut self.program, empty);
        let error = match Image::build(program, self.options.eeprom_size.or(self.eeprom_size)) {
            Ok(image) => return Some(image),
            Err(error) => error,
        };
        let (culprit, help) = match &error {
            BuildError::Overflow { largest, .. } if !largest.is_empty() => {
                let sizes: Vec<_> = largest.iter().map(|(slot, len)| format!("{slot} ({len} bytes)")).collect();
                (Some(largest[0].0), format!("the largest items are {}", sizes.join(", ")))
            }
            BuildError::Overflow { .. } => {
                (None, "that is less than the image's own tables; check the EEPROM size".to_owned())
            }
            BuildError::Unstorable(slot) => (Some(*slot), "remove it".to_owned()),
        };
        let location = culprit.and_then(|slot| self.definitions.get(&slot).copied());
        let location = location.unwrap_or(Location { file: FileId::MAIN, span: Span::default() });
        self.fail(Code::DoesNotFit.at(location, error.to_string()).help(help))
    }
}

fn syntax_error(frame: &Frame, SyntaxError { problem, span }: SyntaxError) -> Diagnostic {
    let code = match problem {
        Problem::TooDeep | Problem::TooManyOperators | Problem::TooLong => Code::Limit,
        Problem::HugeNumber => Code::Overflow,
        _ => Code::Syntax,
    };
    let found = frame.text(span);
    let message = match (problem, found.chars().next()) {
        (Problem::StrayCharacter, Some(c)) => {
            format!("`{c}` (U+{:04X}) has no meaning here", u32::from(c))
        }
        (Problem::BadNumber, _) => format!("`{}` is not a number", clip(found)),
        (Problem::Unexpected, _) => format!("`{}` does not belong here", clip(found)),
        _ => problem.to_string(),
    };
    code.at(frame.at(span), message).help(problem.help())
}
