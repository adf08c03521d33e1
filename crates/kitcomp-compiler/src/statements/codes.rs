//! `CodeTable:`, and the lines that fill a table.

use kitcomp_syntax::{CodePage, Expr, Line};

use super::operands::only_operand;
use crate::parts::{CodeTables, Table};
use crate::suggest::{clip, count};
use crate::values::Evaluator;
use crate::{Code, limits};

pub(crate) fn choose(values: &mut Evaluator, line: &Line) -> Option<()> {
    let operand = only_operand(values, line)?;
    let table = table(values, operand);
    // Even after a faulty number a table is open, so that the lines which fill it give no further errors.
    values.tables.choose(table.unwrap_or(Table::FIRST));
    table.map(drop)
}

/// The table that an operand names. If a constant has the name of a code page, the constant is meant.
fn table(values: &mut Evaluator, operand: &Expr) -> Option<Table> {
    let written = values.input.text(operand.span);
    let first_word = written.split([' ', '\t', '-']).next().unwrap_or_default();
    let is_other_number = written.starts_with(|c: char| c.is_ascii_digit()) && CodePage::find(written).is_none();
    if !CodePage::may_be_named(written) || is_other_number || values.constants.knows(first_word) {
        return values.byte(operand).map(Table::Numbered);
    }
    CodePage::find(written).map(Table::Page).or_else(|| {
        let names: Vec<_> = CodePage::all().map(|page| page.to_string()).collect();
        let message = format!("there is no code page `{}`", clip(written));
        let help = format!("use one of {}", names.join(", "));
        values.report.fail(Code::UndefinedName.at(values.at(operand.span), message).help(help))
    })
}

/// `'äö' = $84, $94`
pub(crate) fn list(values: &mut Evaluator, line: &Line) -> Option<()> {
    let (input, at) = (values.input, values.at(line.span));
    values.well_formed(line)?;
    if !values.tables.is_open() {
        let diagnostic = Code::Misplaced.at(at, "these codes stand outside any code table");
        values.report.add(diagnostic.help("put `CodeTable: 1` above them"));
        values.tables.choose(Table::FIRST);
    }
    let codes = values.bytes(&line.operands).unwrap_or_default();
    let listed = CodeTables::characters_in(input, line.head_span.inside(&input.text)).take(limits::STRING_BYTES);
    let listed: Vec<char> = listed.map(|(_, c)| c).collect();
    values.report.charge(at, listed.len())?;
    // After a fault the characters still get a code, so that their uses give no further errors.
    for (&character, &code) in listed.iter().zip(codes.iter().chain(std::iter::repeat(&b'?'))) {
        values.tables.list(character, code);
    }
    if listed.len() != codes.len() && !(codes.is_empty() && values.report.findings.has_errors()) {
        let message = format!("{} cannot take {}", count(listed.len(), "character"), count(codes.len(), "code"));
        return values.report.fail(Code::ParameterCount.at(at, message).help("give one code for each character"));
    }
    Some(())
}
