//! Compiling what a host sends while a program runs.

mod arguments;
mod error;
mod fonts;
mod holes;
mod stencils;

use std::fmt;
use std::path::PathBuf;

use kitcomp_device::Model;
use kitcomp_eeprom::template::{Argument, Piece, Template, TextCoding};
use kitcomp_syntax::{Head, Line, Span};

pub use self::error::LiveError;
pub(crate) use self::fonts::HostFonts;
use self::holes::{HoleCutter, MisplacedValue};
use crate::expansions::Purpose;
use crate::parts::{Assets, ConstantKind, Loader, MacroBuilder};
use crate::report::Report;
use crate::scope::{Emitted, Given, Scope};
use crate::statements::{template_use, unknown};
use crate::suggest::clip;
use crate::{Code, Diagnostic, Files, Location, Sources, limits};

/// A source as it stands at its end: its constants, code tables, fonts and templates. It turns a host's lines and
/// values into commands, and does no I/O of its own. [`SourceMap::live`](crate::SourceMap::live) gives one.
#[derive(Clone)]
pub struct Live {
    scope: Scope,
    cutter: HoleCutter,
    templates: Vec<Template>,
    sources: Sources,
    picture_folder: PathBuf,
    /// The size that a host's constants may bring all constants to.
    max_constants_size: usize,
}

/// What a host's line or its use of a template comes to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Commands {
    /// As they would stand in a macro.
    pub bytes: Vec<u8>,
    /// The characters of the host's texts that the font lacks, each once. They are shown as `?`.
    pub missing: Vec<char>,
}

impl Live {
    pub(crate) fn new(mut scope: Scope, fonts: HostFonts, sources: Sources, picture_folder: PathBuf) -> Self {
        scope.tables.close_free_codes();
        let (cutter, max_constants_size) =
            (HoleCutter::new(scope.model(), fonts), scope.constants.size() + limits::PROGRAM_BYTES);
        Self { scope, cutter, templates: Vec::new(), sources, picture_folder, max_constants_size }
    }

    /// For an image without a source: it knows the model's commands, and no constants or templates.
    pub fn bare(model: &'static Model) -> Self {
        Self::new(Scope::new(model, None), HostFonts::default(), Sources::default(), PathBuf::new())
    }

    /// The source's templates, in its order.
    pub fn templates(&self) -> &[Template] {
        &self.templates
    }

    /// Compiles a line that may stand in a macro. A constant that it sets lasts, but not one that a template sets,
    /// since each use counts as standing at the end of the source. A faulty line changes nothing.
    ///
    /// `files` is asked only for a `<picture>` in this line.
    pub fn line(&mut self, text: &str, files: &dyn Files) -> Result<Commands, LiveError> {
        let text = text.trim_end_matches(['\r', '\n']);
        if text.contains(['\r', '\n']) || text.len() as u64 > limits::SOURCE_BYTES {
            return Err(self.error(
                Code::Syntax.at(Location::start(), "this is more than one line").help("send each statement by itself"),
            ));
        }
        let (mut loader, mut report, mut emitted) = (Loader::new(files, None), Report::default(), Emitted::default());
        let input = loader.add_text(&self.picture_folder.join("host"), text);
        let line = Line::parse(text, Span::new(0, text.len()), self.scope.model().family);
        let (at, head, saved) = (input.at(line.span), line.head, self.scope.save());
        let mut is_use = false;
        match line.error.filter(|_| head == Head::Unknown) {
            Some(error) => unknown::statement(
                &mut self.scope.evaluator(&mut report, &input),
                &mut MacroBuilder::default(),
                &line,
                error,
            ),
            None if head == Head::Empty => {}
            None if Scope::takes(&input, &line) => {
                let statement =
                    self.scope.resolve(&mut report, (&mut Assets::default(), &mut loader), &input, line, None);
                is_use = statement.template.is_some();
                self.scope.templates.reset_charges();
                self.scope.compile(&mut report, &statement, &input, &mut emitted);
            }
            None => {
                let message = format!("`{}` cannot stand in a macro", clip(input.text(line.head_span)));
                report.add(
                    Code::Misplaced.at(at, message).help("a host can send commands, `Use:`, `Bytes:` and constants"),
                );
            }
        }
        // Unlike a faulty line of a source, this one is forgotten, so it excuses no later error.
        self.scope.slots.possibly_lost = Default::default();
        if self.scope.constants.size() > self.max_constants_size {
            let message = format!("the host's constants grow past {} MB", limits::PROGRAM_BYTES >> 20);
            report.add(Code::Limit.at(at, message).help("set the same constants again, and not new ones"));
        }
        if is_use || report.findings.has_errors() {
            self.scope.roll_back(saved);
        } else {
            self.scope.commit(saved);
        }
        if head == Head::Codes {
            self.cutter.forget_codings();
        }
        self.refuse_errors(report)?;
        Ok(Commands {
            bytes: emitted.steps.into_iter().flatten().flat_map(|compiled| compiled.bytes).collect(),
            missing: Vec::new(),
        })
    }

