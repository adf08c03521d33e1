//! Compiling the lines that may stand in a macro. They come from a macro, from a template or from a host.

use kitcomp_device::{Model, Tail};
use kitcomp_syntax::{Directive, ExprKind, Head, Line, TemplateWord};

use crate::expansions::{Expansion, Purpose};
use crate::input::Input;
use crate::parts::{
    Assets, Checkpoint, CodeTables, Compiled, ConstantKind, Constants, Evaluated, FileName, FreeCodes, Hole, Loader,
    MacroLine, Slots, Templates,
};
use crate::report::Report;
use crate::statements::{codes, commands, constants, template_use};
use crate::values::{Evaluator, RandomNumbers};
use crate::{Location, Value};

/// All that such a line can read or change.
#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) constants: Constants,
    pub(crate) tables: CodeTables,
    pub(crate) slots: Slots,
    pub(crate) templates: Templates,
    random: RandomNumbers,
}

/// What some lines were compiled to.
#[derive(Default)]
pub(crate) struct Emitted {
    /// `None` marks a faulty line or raw bytes, after which the unit could be in any state.
    pub(crate) steps: Vec<Option<Compiled>>,
    /// For each template that was used for the first time, its steps with its defaults.
    pub(crate) checks: Vec<Vec<Option<Compiled>>>,
    /// The first of a host's values that was calculated with, and where.
    pub(crate) calculated: Option<(usize, Location)>,
}

impl Emitted {
    pub(crate) fn add(&mut self, compiled: Compiled) {
        self.steps.push(Some(compiled));
    }

    pub(crate) fn add_unknown(&mut self) {
        self.steps.push(None);
    }
}

/// What one of a template's parameters is given.
pub(crate) enum Given {
    Value(Evaluated),
    Default,
    /// The default, standing in for whatever a host will give.
    DefaultAsHole,
}

/// A state of the scope to return to.
pub(crate) struct Saved(Checkpoint, CodeTables, RandomNumbers);

impl Scope {
    pub(crate) fn new(model: &'static Model, free: Option<FreeCodes>) -> Self {
        Self {
            constants: Constants::predefined(model),
            tables: CodeTables::new(model, free),
            slots: Slots::new(model),
            templates: Templates::default(),
            random: RandomNumbers::default(),
        }
    }

