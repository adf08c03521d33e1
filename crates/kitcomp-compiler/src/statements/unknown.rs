//! Lines that kitcomp cannot make sense of, and what they may have been meant as.

use kitcomp_syntax::{Directive, Line, SyntaxError, TemplateWord};

use crate::parts::{MacroBuilder, PossiblyLost};
use crate::values::{Evaluator, syntax_error};
use crate::{Code, nearest};

pub(crate) fn statement(values: &mut Evaluator, macros: &mut MacroBuilder, line: &Line, error: SyntaxError) {
    let word = values.input.text(line.head_span);
    let (letters, digits) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let is_heading = Directive::find(letters).is_some_and(|directive| directive.macro_kind().is_some());
    let replacement = match values.model().command(word) {
        Some(spec) => Some(format!("#{}", spec.letters)),
        None if is_heading && digits.len() <= 3 => Some(format!("{letters}: {digits}")),
        None => {
            nearest(word, Directive::all().map(Directive::word).chain(TemplateWord::ALL.iter().map(|word| word.word())))
                .map(str::to_owned)
        }
    };
    values.report.add(syntax_error(values.input, error).suggest(replacement));
    // It may have been meant as a heading, a command or a constant.
    values.slots.possibly_lost.macros |= is_heading;
    if values.input.text(line.span).contains(':') {
        values.slots.possibly_lost = PossiblyLost::ALL;
    }
    values.constants.silence(word);
    macros.add_unknown();
}

pub(crate) fn directive(values: &mut Evaluator, line: &Line) {
    let word = values.input.text(line.head_span);
    let message = format!("`{word}:` belongs to the vendor's colour and later displays, which are not supported");
    let makes_font = word.to_ascii_lowercase().contains("font");
    let help = if makes_font { "write `WinFont:` or `Font:` in its place" } else { "remove the line" };
    values.report.add(Code::UnsupportedDirective.at(values.at(line.head_span), message).help(help));
    values.slots.possibly_lost.fonts |= makes_font;
}
