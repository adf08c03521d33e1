//! Command lines and `Bytes:`, which fill the open macro.

use kitcomp_device::{Command, CommandSpec, ESC, MacroKind, Meaning, Param, Tail};
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Expr, Line};

use super::letters::find_command;
use super::operands::operands;
use super::tails::tail;
use crate::parts::{Assets, Loader, Macros};
use crate::suggest::count;
use crate::values::Evaluator;
use crate::{Code, Location, Symbol, Value, lint};

/// Gives `None` if the line added nothing to the macro.
pub(crate) fn command(
    values: &mut Evaluator,
    macros: &mut Macros,
    assets: &mut Assets,
    loader: &mut Loader,
    line: &Line,
) -> Option<()> {
    let head = values.at(line.head_span);
    macros.expect_open(values.report, head);
    let spec = find_command(values, line);
    let compiled = spec.and_then(|spec| {
        let (args, rest) = arguments(values, line, spec)?;
        let tail = tail(values, assets, loader, spec, rest);
        Some((spec, args?, tail?))
    });
    let Some((spec, args, tail)) = compiled else {
        if spec.is_none_or(|spec| lint::steers(spec.op)) {
            macros.lose_track();
        }
        return None;
    };
    let command = Command { model: values.model(), spec, args: &args, tail: &tail };
    let len = macros.add_command(&command, values.at(line.span));
    values.report.record(head, false, || (Symbol::Command(spec), Some(Value::Bytes(command.to_bytes()))));
    values.report.charge(head, len)
}

/// Gives `None` if the line added nothing to the macro.
pub(crate) fn bytes(values: &mut Evaluator, macros: &mut Macros, line: &Line) -> Option<()> {
    let at = values.at(line.span);
    let bytes = operands(values, line, 1..=usize::MAX)
        .and_then(|data| values.bytes(data))
        .filter(|bytes| values.report.charge(at, bytes.len()).is_some());
    if let Some(bytes) = &bytes {
        macros.expect_open(values.report, values.frame.at(line.head_span));
        macros.add_bytes(bytes, at);
    }
    let only_text = values.model().family.uses_escape() && bytes.as_ref().is_some_and(|bytes| !bytes.contains(&ESC));
    if !only_text {
        macros.lose_track();
    }
    bytes.map(drop)
}

/// The fixed parameters, unless one is faulty, and the operands after them.
fn arguments<'l>(
    values: &mut Evaluator,
    line: &'l Line,
    spec: &'static CommandSpec,
) -> Option<(Option<Vec<u8>>, &'l [Expr])> {
    let head = values.at(line.head_span);
    values.report.record(head, false, || (Symbol::Command(spec), None));
    values.well_formed(line)?;
    warn_of_provenance(values, head, spec);
    let (fixed, rest) = split_operands(values, line, spec)?;
    // Go on after a faulty value, so that one run reports them all.
    let args: Vec<_> =
        spec.params.iter().zip(fixed).filter_map(|(param, expr)| argument(values, param, expr)).collect();
    Some(((args.len() == fixed.len()).then_some(args), rest))
}

fn warn_of_provenance(values: &mut Evaluator, head: Location, spec: &CommandSpec) {
    let (model, letters) = (values.model(), spec.letters);
    if let Some(right) = spec.misprint_of {
        let message =
            format!("`#{letters}` is probably the datasheet's misprint for `#{right}`; it is compiled as typed");
        values.report.add(Code::Misspelling.at(head, message).suggest(Some(format!("#{right}"))));
    } else if !spec.is_confirmed_on(model) {
        let message = format!("`#{letters}` is unconfirmed on the {model}");
        values.report.add(Code::Unconfirmed.at(head, message).help("related models have it; try it on the unit"));
    }
}

fn split_operands<'l>(values: &mut Evaluator, line: &'l Line, spec: &CommandSpec) -> Option<(&'l [Expr], &'l [Expr])> {
    let split = line.operands.split_at_checked(spec.params.len());
    split.filter(|(_, rest)| rest.is_empty() == (spec.tail == Tail::None)).or_else(|| {
        let numbers = count(spec.params.len(), "number");
        let wanted = match spec.tail_name() {
            Some(tail) if spec.params.is_empty() => format!("its {tail}"),
            Some(tail) => format!("{numbers} and then its {tail}"),
            None if spec.params.is_empty() => "no values".to_owned(),
            None => numbers,
        };
        let message = format!("`#{}` takes {wanted}, but has {}", spec.letters, count(line.operands.len(), "value"));
        values
            .report
            .fail(Code::ParameterCount.at(values.at(line.span), message).help(format!("write `{}`", spec.signature())))
    })
}

fn argument(values: &mut Evaluator, param: &Param, expr: &Expr) -> Option<u8> {
    let value = value_in_range(values, param, expr)?;
    match param.meaning {
        Meaning::Font => refer_to(values, Slot::Font(value), expr),
        Meaning::Picture => refer_to(values, Slot::Picture(value), expr),
        Meaning::Macro(kind) | Meaning::Trigger(kind) => refer_to(values, Slot::Macro(kind, value), expr),
        _ => {}
    }
    Some(value)
}

fn value_in_range(values: &mut Evaluator, param: &Param, expr: &Expr) -> Option<u8> {
    let number = values.number(expr)?;
    let (model, at, name) = (values.model(), values.at(expr.span), param.name);
    let range = param.values(model);
    let Some(value) = u8::try_from(number).ok().filter(|&value| range.accepts(value)) else {
        let help = if range.is_any_byte() {
            "every parameter is one byte".to_owned()
        } else {
            format!("that is the range on the {model}")
        };
        let message = format!("`{name}` is {number}, but must be {range}");
        return values.report.fail(Code::OutOfRange.at(at, message).help(help));
    };
    if !range.is_certain(value) {
        let message = format!("the {model} may not take {value} for `{name}`");
        values.report.add(Code::DoubtfulValue.at(at, message).help(format!("{} is safe", range.certain())));
    }
    Some(value)
}

fn refer_to(values: &mut Evaluator, slot: Slot, number: &Expr) {
    values.report.record(values.at(number.span), false, || (Symbol::Slot(slot), None));
    // A key's code 0 stands for no code.
    if let Some(name) = values.name_in(number).filter(|_| slot != Slot::Macro(MacroKind::Touch, 0)) {
        values.slots.mention(slot, name);
    }
}
