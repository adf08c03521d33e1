//! `Template:`, and the lines that follow it.

use kitcomp_syntax::{Expr, ExprKind, Head, Line, Span};
use rustc_hash::FxHashSet;

use super::operands::operands;
use crate::input::Input;
use crate::parts::{
    ConstantKey, ConstantKind, Constants, MacroLine, ParameterDefinition, TemplateDefinition, Templates,
};
use crate::report::Report;
use crate::scope::{Emitted, Scope};
use crate::values::Evaluator;
use crate::{Code, FileId, limits};

const EXAMPLE: &str = "Template: READING, !TEXT! = \"72.5\", LEVEL = 64";

/// A shorter line counts as this many bytes against the limit, since keeping and reading it costs as much.
const MIN_LINE_SIZE: usize = 16;

/// The template whose lines are being collected.
pub(crate) struct OpenTemplate {
    /// The file of its heading.
    pub(crate) file: FileId,
    /// `None` under a faulty heading. Its lines are dropped, since the parameters that they need are unknown.
    template: Option<TemplateDefinition>,
    /// Its parameters, and the constants that its lines so far set anew at each use.
    own_names: FxHashSet<ConstantKey>,
}

impl OpenTemplate {
    pub(crate) fn start(scope: &mut Scope, report: &mut Report, input: &Input, line: &Line) -> Self {
        let name = line.template_name(&input.text);
        scope.slots.possibly_lost.templates |= name.is_none();
        let claimed = name.filter(|&name| scope.templates.claim(report, input.text(name), input.at(name)).is_some());

        let parameters = parameters(&mut scope.evaluator(report, input), line);
        let mut open = Self { file: input.file, template: None, own_names: FxHashSet::default() };
        for parameter in parameters.iter().flatten() {
            open.note_own_name(&mut scope.constants, input, parameter.name, parameter.kind);
        }
        open.template = claimed.zip(parameters).map(|(name, parameters)| TemplateDefinition {
            name: input.text(name).into(),
            input: input.clone(),
            heading: line.span,
            parameters,
            body: Vec::new(),
            size: line.span.range().len(),
            depth: 1,
        });
        open
    }

    pub(crate) fn name(&self) -> Option<&str> {
        self.template.as_ref().map(|template| &*template.name)
    }

    pub(crate) fn add(&mut self, scope: &mut Scope, report: &mut Report, statement: MacroLine) -> Option<()> {
        if let Some((name, kind, value)) = plain_assignment(&statement.line) {
            self.set_early(scope, report, &statement, (name, kind, value));
        } else if statement.line.head == Head::Constant {
            self.note_own_name(&mut scope.constants, &statement.input, statement.line.head_span, ConstantKind::Number);
        }
        let (template, at) = (self.template.as_mut()?, statement.input.at(statement.line.span));
        template.size += statement.line.span.range().len().max(MIN_LINE_SIZE);
        if let Some(inner) = statement.template.map(|index| scope.templates.get(index)) {
            (template.size, template.depth) = (template.size + inner.size, template.depth.max(inner.depth + 1));
        }
        Templates::within_limit(report, template.size, at)?;
        if template.depth > limits::TEMPLATE_DEPTH {
            let message = format!("templates use one another more than {} deep", limits::TEMPLATE_DEPTH);
            report.give_up();
            return report.fail(Code::Limit.at(at, message).help("merge some of them"));
        }
        template.body.push(statement);
        Some(())
    }

    pub(crate) fn finish(self, templates: &mut Templates) {
        self.template.into_iter().for_each(|template| templates.add(template));
    }

    /// Sources set constants just above the heading that needs them, and that may be the end of a template. So a
    /// new constant whose value is the same for every use is also set where it stands.
    fn set_early(
        &mut self,
        scope: &mut Scope,
        report: &mut Report,
        statement: &MacroLine,
        (name, kind, value): (Span, ConstantKind, &[Expr]),
    ) {
        let input = &statement.input;
        let key = kind.key(input.text(name));
        let is_new = scope.constants.peek(input.text(name), kind).is_none() && !self.own_names.contains(&key);
        if is_new && value.iter().all(|expr| self.is_fixed(&scope.constants, input, expr)) && scope.is_valid(statement)
        {
            scope.compile(report, statement, input, &mut Emitted::default());
        } else {
            self.note_own_name(&mut scope.constants, input, name, kind);
        }
    }

