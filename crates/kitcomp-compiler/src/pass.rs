//! One pass over the source, which hands each statement the parts that it needs.

use std::path::{Path, PathBuf};

use kitcomp_device::Model;
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Directive, Head, Line, TemplateWord, line_spans};
use rustc_hash::FxHashMap;

use crate::annotations::Annotations;
use crate::input::Input;
use crate::lint::Listing;
use crate::parts::{Assets, Compiled, Fonts, FreeCodes, Loader, MacroBuilder, Opened, PossiblyLost};
use crate::report::Report;
use crate::scope::{Emitted, Scope};
use crate::source_map::StatementEnd;
use crate::statements::allow::Comments;
use crate::statements::model_line::ModelLine;
use crate::statements::setup::Setup;
use crate::statements::template::OpenTemplate;
use crate::statements::{fonts, headings, only_operand, pictures, template_use, unknown, win_font};
use crate::{FileId, Files, Location, Options, Sources, file_warnings};

/// What one pass over the source has produced.
pub(crate) struct PassResult {
    pub(crate) report: Report,
    pub(crate) sources: Sources,
    pub(crate) dependencies: Vec<PathBuf>,
    pub(crate) setup: Setup,
    /// As it is at the end of the source.
    pub(crate) scope: Scope,
    /// Where pictures are looked for at the end of the source.
    pub(crate) picture_folder: PathBuf,
    pub(crate) fonts: Fonts,
    pub(crate) listings: Vec<Listing>,
    pub(crate) origins: FxHashMap<Slot, Vec<StatementEnd>>,
    pub(crate) annotations: Annotations,
    /// The `Bytes:` lines that hold characters beyond ASCII.
    pub(crate) terminal_texts: Vec<Location>,
    /// If the model line names another model than was assumed, the source must be read again for that one.
    pub(crate) other_model: Option<&'static Model>,
}

/// Reads the source at `path` as one for `model`.
pub(crate) fn read(
    path: &Path,
    files: &dyn Files,
    options: &Options,
    model: &'static Model,
    free: Option<FreeCodes>,
) -> PassResult {
    let mut pass = Pass {
        report: Report::new(options),
        loader: Loader::new(files, options.encoding),
        scope: Scope::new(model, free),
        template: None,
        template_checks: Vec::new(),
        picture_folder: PathBuf::new(),
        macros: MacroBuilder::default(),
        assets: Assets::default(),
        fonts: Fonts::default(),
        model_line: ModelLine::new(options.model),
        setup: Setup::default(),
        annotations: Annotations::default(),
        terminal_texts: Vec::new(),
    };
    if let Some(main) = pass.loader.open_main(&mut pass.report, path) {
        for define in &options.defines {
            let input = pass.loader.add_text(Path::new("-D"), &define.0);
            pass.read_lines(&input);
        }
        pass.scope.constants.make_overrides();
        pass.read_file(&main);
    }
    pass.finish()
}

struct Pass<'a> {
    report: Report,
    loader: Loader<'a>,
    scope: Scope,
    template: Option<OpenTemplate>,
    /// The commands of each template so far used, with its defaults.
    template_checks: Vec<Vec<Option<Compiled>>>,
    picture_folder: PathBuf,
    macros: MacroBuilder,
    assets: Assets,
    fonts: Fonts,
    model_line: ModelLine,
    setup: Setup,
    annotations: Annotations,
    terminal_texts: Vec<Location>,
}

