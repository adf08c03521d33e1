//! One pass over the source, which hands each statement the parts that it needs.

use std::path::Path;

use kitcomp_device::Model;
use kitcomp_syntax::{Directive, Head, Line, line_spans};

use crate::frame::Frame;
use crate::parts::{Assets, CodeTables, Constants, Gaps, Loader, Macros, Opened, Slots};
use crate::report::Report;
use crate::statements::allow::Comments;
use crate::statements::model_line::ModelLine;
use crate::statements::setup::Setup;
use crate::statements::{codes, commands, constants, headings, only_operand, stored, unknown};
use crate::values::{Dice, Evaluator};
use crate::wording::Wording;
use crate::{Files, Options, file_warnings};

pub(crate) struct Pass<'a> {
    pub(crate) report: Report,
    pub(crate) loader: Loader<'a>,
    pub(crate) constants: Constants,
    pub(crate) slots: Slots,
    pub(crate) macros: Macros,
    pub(crate) model_line: ModelLine,
    pub(crate) setup: Setup,
    pub(crate) wording: Wording,
    tables: CodeTables,
    assets: Assets,
    dice: Dice,
}

impl<'a> Pass<'a> {
    /// Reads the source at `path` as one for `model`.
    pub(crate) fn run(path: &Path, files: &'a dyn Files, options: &Options, model: &'static Model) -> Self {
        let mut pass = Self {
            report: Report::new(options),
            loader: Loader::new(files, options.encoding),
            constants: Constants::predefined(model),
            slots: Slots::new(model),
            macros: Macros::default(),
            model_line: ModelLine::new(options.model),
            setup: Setup::default(),
            wording: Wording::default(),
            tables: CodeTables::new(model),
            assets: Assets::default(),
            dice: Dice::default(),
        };
        if let Some(main) = pass.loader.open_main(&mut pass.report, path) {
            for define in &options.defines {
                let frame = pass.loader.add_text(Path::new("-D"), &define.0);
                pass.read_lines(&frame);
            }
            pass.constants.make_overrides();
            pass.read_file(&main);
        }
        pass
    }

    fn read_file(&mut self, opened: &Opened) {
        self.read_lines(&opened.frame);
        self.loader.close();
        if !self.report.is_hopeless() {
            let file = &self.loader.sources()[opened.frame.file];
            file_warnings::about(opened, file, &self.tables).for_each(|warning| self.report.add(warning));
        }
    }

    fn read_lines(&mut self, frame: &Frame) {
        let (family, mut comments) = (self.slots.program().model.family, Comments::default());
        for span in line_spans(&frame.text).filter(|span| !span.range().is_empty()) {
            if self.report.is_hopeless() {
                break;
            }
            let line = Line::parse(&frame.text, span, family);
            comments.apply(&mut self.report, frame, &line);
            self.statement(frame, &line);
        }
    }

    fn statement(&mut self, frame: &Frame, line: &Line) {
        let Self { report, loader, constants, slots, macros, tables, assets, dice, .. } = self;
        let mut values = Evaluator { frame, report, constants, tables, slots, dice, typed: Vec::new() };
        match (line.head, line.error) {
            (Head::Empty, _) => {}
            (Head::Command | Head::Directive(Directive::Bytes), _) => {
                let added = match line.head {
                    Head::Command => commands::command(&mut values, macros, assets, loader, line),
                    _ => commands::bytes(&mut values, macros, line),
                };
                if added.is_some() {
                    self.wording.note_typed(frame.at(line.span), values.typed);
                }
            }
            (Head::Model, _) => self.model_line.read(&mut values, line),
            (Head::Constant | Head::StringConstant, _) => constants::set(&mut values, line),
            (Head::Unknown, Some(error)) => unknown::statement(&mut values, macros, line, error),
            (Head::Codes | Head::Unknown, _) => drop(codes::list(&mut values, line)),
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
                Directive::Font => drop(stored::font(&mut values, loader, line)),
                Directive::Picture => drop(stored::picture(&mut values, assets, loader, line)),
                Directive::CodeTable => drop(codes::choose(&mut values, line)),
                Directive::Unsupported => unknown::directive(&mut values, line),
                _ => drop(self.setup.apply(&mut values, loader, line, directive)),
            },
        }
    }

    /// An included file that could not be read may have held anything.
    fn miss_a_file(&mut self) {
        self.constants.expect_gaps();
        self.slots.gaps = Gaps::ALL;
        self.macros.lose_track();
    }
}