    /// Whether `expr` can be worked out now, and that changes nothing.
    fn is_fixed(&self, constants: &Constants, input: &Input, expr: &Expr) -> bool {
        let is_known = |name: Span, kind: ConstantKind| {
            constants.peek(input.text(name), kind).is_some() && !self.own_names.contains(&kind.key(input.text(name)))
        };
        let are_fixed = |exprs: &[Expr]| exprs.iter().all(|expr| self.is_fixed(constants, input, expr));
        match &expr.kind {
            ExprKind::Number(_) | ExprKind::String | ExprKind::Hex | ExprKind::File => true,
            ExprKind::Name => is_known(expr.span, ConstantKind::Number),
            ExprKind::StringName(name) => is_known(*name, ConstantKind::String),
            ExprKind::Call(name, arguments) | ExprKind::StringCall(name, arguments) => {
                !input.text(*name).eq_ignore_ascii_case("RANDOM") && are_fixed(arguments)
            }
            ExprKind::Group(inner) | ExprKind::Negate(inner) => self.is_fixed(constants, input, inner),
            ExprKind::Binary(_, sides) => are_fixed(&sides[..]),
            ExprKind::Assign(..) | ExprKind::Step { .. } => false,
        }
    }

    fn note_own_name(&mut self, constants: &mut Constants, input: &Input, name: Span, kind: ConstantKind) {
        self.own_names.insert(kind.key(input.text(name)));
        constants.note_set_in_template(kind.key(input.text(name)), input.at(name));
    }
}

/// The name, the kind and the value of `NAME = ...` or `!NAME! = ...`.
fn plain_assignment(line: &Line) -> Option<(Span, ConstantKind, &[Expr])> {
    match (line.head, &line.operands[..]) {
        (Head::StringConstant, value) => Some((line.head_span, ConstantKind::String, value)),
        (Head::Constant, [Expr { kind: ExprKind::Assign(None, sides), .. }]) => {
            Some((line.head_span, ConstantKind::Number, &sides[1..]))
        }
        _ => None,
    }
}

fn parameters(values: &mut Evaluator, line: &Line) -> Option<Vec<ParameterDefinition>> {
    let (name, written) = operands(values, line, 1..=usize::MAX)?.split_first()?;
    if name.kind != ExprKind::Name {
        let diagnostic = Code::WrongKind.at(values.at(name.span), "the template's name must stand here");
        return values.report.fail(diagnostic.help(format!("write it as `{EXAMPLE}`")));
    }
    if let Some(extra) = written.get(limits::TEMPLATE_PARAMETERS) {
        let message = format!("the template has more than {} parameters", limits::TEMPLATE_PARAMETERS);
        return values.report.fail(Code::Limit.at(values.at(extra.span), message).help("split it into several"));
    }
    // Go on after a faulty one, so that one run reports them all.
    let mut parameters = Vec::new();
    for expr in written {
        parameters.extend(parameter(values, expr, &parameters));
    }
    (parameters.len() == written.len()).then_some(parameters)
}

fn parameter(values: &mut Evaluator, expr: &Expr, earlier: &[ParameterDefinition]) -> Option<ParameterDefinition> {
    let (input, at) = (values.input, values.at(expr.span));
    let (target, default) = match &expr.kind {
        ExprKind::Assign(None, sides) => (&sides[0], Some(&sides[1])),
        _ => (expr, None),
    };
    let (name, kind, example) = match target.kind {
        ExprKind::Name => (target.span, ConstantKind::Number, "0"),
        ExprKind::StringName(name) => (name, ConstantKind::String, "\"text\""),
        _ => {
            let help = format!("give each a name and one value as its default, as in `{EXAMPLE}`");
            return values.report.fail(Code::WrongKind.at(at, "a parameter must stand here").help(help));
        }
    };
    let written = kind.written(input.text(name));
    let Some(default) = default else {
        let help = format!("write `{written} = {example}`, with a typical value; the checks use it");
        return values.report.fail(Code::ParameterCount.at(at, format!("`{written}` has no default")).help(help));
    };
    if let Some(first) =
        earlier.iter().find(|other| other.kind.key(input.text(other.name)) == kind.key(input.text(name)))
    {
        let diagnostic = Code::DefinedTwice.at(input.at(name), format!("the template has two parameters `{written}`"));
        return values.report.fail(diagnostic.related(input.at(first.name), "the first one").help("rename one"));
    }
    Some(ParameterDefinition { name, kind, default: default.clone() })
}
