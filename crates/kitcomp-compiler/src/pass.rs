//! One pass over the source, which hands each statement the parts that it needs.

use std::path::{Path, PathBuf};

use kitcomp_device::Model;
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Directive, Head, Line, TemplateWord, line_spans};
use rustc_hash::FxHashMap;

use crate::context::{Context, Output};
use crate::frame::Frame;
use crate::lint::Listing;
use crate::parts::{Assets, Compiled, Fonts, FreeCodes, Gaps, Loader, Macros, Opened};
use crate::report::Report;
use crate::source_map::Origin;
use crate::statements::allow::Comments;
use crate::statements::model_line::ModelLine;
use crate::statements::setup::Setup;
use crate::statements::template::OpenTemplate;
use crate::statements::{fonts, headings, only_operand, pictures, template_use, unknown, win_font};
use crate::wording::Wording;
use crate::{FileId, Files, Location, Options, Sources, file_warnings};

/// All that a pass has found.
pub(crate) struct Reading {
    pub(crate) report: Report,
    pub(crate) sources: Sources,
    pub(crate) dependencies: Vec<PathBuf>,
    pub(crate) setup: Setup,
    /// As it is at the end of the source.
    pub(crate) context: Context,
    /// Where pictures are looked for at the end of the source.
    pub(crate) picture_folder: PathBuf,
    pub(crate) fonts: Fonts,
    pub(crate) listings: Vec<Listing>,
    pub(crate) origins: FxHashMap<Slot, Vec<Origin>>,
    pub(crate) wording: Wording,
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
) -> Reading {
    let mut pass = Pass {
        report: Report::new(options),
        loader: Loader::new(files, options.encoding),
        context: Context::new(model, free),
        template: None,
        template_checks: Vec::new(),
        picture_folder: PathBuf::new(),
        macros: Macros::default(),
        assets: Assets::default(),
        fonts: Fonts::default(),
        model_line: ModelLine::new(options.model),
        setup: Setup::default(),
        wording: Wording::default(),
        terminal_texts: Vec::new(),
    };
    if let Some(main) = pass.loader.open_main(&mut pass.report, path) {
        for define in &options.defines {
            let frame = pass.loader.add_text(Path::new("-D"), &define.0);
            pass.read_lines(&frame);
        }
        pass.context.constants.make_overrides();
        pass.read_file(&main);
    }
    pass.finish()
}

struct Pass<'a> {
    report: Report,
    loader: Loader<'a>,
    context: Context,
    template: Option<OpenTemplate>,
    /// The commands of each template so far used, with its defaults.
    template_checks: Vec<Vec<Option<Compiled>>>,
    picture_folder: PathBuf,
    macros: Macros,
    assets: Assets,
    fonts: Fonts,
    model_line: ModelLine,
    setup: Setup,
    wording: Wording,
    terminal_texts: Vec<Location>,
}

impl Pass<'_> {
    fn read_file(&mut self, opened: &Opened) {
        self.read_lines(&opened.frame);
        // A template ends with its file, so that it cannot swallow the lines after an `INCLUDE`.
        if self.template.as_ref().is_some_and(|open| open.file == opened.frame.file) {
            self.end_template();
        }
        if opened.frame.file == FileId::MAIN {
            self.picture_folder = self.loader.search_folders(FileId::MAIN).swap_remove(0);
        }
        self.loader.close();
        if !self.report.is_hopeless() {
            let file = &self.loader.sources()[opened.frame.file];
            file_warnings::about(opened, file, &self.context.tables).for_each(|warning| self.report.add(warning));
        }
    }

    fn read_lines(&mut self, frame: &Frame) {
        let (family, mut comments) = (self.context.model().family, Comments::default());
        for span in line_spans(&frame.text).filter(|span| !span.range().is_empty()) {
            if self.report.is_hopeless() {
                break;
            }
            let line = Line::parse(&frame.text, span, family);
            comments.apply(&mut self.report, frame, &line);
            if line.is_heading(&frame.text) {
                self.end_template();
            }
            if Context::takes(frame, &line) {
                self.macro_line(frame, line);
            } else {
                self.other_line(frame, &line);
            }
        }
    }

    /// Compiles a line that may stand in a macro, or adds it to the open template.
    fn macro_line(&mut self, frame: &Frame, line: Line) {
        let Self { report, context, assets, loader, template, .. } = self;
        if template.is_none() && line.adds_to_macro(&frame.text) {
            self.macros.expect_open(report, frame.at(line.head_span));
        }
        let within = template.as_ref().and_then(OpenTemplate::name);
        let statement = context.resolve(report, (assets, loader), frame, line, within);
        if let Some(template) = template {
            template.add(context, report, statement);
        } else {
            let mut output = Output::default();
            context.compile(report, &statement, frame, &mut output);
            self.add_to_macro(output.steps);
            self.template_checks.extend(output.checks);
        }
    }

    /// Such a line takes effect where it stands, also within a template.
    fn other_line(&mut self, frame: &Frame, line: &Line) {
        let Self { report, loader, context, macros, assets, fonts, .. } = self;
        if line.template_word(&frame.text) == Some(TemplateWord::Template) {
            macros.end(&mut context.slots);
            self.template = Some(OpenTemplate::start(context, report, frame, line));
            return;
        }
        let mut values = context.evaluator(report, frame);
        match (line.head, line.error) {
            (Head::Model, _) => {
                self.model_line.read(&mut values, line);
                self.wording.note_typed(frame.at(line.span), values.typed);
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
                        None => self.miss_a_file(),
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
                self.macros.lose_track();
                continue;
            };
            self.macros.add(spec, &bytes, location);
            if self.macros.is_kept() {
                self.terminal_texts.extend((spec.is_none() && !typed.is_empty()).then_some(location));
                self.wording.note_typed(location, typed);
            }
        }
    }

    fn end_template(&mut self) {
        if let Some(open) = self.template.take() {
            open.finish(&mut self.context.templates);
        }
    }

    /// An included file that could not be read may have held anything.
    fn miss_a_file(&mut self) {
        self.context.constants.expect_gaps();
        self.context.slots.gaps = Gaps::ALL;
        self.macros.lose_track();
    }

    /// Checks the templates that are never used, and makes a listing of every template for the later checks.
    fn check_templates(&mut self) {
        let mut output = Output { checks: std::mem::take(&mut self.template_checks), ..Output::default() };
        // The last comes first, so that one which only another template uses is checked where that does so.
        for index in (0..self.context.templates.len()).rev() {
            if !self.report.is_hopeless() {
                self.context.check(&mut self.report, index, None, &mut output);
            }
        }
        for steps in output.checks {
            self.macros.start_template_check(&mut self.context.slots);
            self.add_to_macro(steps);
        }
    }

    fn finish(mut self) -> Reading {
        self.check_templates();
        let Self { mut report, mut context, mut wording, fonts, setup, terminal_texts, picture_folder, .. } = self;
        let (sources, dependencies) = self.loader.finish();
        let (listings, origins) = self.macros.finish(&mut context.slots);
        context.constants.explain_undefined(&mut report);
        template_use::explain_unknown(&mut report, &context.templates);
        wording.names.slots = context.slots.names();
        wording.names.bars = context.slots.bar_names();
        wording.names.constants = context.constants.numbers();
        wording.definitions = context.slots.definitions().clone();
        let other_model = self.model_line.other_model;
        Reading {
            report,
            sources,
            dependencies,
            setup,
            context,
            picture_folder,
            fonts,
            listings,
            origins,
            wording,
            terminal_texts,
            other_model,
        }
    }
}