impl Pass<'_> {
    fn read_file(&mut self, opened: &Opened) {
        self.read_lines(&opened.input);
        // A template ends with its file, so that it cannot swallow the lines after an `INCLUDE`.
        if self.template.as_ref().is_some_and(|open| open.file == opened.input.file) {
            self.end_template();
        }
        if opened.input.file == FileId::MAIN {
            self.picture_folder = self.loader.search_folders(FileId::MAIN).swap_remove(0);
        }
        self.loader.close();
        if !self.report.has_given_up() {
            let file = &self.loader.sources()[opened.input.file];
            file_warnings::about(opened, file, &self.scope.tables).for_each(|warning| self.report.add(warning));
        }
    }

    fn read_lines(&mut self, input: &Input) {
        let (family, mut comments) = (self.scope.model().family, Comments::default());
        for span in line_spans(&input.text).filter(|span| !span.range().is_empty()) {
            if self.report.has_given_up() {
                break;
            }
            let line = Line::parse(&input.text, span, family);
            comments.apply(&mut self.report, input, &line);
            if line.is_heading(&input.text) {
                self.end_template();
            }
            if Scope::takes(input, &line) {
                self.macro_line(input, line);
            } else {
                self.other_line(input, &line);
            }
        }
    }

    /// Compiles a line that may stand in a macro, or adds it to the open template.
    fn macro_line(&mut self, input: &Input, line: Line) {
        let Self { report, scope, assets, loader, template, .. } = self;
        if template.is_none() && line.adds_to_macro(&input.text) {
            self.macros.expect_open(report, input.at(line.head_span));
        }
        let within = template.as_ref().and_then(OpenTemplate::name);
        let statement = scope.resolve(report, (assets, loader), input, line, within);
        if let Some(template) = template {
            template.add(scope, report, statement);
        } else {
            let mut emitted = Emitted::default();
            scope.compile(report, &statement, input, &mut emitted);
            self.add_to_macro(emitted.steps);
            self.template_checks.extend(emitted.checks);
        }
    }

    /// Such a line takes effect where it stands, also within a template.
    fn other_line(&mut self, input: &Input, line: &Line) {
        let Self { report, loader, scope, macros, assets, fonts, .. } = self;
        if line.template_word(&input.text) == Some(TemplateWord::Template) {
            macros.end(&mut scope.slots);
            self.template = Some(OpenTemplate::start(scope, report, input, line));
            return;
        }
        let mut values = scope.evaluator(report, input);
        match (line.head, line.error) {
            (Head::Model, _) => {
                self.model_line.read(&mut values, line);
                self.annotations.note_typed(input.at(line.span), values.typed);
            }
            (Head::Unknown, Some(error)) => unknown::statement(&mut values, macros, line, error),
            (Head::Directive(directive), _) => match directive {
                Directive::Macro(kind) | Directive::MisspeltMacro(kind) => {
                    headings::start(&mut values, macros, line, kind);
                }
                Directive::Include => {
                    let name = only_operand(&mut values, line).and_then(|file| values.file_name(file));
                    match name.and_then(|name| loader.open_included(values.report, name)) {
                        Some(Some(opened)) => self.read_file(&opened),
                        Some(None) => {}
                        None => self.note_unreadable_include(),
                    }
                }
                Directive::Font => drop(fonts::store(&mut values, fonts, assets, loader, line)),
                Directive::WinFont => drop(win_font::store(&mut values, fonts, loader, line)),
                Directive::ExportWinFont => drop(win_font::export(&mut values, fonts, loader, line)),
                Directive::Picture => drop(pictures::store(&mut values, assets, loader, line)),
                Directive::Unsupported => unknown::directive(&mut values, line),
                _ => drop(self.setup.apply(&mut values, loader, line, directive)),
            },
            // The line is blank, or a comment.
            _ => {}
        }
    }

    fn add_to_macro(&mut self, steps: Vec<Option<Compiled>>) {
        for step in steps {
            let Some(Compiled { spec, bytes, location, typed, .. }) = step else {
                self.macros.add_unknown();
                continue;
            };
            self.macros.add(spec, &bytes, location);
            if self.macros.is_kept() {
                self.terminal_texts.extend((spec.is_none() && !typed.is_empty()).then_some(location));
                self.annotations.note_typed(location, typed);
            }
        }
    }

    fn end_template(&mut self) {
        if let Some(open) = self.template.take() {
            open.finish(&mut self.scope.templates);
        }
    }

    /// An included file that could not be read may have defined anything, so from here on nothing is reported as
    /// undefined.
    fn note_unreadable_include(&mut self) {
        self.scope.constants.note_lost_file();
        self.scope.slots.possibly_lost = PossiblyLost::ALL;
        self.macros.add_unknown();
    }

    /// Checks the templates that are never used, and makes a listing of every template for the later checks.
    fn check_templates(&mut self) {
        let mut emitted = Emitted { checks: std::mem::take(&mut self.template_checks), ..Emitted::default() };
        // The last comes first, so that one which only another template uses is checked where that does so.
        for index in (0..self.scope.templates.len()).rev() {
            if !self.report.has_given_up() {
                self.scope.check(&mut self.report, index, None, &mut emitted);
            }
        }
        for steps in emitted.checks {
            self.macros.start_template_check(&mut self.scope.slots);
            self.add_to_macro(steps);
        }
    }

    fn finish(mut self) -> PassResult {
        self.check_templates();
        let Self { mut report, mut scope, mut annotations, fonts, setup, terminal_texts, picture_folder, .. } = self;
        let (sources, dependencies) = self.loader.finish();
        let (listings, origins) = self.macros.finish(&mut scope.slots);
        scope.constants.explain_undefined(&mut report);
        template_use::explain_unknown(&mut report, &scope.templates);
        annotations.names.slots = scope.slots.names();
        annotations.names.bars = scope.slots.bar_names();
        annotations.names.constants = scope.constants.numbers();
        annotations.definitions = scope.slots.definitions().clone();
        let other_model = self.model_line.other_model;
        PassResult {
            report,
            sources,
            dependencies,
            setup,
            scope,
            picture_folder,
            fonts,
            listings,
            origins,
            annotations,
            terminal_texts,
            other_model,
        }
    }
}
