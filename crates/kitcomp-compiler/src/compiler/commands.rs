//! Command lines to bytes.

use kitcomp_device::{Command, CommandSpec, Meaning, Param, Tail};
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Expr, Line, Span};

use super::{Compiler, Frame};
use crate::lint::{self, Step};
use crate::suggest::count;
use crate::{Code, Location, Symbol, Value};

/// No command has more parameters.
const MAX_PARAMS: usize = 9;

impl Compiler<'_> {
    pub(super) fn command(&mut self, frame: &Frame, line: &Line) {
        self.current_macro(frame.at(line.head_span));
        let spec = self.find_command(frame, line);
        let compiled = spec.and_then(|spec| self.try_command(frame, line, spec));
        if compiled.is_none() && spec.is_none_or(|spec| lint::steers(spec.op)) {
            self.lose_track_of_macro();
        }
    }

    fn try_command(&mut self, frame: &Frame, line: &Line, spec: &'static CommandSpec) -> Option<()> {
        let (model, head) = (self.model(), frame.at(line.head_span));

        self.record(head, false, || (Symbol::Command(spec), None));
        self.well_formed(frame, line)?;
        self.warn_of_provenance(head, spec);

        let (fixed, rest) = self.split_operands(frame, line, spec)?;
        let mut args = [0; MAX_PARAMS];
        let mut sound = true;
        for ((arg, param), expr) in args.iter_mut().zip(spec.params).zip(fixed) {
            // Go on after a faulty value, so that one run reports them all.
            let value = self.argument(frame, param, expr);
            sound &= value.is_some();
            *arg = value.unwrap_or_default();
        }
        let tail = self.tail(frame, spec, rest).filter(|_| sound)?;
        let command = Command { model, spec, args: &args[..spec.params.len()], tail: &tail };

        let open = self.current_macro(head);
        let start = open.bytes.len();
        command.encode(&mut open.bytes);
        let end = open.bytes.len();
        open.steps.push(Step::Command { bytes: Span::new(start, end), location: frame.at(line.span) });
        self.record(head, false, || (Symbol::Command(spec), Some(Value::Bytes(command.to_bytes()))));
        self.charge(head, end - start)
    }

    fn warn_of_provenance(&mut self, head: Location, spec: &CommandSpec) {
        let (model, letters) = (self.model(), spec.letters);
        if let Some(right) = spec.misprint_of {
            let message =
                format!("`#{letters}` is probably the datasheet's misprint for `#{right}`; it is compiled as typed");
            self.report(Code::Misspelling.at(head, message).suggest(Some(format!("#{right}"))));
        } else if !spec.is_confirmed_on(model) {
            let message = format!("`#{letters}` is unconfirmed on the {model}");
            self.report(Code::Unconfirmed.at(head, message).help("related models have it; try it on the unit"));
        }
    }

    fn split_operands<'l>(
        &mut self,
        frame: &Frame,
        line: &'l Line,
        spec: &CommandSpec,
    ) -> Option<(&'l [Expr], &'l [Expr])> {
        let split = line.operands.split_at_checked(spec.params.len());
        split.filter(|(_, rest)| rest.is_empty() == (spec.tail == Tail::None)).or_else(|| {
            let numbers = count(spec.params.len(), "number");
            let wanted = match spec.tail_name() {
                Some(tail) if spec.params.is_empty() => format!("its {tail}"),
                Some(tail) => format!("{numbers} and then its {tail}"),
                None if spec.params.is_empty() => "no values".to_owned(),
                None => numbers,
            };
            let message =
                format!("`#{}` takes {wanted}, but has {}", spec.letters, count(line.operands.len(), "value"));
            self.fail(
                Code::ParameterCount.at(frame.at(line.span), message).help(format!("write `{}`", spec.signature())),
            )
        })
    }

    fn argument(&mut self, frame: &Frame, param: &Param, expr: &Expr) -> Option<u8> {
        let (model, at, name) = (self.model(), frame.at(expr.span), param.name);
        let (number, values) = (self.number(frame, expr)?, param.values(model));
        let Some(value) = u8::try_from(number).ok().filter(|&value| values.accepts(value)) else {
            let help = if values.is_any_byte() {
                "every parameter is one byte".to_owned()
            } else {
                format!("that is the range on the {model}")
            };
            return self
                .fail(Code::OutOfRange.at(at, format!("`{name}` is {number}, but must be {values}")).help(help));
        };
        if !values.is_certain(value) {
            let message = format!("the {model} may not take {value} for `{name}`");
            self.report(Code::DoubtfulValue.at(at, message).help(format!("{} is safe", values.certain())));
        }
        let slot = match param.meaning {
            Meaning::Font => Slot::Font(value),
            Meaning::Picture => Slot::Picture(value),
            Meaning::Macro(kind) | Meaning::Trigger(kind) => Slot::Macro(kind, value),
            _ => return Some(value),
        };
        self.record(at, false, || (Symbol::Slot(slot), None));
        Some(value)
    }
}