    /// Fills in a template. Parameters without an argument take their defaults.
    pub fn use_template(&mut self, name: &str, arguments: &[Argument]) -> Result<Commands, LiveError> {
        let index = self.find(name, arguments.len())?;
        let template = self.scope.templates.get(index);
        let (given, texts) = arguments::bind(&self.scope, &template, arguments).map_err(|error| self.error(*error))?;
        let emitted = self.expand(index, given)?;
        let pieces = self.cutter.cut(&emitted.steps).map_err(|MisplacedValue { parameter, at }| {
            let message = format!("`{}` stands where the unit shows no text", template.parameter_name(parameter));
            self.error(
                Code::WrongKind.at(at, message).help("send this use as a source line, whose strings may hold anything"),
            )
        })?;
        let mut commands = Commands::default();
        for piece in pieces.into_iter().flatten() {
            if let Piece::Text { parameter, coding } = piece {
                arguments::check_length(&template, parameter, &texts[parameter], coding.max_len)
                    .map_err(|error| self.error(*error))?;
                commands.add_text(&texts[parameter], &coding);
            } else if let Piece::Bytes(bytes) = piece {
                commands.bytes.extend(bytes);
            }
        }
        Ok(commands)
    }

    /// The same for the words of a step such as `use:READING/21.5/71`. For a parameter that is a number, the word is
    /// a number or a constant's name, or empty for the default.
    pub fn use_words(&mut self, name: &str, words: &[&str]) -> Result<Commands, LiveError> {
        let template = self.scope.templates.get(self.find(name, words.len())?);
        let arguments = template
            .parameters
            .iter()
            .zip(words)
            .map(|(parameter, word)| arguments::of_word(&self.scope, parameter.kind, word));
        self.use_template(name, &Vec::from_iter(arguments))
    }

    /// The same for all that follows `use:`. If the last parameter is a text, it may hold slashes itself.
    pub fn use_step(&mut self, step: &str) -> Result<Commands, LiveError> {
        let (name, words) = step.split_once('/').map_or((step, None), |(name, words)| (name, Some(words)));
        let parameters = &self.scope.templates.get(self.find(name.trim(), 0)?).parameters;
        let ends_in_text = parameters.last().is_some_and(|last| last.kind == ConstantKind::String);
        let most = if ends_in_text { parameters.len() } else { usize::MAX };
        self.use_words(name.trim(), &Vec::from_iter(words.into_iter().flat_map(|words| words.splitn(most, '/'))))
    }

    fn find(&self, name: &str, values: usize) -> Result<usize, LiveError> {
        let (templates, mut report) = (&self.scope.templates, Report::default());
        let Some(index) = templates.find(name) else {
            let names: Vec<_> = self.templates.iter().map(|template| template.name.as_str()).collect();
            let help = if names.is_empty() {
                "only a source with a `Template:` has one".to_owned()
            } else {
                format!("the source has {}", names.join(", "))
            };
            return Err(self.error(
                template_use::no_such_template(name, Location::start()).help(help).suggest(templates.similar(name)),
            ));
        };
        template_use::check_count(&mut report, &templates.get(index), values, Location::start());
        self.refuse_errors(report).map(|()| index)
    }

    /// Compiles a template's lines, and undoes what they change.
    fn expand(&mut self, index: usize, given: Vec<Given>) -> Result<Emitted, LiveError> {
        let (saved, mut report, mut emitted) = (self.scope.save(), Report::default(), Emitted::default());
        self.scope.expand(&mut report, index, (Location::start(), Purpose::Use), given, &mut emitted);
        self.scope.roll_back(saved);
        self.refuse_errors(report).map(|()| emitted)
    }

    fn refuse_errors(&self, report: Report) -> Result<(), LiveError> {
        report.findings.into_first_error().map_or(Ok(()), |error| Err(self.error(error)))
    }

    fn error(&self, diagnostic: Diagnostic) -> LiveError {
        LiveError::new(diagnostic, &self.sources)
    }
}

impl Commands {
    fn add_text(&mut self, text: &str, coding: &TextCoding) {
        self.bytes.extend(coding.encode(text));
        // Control characters and a KIT's `|` become `?` in any font, so they are not listed.
        for character in text.chars().filter(|&c| !c.is_control() && c != '|' && !coding.codes.contains_key(&c)) {
            if !self.missing.contains(&character) {
                self.missing.push(character);
            }
        }
    }
}

impl fmt::Debug for Live {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Live").field("templates", &self.templates).finish_non_exhaustive()
    }
}
