use kitcomp_syntax::{Problem, SyntaxError};

use crate::input::Input;
use crate::suggest::clip;
use crate::{Code, Diagnostic};

pub(crate) fn syntax_error(input: &Input, SyntaxError { problem, span }: SyntaxError) -> Diagnostic {
    let code = match problem {
        Problem::TooDeep | Problem::TooManyOperators | Problem::TooLong => Code::Limit,
        Problem::HugeNumber => Code::Overflow,
        _ => Code::Syntax,
    };
    let found = input.text(span);
    let message = match (problem, found.chars().next()) {
        (Problem::StrayCharacter, Some(c)) => {
            format!("`{c}` (U+{:04X}) has no meaning here", u32::from(c))
        }
        (Problem::BadNumber, _) => format!("`{}` is not a number", clip(found)),
        (Problem::Unexpected, _) => format!("`{}` does not belong here", clip(found)),
        _ => problem.to_string(),
    };
    let is_colour_code = found == "\x1b" && input.text[span.end()..].starts_with('[');
    let help = if is_colour_code {
        "it starts a colour code, copied from a terminal; delete it up to its `m`"
    } else {
        problem.help()
    };
    code.at(input.at(span), message).help(help)
}
