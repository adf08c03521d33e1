//! How many values a directive takes.

use std::ops::RangeInclusive;

use kitcomp_syntax::{Expr, Head, Line};

use crate::Code;
use crate::suggest::count;
use crate::values::Evaluator;

/// A directive's operands, if it is well formed and has a right number of them.
pub(super) fn operands<'l>(
    values: &mut Evaluator,
    line: &'l Line,
    counts: RangeInclusive<usize>,
) -> Option<&'l [Expr]> {
    values.well_formed(line)?;
    if counts.contains(&line.operands.len()) { Some(&line.operands) } else { wrong_count(values, line) }
}

pub(crate) fn only_operand<'l>(values: &mut Evaluator, line: &'l Line) -> Option<&'l Expr> {
    operands(values, line, 1..=1)?.first()
}

pub(super) fn wrong_count<T>(values: &mut Evaluator, line: &Line) -> Option<T> {
    let word = values.input.text(line.head_span);
    let usage = match (line.template_word(&values.input.text), line.head) {
        (Some(word), _) => word.usage(),
        (None, Head::Directive(directive)) => directive.usage(),
        (None, _) => word,
    };
    let message = format!("`{word}` cannot take {}", count(line.operands.len(), "value"));
    values.report.fail(Code::ParameterCount.at(values.at(line.span), message).help(format!("write `{usage}`")))
}
