//! A host's values, as a template's parameters take them.

use kitcomp_eeprom::template::{Argument, TextCoding};
use kitcomp_syntax::{Span, TokenKind, tokenize};
use unicode_normalization::UnicodeNormalization;

use crate::parts::{ConstantKind, TemplateDefinition};
use crate::scope::{Given, Scope, as_hole};
use crate::suggest::clip;
use crate::{Code, Diagnostic, Location, Value, limits};

/// What each parameter is given, and the text for each one's holes.
pub(super) fn bind(
    scope: &Scope,
    template: &TemplateDefinition,
    arguments: &[Argument],
) -> Result<(Vec<Given>, Vec<String>), Box<Diagnostic>> {
    let bind_one = |(index, argument): (usize, &Argument)| {
        let name = || template.parameter_name(index);
        let text: String = match (template.parameters[index].kind, argument) {
            (ConstantKind::String, Argument::Text(text)) => text.nfc().collect(),
            (ConstantKind::String, Argument::Number(number)) => number.to_string(),
            (ConstantKind::Number, &Argument::Number(number)) => {
                let too_large =
                    |_| refuse(Code::OutOfRange, format!("{number} is out of range for `{}`", name()), template);
                return Ok((Given::Value(Value::Number(number.try_into().map_err(too_large)?).into()), String::new()));
            }
            (ConstantKind::Number, Argument::Text(text)) => {
                let message = format!("`{}` takes a whole number, but is given the text `{}`", name(), clip(text));
                return Err(refuse(Code::WrongKind, message, template));
            }
            _ => return Ok((Given::Default, String::new())),
        };
        check_length(template, index, &text, limits::HOST_TEXT)?;
        // These codes count only where the text is used as a number. In a hole, the font decides.
        let code = |c: char| scope.tables.code_of(c).filter(|&code| code >= b' ').unwrap_or(TextCoding::FALLBACK);
        Ok((Given::Value(as_hole(Value::Bytes(text.chars().map(code).collect()).into(), index)), text))
    };
    arguments.iter().enumerate().map(bind_one).collect()
}

pub(super) fn check_length(
    template: &TemplateDefinition,
    index: usize,
    text: &str,
    max: usize,
) -> Result<(), Box<Diagnostic>> {
    let len = text.chars().count();
    if len > max {
        let message = format!("`{}` is given {len} characters, but has room for {max}", template.parameter_name(index));
        return Err(Code::OutOfRange.at(Location::start(), message).help("shorten the text").into());
    }
    Ok(())
}

/// A word that is neither a number nor a constant stays a text, which a number's parameter then refuses.
pub(super) fn of_word(scope: &Scope, kind: ConstantKind, word: &str) -> Argument {
    let trimmed = word.trim();
    let number = || {
        let tokens: Vec<_> =
            tokenize(trimmed, Span::new(0, trimmed.len()), scope.model().family).map(|token| token.kind).collect();
        match tokens[..] {
            [TokenKind::Number(number)] => Some(number.into()),
            [TokenKind::Name] => {
                scope.constants.peek(trimmed, ConstantKind::Number)?.value.as_ref()?.number().map(i64::from)
            }
            _ => trimmed.parse().ok(),
        }
    };
    match kind {
        ConstantKind::Number if trimmed.is_empty() => Argument::Default,
        ConstantKind::Number => number().map_or_else(|| Argument::Text(word.to_owned()), Argument::Number),
        ConstantKind::String => Argument::Text(word.to_owned()),
    }
}

fn refuse(code: Code, message: String, template: &TemplateDefinition) -> Box<Diagnostic> {
    code.at(Location::start(), message).help(format!("the values are those of `{}`", template.usage())).into()
}
