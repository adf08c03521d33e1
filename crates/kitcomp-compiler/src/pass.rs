//! One pass over the source, which hands each statement the parts that it needs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kitcomp_device::Model;
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Directive, Head, Line, line_spans};
use rustc_hash::FxHashMap;

use crate::frame::Frame;
use crate::lint::Listing;
use crate::parts::{Assets, CodeTables, Constants, Fonts, FreeCodes, Gaps, Loader, Macros, Opened, Slots};
use crate::report::Report;
use crate::source_map::Origin;
use crate::statements::allow::Comments;
use crate::statements::model_line::ModelLine;
use crate::statements::setup::Setup;
use crate::statements::{codes, commands, constants, fonts, headings, only_operand, pictures, unknown, win_font};
use crate::values::{Dice, Evaluator};
use crate::wording::Wording;
use crate::{Files, Location, Options, Sources, file_warnings};

/// All that a pass has found.
pub(crate) struct Reading {
    pub(crate) report: Report,
    pub(crate) sources: Sources,
    pub(crate) dependencies: Vec<PathBuf>,
    pub(crate) setup: Setup,
    pub(crate) slots: Slots,
    pub(crate) fonts: Fonts,
    pub(crate) listings: Vec<Listing>,
    pub(crate) origins: FxHashMap<Slot, Vec<Origin>>,
    pub(crate) wording: Wording,
    /// The `Bytes:` lines that hold characters beyond ASCII.
    pub(crate) terminal_texts: Vec<Location>,
    /// If there is one, or any of the characters, the source must be read again with that knowledge.
    pub(crate) other_model: Option<&'static Model>,
    pub(crate) codeless: BTreeSet<char>,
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
        constants: Constants::predefined(model),
        tables: CodeTables::new(model, free),
        slots: Slots::new(model),
        macros: Macros::default(),
        assets: Assets::default(),
        fonts: Fonts::default(),
        dice: Dice::default(),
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
        pass.constants.make_overrides();
        pass.read_file(&main);
    }
    pass.finish()
}

struct Pass<'a> {
    report: Report,
    loader: Loader<'a>,
    constants: Constants,
    tables: CodeTables,
    slots: Slots,
    macros: Macros,
    assets: Assets,
    fonts: Fonts,
    dice: Dice,
    model_line: ModelLine,
    setup: Setup,
    wording: Wording,
    terminal_texts: Vec<Location>,
}

impl Pass<'_> {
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
            let line = &Line::parse(&frame.text, span, family);
            comments.apply(&mut self.report, frame, line);
            self.statement(frame, line);
        }
    }

    fn statement(&mut self, frame: &Frame, line: &Line) {
        let Self { report, loader, constants, slots, macros, tables, assets, fonts, dice, .. } = self;
        let at = frame.at(line.span);
        let mut values = Evaluator { frame, report, constants, tables, slots, dice, typed: Vec::new() };
        match (line.head, line.error) {
            (Head::Empty, _) => {}
            (Head::Command, _) => {
                if commands::command(&mut values, macros, assets, loader, line).is_some() && macros.is_kept() {
                    self.wording.note_typed(at, values.typed);
                }
            }
            (Head::Directive(Directive::Bytes), _) => {
                if commands::bytes(&mut values, macros, line).is_some() && macros.is_kept() && !values.typed.is_empty()
                {
                    self.wording.note_typed(at, values.typed);
                    self.terminal_texts.push(at);
                }
            }
            (Head::Model, _) => {
                self.model_line.read(&mut values, line);
                self.wording.note_typed(at, values.typed);
            }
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
                Directive::Font => drop(fonts::store(&mut values, fonts, assets, loader, line)),
                Directive::WinFont => drop(win_font::store(&mut values, fonts, loader, line)),
                Directive::ExportWinFont => drop(win_font::export(&mut values, fonts, loader, line)),
                Directive::Picture => drop(pictures::store(&mut values, assets, loader, line)),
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

    fn finish(self) -> Reading {
        let Self { mut report, loader, constants, mut slots, fonts, setup, mut wording, terminal_texts, .. } = self;
        let (sources, dependencies) = loader.finish();
        let (listings, origins) = self.macros.finish(&mut slots);
        constants.explain_undefined(&mut report);
        wording.names.slots = slots.names();
        wording.names.constants = constants.into_numbers();
        wording.definitions = slots.definitions().clone();
        let (other_model, codeless) = (self.model_line.other_model, self.tables.into_codeless());
        Reading {
            report,
            sources,
            dependencies,
            setup,
            slots,
            fonts,
            listings,
            origins,
            wording,
            terminal_texts,
            other_model,
            codeless,
        }
    }
}
