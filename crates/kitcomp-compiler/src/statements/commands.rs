//! Command lines and `Bytes:`.

use std::mem::take;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Command, CommandSpec, ESC, MacroKind, Meaning, Op, Param, Tail};
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Expr, Line};

use super::letters::find_command;
use super::operands::operands;
use super::porting::Foreign;
use super::tails::tail;
use crate::parts::{Compiled, Hole};
use crate::scope::Emitted;
use crate::suggest::count;
use crate::values::Evaluator;
use crate::{Code, Location, Symbol, Value, lint};

/// `picture` is that of the line's `<file>`.
pub(crate) fn command(values: &mut Evaluator, line: &Line, picture: Option<&Bitmap>, emitted: &mut Emitted) {
    let spec = find_command(values, line);
    match spec.and_then(|spec| encode(values, line, spec, picture)) {
        Some(command) => emitted.add(command),
        None if spec.is_none_or(|spec| lint::steers(spec.op)) => emitted.add_unknown(),
        None => {}
    }
}

pub(crate) fn bytes(values: &mut Evaluator, line: &Line, emitted: &mut Emitted) {
    let at = values.at(line.span);
    let bytes = operands(values, line, 1..=usize::MAX)
        .and_then(|data| values.bytes(data))
        .filter(|bytes| values.report.charge(at, bytes.len()).is_some());
    let only_text = values.model().family.uses_escape() && bytes.as_ref().is_some_and(|bytes| !bytes.contains(&ESC));
    if let Some(bytes) = bytes {
        let holes = take(&mut values.holes);
        emitted.add(compiled(values, line, None, bytes, holes));
    }
    if !only_text {
        emitted.add_unknown();
    }
}

fn encode(
    values: &mut Evaluator,
    line: &Line,
    spec: &'static CommandSpec,
    picture: Option<&Bitmap>,
) -> Option<Compiled> {
    let (model, head) = (values.model(), values.at(line.head_span));
    values.report.record(head, false, || (Symbol::Command(spec), None));
    values.well_formed(line)?;
    warn_if_unconfirmed(values, head, spec);
    let (fixed, rest) = split_operands(values, line, spec)?;
    let first_arg = usize::from(model.family.uses_escape()) + spec.letters.len();
    let (mut args, mut holes) = (Vec::new(), Vec::new());
    // Go on after a faulty value, so that one run reports them all.
    for (param, expr) in spec.params.iter().zip(fixed) {
        let (number, hole) = values.number_or_hole(expr);
        holes.extend(hole.map(|hole| hole.moved_by(first_arg + args.len())));
        args.extend(number.and_then(|number| argument(values, param, expr, number)));
    }
    let tail = tail(values, spec, rest, picture).filter(|_| args.len() == fixed.len())?;
    let is_about_a_bar =
        matches!(spec.op, Op::DefineBar(_)) || spec.params.first().is_some_and(|first| first.meaning == Meaning::Bar);
    if let Some(name) = fixed.first().filter(|_| is_about_a_bar).and_then(|number| values.slot_name(number)) {
        values.slots.mention_bar(args[0], &name);
    }

    let bytes = Command { model, spec, args: &args, tail: &tail }.to_bytes();
    let tail_start = bytes.len() - tail.len() - usize::from(spec.tail == Tail::Text);
    holes.extend(values.holes.iter().map(|hole| hole.moved_by(tail_start)));
    values.report.record(head, false, || (Symbol::Command(spec), Some(Value::Bytes(bytes.clone()))));
    values.report.charge(head, bytes.len() + holes.len())?;
    Some(compiled(values, line, Some(spec), bytes, holes))
}

fn compiled(
    values: &mut Evaluator,
    line: &Line,
    spec: Option<&'static CommandSpec>,
    bytes: Vec<u8>,
    holes: Vec<Hole>,
) -> Compiled {
    let tables = (!holes.is_empty()).then(|| values.tables.clone());
    Compiled { spec, bytes, location: values.at(line.span), typed: take(&mut values.typed), holes, tables }
}

fn warn_if_unconfirmed(values: &mut Evaluator, head: Location, spec: &CommandSpec) {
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
        let help = Foreign::mistaken_for(values.model(), spec, line.operands.len())
            .unwrap_or_else(|| format!("write `{}`", spec.signature()));
        values.report.fail(Code::ParameterCount.at(values.at(line.span), message).help(help))
    })
}

fn argument(values: &mut Evaluator, param: &Param, expr: &Expr, number: i32) -> Option<u8> {
    let value = value_in_range(values, param, expr, number)?;
    match param.meaning {
        Meaning::Font => refer_to(values, Slot::Font(value), expr),
        Meaning::Picture => refer_to(values, Slot::Picture(value), expr),
        Meaning::Macro(kind) | Meaning::Trigger(kind) => refer_to(values, Slot::Macro(kind, value), expr),
        _ => {}
    }
    Some(value)
}

fn value_in_range(values: &mut Evaluator, param: &Param, expr: &Expr, number: i32) -> Option<u8> {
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
    if let Some(name) = values.slot_name(number).filter(|_| slot != Slot::Macro(MacroKind::Touch, 0)) {
        values.slots.mention(slot, &name);
    }
}
