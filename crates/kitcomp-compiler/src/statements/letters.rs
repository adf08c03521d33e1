//! Which command a line's letters name, or were meant to.

use kitcomp_device::{CommandSpec, Model};
use kitcomp_syntax::Line;

use super::porting::Foreign;
use crate::suggest::clip;
use crate::values::Evaluator;
use crate::{Code, Diagnostic, Location, nearest};

pub(super) fn find_command(values: &mut Evaluator, line: &Line) -> Option<&'static CommandSpec> {
    let input = values.input;
    let spec = values.model().command(&input.text(line.head_span)[1..]);
    let glued = input.text.as_bytes().get(line.head_span.end()).is_some_and(u8::is_ascii_alphabetic);
    // `#GR 0,0,9,9` parses as `#G` with a constant `R`, but is more likely an unknown command `#GR`.
    let stray = glued.then(|| line.glued_name(&input.text)).flatten().filter(|&name| {
        let short = line.head_span.to(name).range().len() <= "#ABC".len();
        let unlikely = short || spec.is_none_or(|spec| spec.operand_names().next().is_none());
        line.error.is_some_and(|error| input.text[name.end()..error.span.start().max(name.end())].trim().is_empty())
            || (unlikely && !values.constants.knows(input.text(name)))
    });
    match (spec, stray) {
        (Some(spec), None) => Some(spec),
        _ => {
            let word = stray.map_or(line.head_span, |name| line.head_span.to(name));
            values.report.fail(no_such_command(values.model(), values.at(word), &input.text(word)[1..], line))
        }
    }
}

fn no_such_command(model: &Model, at: Location, letters: &str, line: &Line) -> Diagnostic {
    let Some(foreign) = Foreign::find(model, letters, line.operands.len()) else {
        // Prefer a command that takes as many values as the line has.
        let fits = |spec: &CommandSpec| spec.operand_names().count() == line.operands.len();
        let similar =
            |fitting| nearest(letters, model.commands().filter(|spec| fits(spec) == fitting).map(|spec| spec.letters));
        let similar = similar(true).or_else(|| similar(false)).filter(|_| !letters.is_empty());
        let diagnostic = Code::UnknownCommand.at(at, format!("there is no command `#{}`", clip(letters)));
        let diagnostic = diagnostic.help("a command's letters follow the `#` at once; `kitcomp commands` lists them");
        return diagnostic.suggest(similar.map(|letters| format!("#{letters}")));
    };
    let message = format!("the {model} has no command `#{}`", foreign.spec.letters);
    let replacement = foreign.other_letters().map(|letters| format!("#{letters}"));
    Diagnostic { replacement, ..Code::NotOnModel.at(at, message).help(foreign.help()) }
}
