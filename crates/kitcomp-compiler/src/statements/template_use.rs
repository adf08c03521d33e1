//! `Use:`.

use kitcomp_syntax::{Expr, ExprKind, Line};

use super::operands::operands;
use crate::input::Input;
use crate::parts::{ConstantKind, Evaluated, TemplateDefinition, Templates, fold};
use crate::report::Report;
use crate::scope::Scope;
use crate::suggest::{clip, count};
use crate::values::Evaluator;
use crate::{Code, Diagnostic, Location};

/// The index of the template that a `Use:` line names. `within` is the name of the template that it stands in.
pub(crate) fn find(
    scope: &mut Scope,
    report: &mut Report,
    input: &Input,
    line: &Line,
    within: Option<&str>,
) -> Option<usize> {
    let name = operands(&mut scope.evaluator(report, input), line, 1..=usize::MAX)?.first()?;
    let (at, written) = (input.at(name.span), input.text(name.span));
    if name.kind != ExprKind::Name {
        let help = "write the name without quotes, then a comma and the values, as `Use: READING, \"21.5\", 71`";
        return report.fail(Code::WrongKind.at(at, "a template's name must stand here").help(help));
    }
    if within.is_some_and(|within| fold(within) == fold(written)) {
        let diagnostic = Code::CircularInclude.at(at, format!("the template `{}` uses itself", clip(written)));
        return report.fail(diagnostic.help("that would never end; remove this line, or start a macro above it"));
    }
    let templates = &scope.templates;
    if templates.heading_of(written).is_none() && !scope.slots.possibly_lost.templates {
        report.unknown_templates.insert(at, written.to_owned());
        return report.fail(
            no_such_template(written, at)
                .help("put its `Template:` above this line")
                .suggest(templates.similar(written)),
        );
    }
    let index = templates.find(written)?;
    let template = templates.get(index);
    check_count(report, &template, line.operands.len() - 1, input.at(line.span))?;
    Some(index)
}

pub(crate) fn no_such_template(name: &str, at: Location) -> Diagnostic {
    Code::UndefinedName.at(at, format!("there is no template `{}`", clip(name)))
}

pub(crate) fn check_count(
    report: &mut Report,
    template: &TemplateDefinition,
    given: usize,
    at: Location,
) -> Option<()> {
    if given > template.parameters.len() {
        let (wanted, given) = (count(template.parameters.len(), "parameter"), count(given, "value"));
        let diagnostic = Code::ParameterCount.at(at, format!("`{}` has {wanted}, but is given {given}", template.name));
        let heading = template.input.at(template.heading);
        return report.fail(diagnostic.related(heading, "the template").help(format!("write `{}`", template.usage())));
    }
    Some(())
}

/// The value that `expr` gives to the parameter with this index.
pub(crate) fn argument(values: &mut Evaluator, template: &TemplateDefinition, index: usize, expr: &Expr) -> Evaluated {
    let kind = template.parameters[index].kind;
    if kind == ConstantKind::String && !expr.is_string() {
        let message = format!("a string must stand here, for `{}`", template.parameter_name(index));
        let help = "put it in quotes, or write a number's digits as `!STR(value, 0)!`";
        values.report.add(Code::WrongKind.at(values.at(expr.span), message).help(help));
        return Evaluated::default();
    }
    values.argument(expr, kind)
}

/// Once the whole source is read, tells each `Use:` that came too early where its template is.
pub(crate) fn explain_unknown(report: &mut Report, templates: &Templates) {
    for diagnostic in report.findings.iter_mut().filter(|diagnostic| diagnostic.code == Code::UndefinedName) {
        let name = report.unknown_templates.get(&diagnostic.location);
        if let Some((name, later)) = name.and_then(|name| Some((clip(name), templates.heading_of(name)?))) {
            let help = "move it up; templates cannot use one another in a circle";
            let early = Code::UndefinedName
                .at(diagnostic.location, format!("the template `{name}` is used before it is defined"));
            *diagnostic = early.related(later, "it is defined here").help(help);
        }
    }
}