    pub(crate) fn model(&self) -> &'static Model {
        self.slots.program().model
    }

    pub(crate) fn evaluator<'a>(&'a mut self, report: &'a mut Report, input: &'a Input) -> Evaluator<'a> {
        let Self { constants, tables, slots, random, .. } = self;
        Evaluator {
            input,
            report,
            constants,
            tables,
            slots,
            random,
            typed: Vec::new(),
            holes: Vec::new(),
            calculated: None,
        }
    }

    /// Whether `line` is one that [`Self::compile`] takes.
    pub(crate) fn takes(input: &Input, line: &Line) -> bool {
        line.adds_to_macro(&input.text)
            || matches!(
                line.head,
                Head::Constant | Head::StringConstant | Head::Codes | Head::Directive(Directive::CodeTable)
            )
    }

    /// Looks up the picture or the template that a line names. `within` is the template that it stands in.
    pub(crate) fn resolve(
        &mut self,
        report: &mut Report,
        (assets, loader): (&mut Assets, &mut Loader),
        input: &Input,
        line: Line,
        within: Option<&str>,
    ) -> MacroLine {
        let file = line.operands.last().filter(|last| last.kind == ExprKind::File && line.head == Head::Command);
        let file = file.filter(|_| {
            let spec = self.model().command(&input.text(line.head_span)[1..]);
            spec.is_some_and(|spec| spec.tail == Tail::Picture && spec.params.len() + 1 == line.operands.len())
        });
        let picture = file
            .and_then(|file| FileName::of(report, input, file))
            .and_then(|name| assets.picture(report, loader, name));
        let is_use = line.template_word(&input.text) == Some(TemplateWord::Use);
        let template = is_use.then(|| template_use::find(self, report, input, &line, within)).flatten();
        MacroLine { input: input.clone(), line, picture, template }
    }

    /// `input` is the statement's own, or the same within a use of its template.
    pub(crate) fn compile(&mut self, report: &mut Report, statement: &MacroLine, input: &Input, emitted: &mut Emitted) {
        let line = &statement.line;
        if let Some(index) = statement.template {
            return self.compile_use(report, index, input, line, emitted);
        }
        let mut values = self.evaluator(report, input);
        match line.head {
            Head::Command => commands::command(&mut values, line, statement.picture.as_deref(), emitted),
            Head::Directive(Directive::Bytes) => commands::bytes(&mut values, line, emitted),
            Head::Constant | Head::StringConstant => constants::set(&mut values, line),
            Head::Directive(Directive::CodeTable) => drop(codes::choose(&mut values, line)),
            Head::Codes => drop(codes::list(&mut values, line)),
            // What is left is a faulty `Use:`, which was reported when it was resolved.
            _ => emitted.add_unknown(),
        }
        // A host's text that is listed in a code table reaches no command, so it leaves no hole either.
        let listed =
            values.holes.first().filter(|_| line.head == Head::Codes).map(|hole| (hole.parameter, input.at(line.span)));
        emitted.calculated = emitted.calculated.or(values.calculated).or(listed);
    }

    /// Whether a statement would compile here without an error. Nothing is changed or reported.
    pub(crate) fn is_valid(&mut self, statement: &MacroLine) -> bool {
        let (saved, mut report) = (self.save(), Report::default());
        self.compile(&mut report, statement, &statement.input, &mut Emitted::default());
        self.roll_back(saved);
        !report.findings.has_errors()
    }

    fn compile_use(&mut self, report: &mut Report, index: usize, input: &Input, line: &Line, emitted: &mut Emitted) {
        let (template, at) = (self.templates.get(index), input.at(line.span));
        // The size of a template includes those that it uses.
        if input.file.expansion.is_none() && self.templates.charge(report, index, at).is_none() {
            return;
        }
        let mut values = self.evaluator(report, input);
        let arguments = line.operands[1..].iter().enumerate();
        let given = arguments
            .map(|(index, expr)| Given::Value(template_use::argument(&mut values, &template, index, expr)))
            .collect();
        emitted.calculated = emitted.calculated.or(values.calculated);
        self.templates.note_use(index);
        self.check(report, index, Some(at), emitted);
        self.expand(report, index, (at, Purpose::Use), given, emitted);
    }

    /// Compiles a template with its defaults, unless that was done before, and undoes what that changes.
    ///
    /// It is done at the first use, where the constants have values that the template is meant for.
    pub(crate) fn check(
        &mut self,
        report: &mut Report,
        index: usize,
        first_use: Option<Location>,
        emitted: &mut Emitted,
    ) {
        let template = self.templates.get(index);
        let heading = template.input.at(template.heading);
        if self.templates.needs_check(index) && self.templates.charge(report, index, heading).is_some() {
            let (saved, mut checked) = (self.save(), Emitted::default());
            self.expand(report, index, (heading, Purpose::Check { first_use }), Vec::new(), &mut checked);
            self.roll_back(saved);
            emitted.checks.extend(checked.checks.into_iter().chain([checked.steps]));
        }
    }

    /// Compiles a template's lines. Parameters past the end of `given` take their defaults.
    pub(crate) fn expand(
        &mut self,
        report: &mut Report,
        index: usize,
        (at, purpose): (Location, Purpose),
        given: Vec<Given>,
        emitted: &mut Emitted,
    ) {
        let template = self.templates.get(index);
        let expansion = report.findings.expansions.add(Expansion { template: template.name.clone(), at, purpose });
        let heading = template.input.in_expansion(expansion);
        let (mut given, mut hidden) = (given.into_iter(), Vec::new());
        for (index, parameter) in template.parameters.iter().enumerate() {
            let mut values = self.evaluator(report, &heading);
            let mut default = || template_use::argument(&mut values, &template, index, &parameter.default);
            let content = match given.next().unwrap_or(Given::Default) {
                Given::Value(content) => content,
                Given::Default => default(),
                Given::DefaultAsHole => {
                    let content = as_hole(default(), index);
                    // A host gives every value, so it does not matter what the default is calculated from.
                    values.calculated = None;
                    content
                }
            };
            emitted.calculated = emitted.calculated.or(values.calculated);
            let name = (heading.text(parameter.name), heading.at(parameter.name));
            hidden.push(self.constants.bind(report, name, parameter.kind, content));
        }
        for statement in &template.body {
            if !report.has_given_up() {
                self.compile(report, statement, &statement.input.in_expansion(expansion), emitted);
            }
        }
        hidden.into_iter().for_each(|former| self.constants.restore(former));
    }

    /// Each saved state must be rolled back or committed, the newest first.
    pub(crate) fn save(&mut self) -> Saved {
        Saved(self.constants.checkpoint(), self.tables.clone(), self.random)
    }

    pub(crate) fn roll_back(&mut self, Saved(checkpoint, tables, random): Saved) {
        self.constants.roll_back(checkpoint);
        self.tables.roll_back(tables);
        self.random = random;
    }

    pub(crate) fn commit(&mut self, Saved(checkpoint, ..): Saved) {
        self.constants.commit(checkpoint);
    }
}

/// Marks all of a value as the one that a host gives for the parameter with this index.
pub(crate) fn as_hole(content: Evaluated, parameter: usize) -> Evaluated {
    let hole = match &content.value {
        Some(Value::Bytes(text)) => Hole { parameter, kind: ConstantKind::String, bytes: 0..text.len() },
        _ => Hole { parameter, kind: ConstantKind::Number, bytes: 0..1 },
    };
    Evaluated { holes: [hole].into(), ..content }
}
