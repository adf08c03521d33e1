//! Command lines to bytes.

use kitcomp_device::{Command, CommandSpec, Family, Meaning, Model, Op, Param, Tail, TextStyle};
use kitcomp_eeprom::Slot;
use kitcomp_syntax::{Expr, ExprKind, Line, Span};

use super::{Compiler, Frame};
use crate::lint::Step;
use crate::suggest::{clip, count};
use crate::{Code, Diagnostic, Location, Symbol, Value, nearest};

/// No command has more parameters.
const MAX_PARAMS: usize = 9;

impl Compiler<'_> {
    pub(super) fn command(&mut self, frame: &Frame, line: &Line) {
        self.current_macro(frame.at(line.head_span));
        if self.try_command(frame, line).is_none() {
            self.lose_track_of_macro();
        }
    }

    fn try_command(&mut self, frame: &Frame, line: &Line) -> Option<()> {
        let (model, head) = (self.model(), frame.at(line.head_span));
        let spec = self.find_command(frame, line)?;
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
        self.record(head, false, || {
            let mut bytes = Vec::new();
            command.encode(&mut bytes);
            (Symbol::Command(spec), Some(Value::Bytes(bytes)))
        });
        self.charge(head, end - start)
    }

    fn find_command(&mut self, frame: &Frame, line: &Line) -> Option<&'static CommandSpec> {
        let spec = self.model().command(&frame.text(line.head_span)[1..]);
        let glued = frame.text.as_bytes().get(line.head_span.end()).is_some_and(u8::is_ascii_alphabetic);
        // `#GR 0,0,9,9` reads as `#G` with a constant `R`, but was hardly meant so.
        let stray = glued.then(|| line.glued_name(&frame.text)).flatten().filter(|&name| {
            let short = line.head_span.to(name).range().len() <= "#ABC".len();
            let unlikely = short || spec.is_none_or(|spec| spec.operand_names().next().is_none());
            line.error.is_some_and(|error| frame.text[name.end()..error.span.start().max(name.end())].trim().is_empty())
                || (unlikely && !self.constants.knows(frame.text(name)))
        });
        match (spec, stray) {
            (Some(spec), None) => Some(spec),
            _ => {
                let word = stray.map_or(line.head_span, |name| line.head_span.to(name));
                self.fail(no_such_command(self.model(), frame.at(word), &frame.text(word)[1..], line))
            }
        }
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

    fn tail(&mut self, frame: &Frame, spec: &CommandSpec, operands: &[Expr]) -> Option<Vec<u8>> {
        let (Some(first), Some(last)) = (operands.first(), operands.last()) else {
            return Some(Vec::new());
        };
        let (model, at) = (self.model(), frame.at(first.span.to(last.span)));
        let bytes = match (spec.tail, operands) {
            (Tail::Picture, [file]) if file.kind == ExprKind::File => {
                return model.packing.value.encode(&*self.picture_file(frame, file)?);
            }
            (Tail::Text, _) => self.text(frame, operands)?,
            _ => self.bytes(frame, operands)?,
        };
        let len = bytes.len();
        match spec.tail {
            Tail::Picture if model.packing.value.encoded_len(&bytes) != Some(len) => {
                let message = match (model.packing.value.encoded_len(&bytes), &bytes[..]) {
                    (Some(wanted), [width, height, ..]) => {
                        format!(
                            "a {width}x{height} picture has {} in {}, but this has {}",
                            count(wanted - 2, "byte"),
                            model.packing.value.name(),
                            len - 2
                        )
                    }
                    _ => "a picture starts with its width and height".to_owned(),
                };
                return self.fail(
                    Code::ParameterCount
                        .at(at, message)
                        .help("give width, height and the pixels, or a file as <LOGO.BMP>"),
                );
            }
            Tail::Counted { max } if !(1..=max).contains(&len) => {
                let message = format!("`#{}` sends 1 to {max} bytes, but has {len}", spec.letters);
                return self.fail(Code::ParameterCount.at(at, message).help("spread a long run over several commands"));
            }
            // On the eDIP it is known that sources carry no count.
            Tail::Counted { .. }
                if model.family == Family::Kit && !first.is_string() && len > 1 && bytes[0] == (len - 1) as u8 =>
            {
                let message = format!("{} looks like a count, but will be sent as data", bytes[0]);
                self.report(
                    Code::TypedCount.at(frame.at(first.span), message).help("remove it: the compiler writes the count"),
                );
            }
            _ => {}
        }
        let longest = || TextStyle::lines(&bytes).map(<[u8]>::len).max().unwrap_or(0);
        if let Some(max) = model.max_text_line().filter(|&max| matches!(spec.op, Op::Text(_)) && longest() > max) {
            let message = format!("a line has {} characters, but the {model} takes {max}", longest());
            self.report(Code::LongLine.at(at, message).help("shorten it, or break it with `|`"));
        }
        Some(bytes)
    }
}

fn no_such_command(model: &Model, at: Location, letters: &str, line: &Line) -> Diagnostic {
    let mut owners: Vec<_> = Model::all().iter().filter(|other| other.command(letters).is_some()).collect();
    // The IC6963's many sizes would drown the list.
    owners.dedup_by(|a, b| a.family == Family::Ic6963 && b.family == Family::Ic6963);
    let Some(foreign) = owners.first().and_then(|owner| owner.command(letters)) else {
        // Prefer a command that takes as many values as the line has.
        let fits = |spec: &CommandSpec| spec.operand_names().count() == line.operands.len();
        let similar =
            |fitting| nearest(letters, model.commands().filter(|spec| fits(spec) == fitting).map(|spec| spec.letters));
        let similar = similar(true).or_else(|| similar(false)).filter(|_| !letters.is_empty());
        let diagnostic = Code::UnknownCommand.at(at, format!("there is no command `#{}`", clip(letters)));
        let diagnostic = diagnostic.help("a command's letters follow the `#` at once; `kitcomp commands` lists them");
        return diagnostic.suggest(similar.map(|letters| format!("#{letters}")));
    };
    let names: Vec<_> = owners.iter().map(|owner| owner.name).collect();
    let mut help = format!("it exists on the {}", names.join(", "));
    if let Some(own) = model.command_for(foreign.op).filter(|_| foreign.op != Op::Other) {
        help += &format!("; here, write `{}`", own.signature());
    }
    Code::NotOnModel.at(at, format!("the {model} has no command `#{}`", foreign.letters)).help(help)
}
