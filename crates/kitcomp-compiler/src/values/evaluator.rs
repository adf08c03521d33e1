use std::ops::RangeInclusive;

use kitcomp_device::Model;
use kitcomp_syntax::{BinaryOp, Expr, ExprKind, Line, Problem, Span, SyntaxError};

use super::arithmetic::{apply, narrow};
use super::functions::{Call, RandomNumbers};
use super::syntax_error::syntax_error;
use crate::annotations::TypedCharacter;
use crate::input::Input;
use crate::parts::{CodeTables, ConstantKind, Constants, Evaluated, FileName, Hole, Slots};
use crate::report::Report;
use crate::suggest::count;
use crate::{Code, Location, Value, limits};

/// A longer sum makes no useful name.
const MAX_SUM_NAME: usize = 80;

/// Works out the values of one statement. It borrows all that an expression can read or change.
pub(crate) struct Evaluator<'a> {
    pub(crate) input: &'a Input,
    pub(crate) report: &'a mut Report,
    pub(crate) constants: &'a mut Constants,
    pub(crate) tables: &'a mut CodeTables,
    pub(crate) slots: &'a mut Slots,
    pub(crate) random: &'a mut RandomNumbers,
    /// The characters beyond ASCII that the values so far were written as.
    pub(crate) typed: Vec<TypedCharacter>,
    /// Where a host's texts stand in the string that was worked out last.
    pub(crate) holes: Vec<Hole>,
    /// The first of a host's values that was calculated with, and so left no hole.
    pub(crate) calculated: Option<(usize, Location)>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn model(&self) -> &'static Model {
        self.slots.program().model
    }

    pub(crate) fn at(&self, span: Span) -> Location {
        self.input.at(span)
    }

    /// Reports a line's syntax error, if it has one.
    pub(crate) fn well_formed(&mut self, line: &Line) -> Option<()> {
        line.error.map_or(Some(()), |error| self.report.fail(syntax_error(self.input, error)))
    }

    pub(crate) fn file_name(&mut self, file: &Expr) -> Option<FileName<'a>> {
        FileName::of(self.report, self.input, file)
    }

    pub(crate) fn number(&mut self, expr: &Expr) -> Option<i32> {
        let at = self.at(expr.span);
        match &expr.kind {
            ExprKind::Number(value) => Some(*value),
            ExprKind::Name => self.number_constant(expr.span),
            ExprKind::Group(inner) => self.number(inner),
            ExprKind::Call(name, arguments) => {
                let result = self.call(at, *name, arguments, false)?.number(self.report, self.random, self.slots)?;
                narrow(self.report, at, result)
            }
            ExprKind::Negate(inner) => {
                let value = self.number(inner)?;
                apply(self.report, at, BinaryOp::Subtract, 0, value)
            }
            ExprKind::Binary(op, sides) => {
                let (left, right) = (self.number(&sides[0]), self.number(&sides[1]));
                apply(self.report, at, *op, left?, right?)
            }
            ExprKind::Assign(op, sides) => self.assign(at, *op, sides),
            &ExprKind::Step { name, by, yields_old } => {
                let old = self.number_constant(name);
                let new = old.and_then(|old| apply(self.report, at, BinaryOp::Add, old, by));
                self.set_since(self.typed.len(), name, ConstantKind::Number, new.map(Value::Number));
                if yields_old { old } else { new }
            }
            ExprKind::String | ExprKind::Hex | ExprKind::StringName(_) | ExprKind::StringCall(..) | ExprKind::File => {
                self.string_as_number(expr)
            }
        }
    }

    /// A number that may be a host's value as it stands, and if so its hole.
    pub(crate) fn number_or_hole(&mut self, expr: &Expr) -> (Option<i32>, Option<Hole>) {
        match &expr.kind {
            ExprKind::Group(inner) => self.number_or_hole(inner),
            ExprKind::Name => self.constant(expr.span, ConstantKind::Number).map_or((None, None), |constant| {
                (constant.value.as_ref().and_then(Value::number), constant.holes.first().cloned())
            }),
            _ => (self.number(expr), None),
        }
    }

    /// The name that a macro, key, font or picture gets from being numbered by `expr`: a constant, or a sum with one
    /// in it, such as `GERMAN + HOME`.
    pub(crate) fn slot_name(&self, expr: &Expr) -> Option<Box<str>> {
        let has_constant = |name: &String| name.contains(char::is_alphabetic);
        self.spelled_sum(expr).filter(has_constant).map(Into::into)
    }

    fn spelled_sum(&self, expr: &Expr) -> Option<String> {
        match &expr.kind {
            ExprKind::Name => self.constants.slot_name(self.input.text(expr.span)).map(str::to_owned),
            ExprKind::Number(number) => Some(number.to_string()),
            ExprKind::Group(inner) => self.spelled_sum(inner),
            ExprKind::Assign(None, sides) => self.spelled_sum(&sides[0]),
            ExprKind::Binary(BinaryOp::Add, sides) => {
                let sum = format!("{} + {}", self.spelled_sum(&sides[0])?, self.spelled_sum(&sides[1])?);
                Some(sum).filter(|sum| sum.len() <= MAX_SUM_NAME)
            }
            _ => None,
        }
    }

    /// The value for a template's parameter.
    pub(crate) fn argument(&mut self, expr: &Expr, kind: ConstantKind) -> Evaluated {
        let start = self.typed.len();
        if kind == ConstantKind::String {
            let at = self.at(expr.span);
            let bytes =
                self.bytes(std::slice::from_ref(expr)).filter(|bytes| self.report.charge(at, bytes.len()).is_some());
            return self.evaluated(start, bytes.map(Value::Bytes));
        }
        let (number, hole) = self.number_or_hole(expr);
        let (holes, passed_as) = (hole.into_iter().collect(), self.slot_name(expr));
        Evaluated { holes, passed_as, ..self.evaluated(start, number.map(Value::Number)) }
    }

    pub(crate) fn byte(&mut self, expr: &Expr) -> Option<u8> {
        self.byte_within(expr, "this value", 0..=255)
    }

    pub(crate) fn byte_within(&mut self, expr: &Expr, what: &str, range: RangeInclusive<u8>) -> Option<u8> {
        let (low, high) = range.into_inner();
        self.number_within(expr, what, low.into()..=high.into()).map(|value| value as u8)
    }

    pub(crate) fn number_within(&mut self, expr: &Expr, what: &str, range: RangeInclusive<i32>) -> Option<i32> {
        let value = self.number(expr)?;
        if !range.contains(&value) {
            let (low, high) = range.into_inner();
            let diagnostic =
                Code::OutOfRange.at(self.at(expr.span), format!("{what} is {value}, but must be {low}..{high}"));
            return self.report.fail(diagnostic.help(format!("use a value from {low} to {high}")));
        }
        Some(value)
    }

    /// A run of strings and byte values.
    pub(crate) fn bytes(&mut self, operands: &[Expr]) -> Option<Vec<u8>> {
        self.join(operands, true)
    }

    /// The same for a text that a NUL will end.
    pub(crate) fn text(&mut self, operands: &[Expr]) -> Option<Vec<u8>> {
        self.join(operands, false)
    }

    /// Sets a constant to the statement's whole value.
    pub(crate) fn set(&mut self, name: Span, kind: ConstantKind, value: Option<Value>) {
        self.set_since(0, name, kind, value);
    }

    /// Gives the value that the constant then has. It was worked out since `typed` had `start` entries.
    fn set_since(&mut self, start: usize, name: Span, kind: ConstantKind, value: Option<Value>) -> Option<&Value> {
        let content = self.evaluated(start, value);
        self.constants.set(self.report, (self.input.text(name), self.at(name)), kind, content)
    }

    /// Joins a value that was worked out since `typed` had `start` entries with its characters and holes.
    fn evaluated(&mut self, start: usize, value: Option<Value>) -> Evaluated {
        let number = value.as_ref().and_then(Value::number);
        let mut typed = self.typed[start..].to_vec();
        typed.retain(|typed| number.is_none_or(|number| number == typed.code.into()));
        typed.sort_by_key(|typed| typed.character);
        typed.dedup_by_key(|typed| typed.character);
        let holes = if number.is_some() { Vec::new() } else { std::mem::take(&mut self.holes) };
        Evaluated { value, typed: typed.into(), holes: holes.into(), passed_as: None }
    }

    fn constant(&mut self, name: Span, kind: ConstantKind) -> Option<&Evaluated> {
        let constant = self.constants.get(self.report, (self.input.text(name), self.input.at(name)), kind)?;
        self.typed.extend_from_slice(&constant.typed);
        Some(constant)
    }

    fn number_constant(&mut self, name: Span) -> Option<i32> {
        let (number, hole) = self.number_or_hole(&Expr { kind: ExprKind::Name, span: name });
        self.note_calculated(hole, name);
        number
    }

    fn note_calculated(&mut self, hole: Option<Hole>, span: Span) {
        self.calculated = self.calculated.or(hole.map(|hole| (hole.parameter, self.at(span))));
    }

    fn assign(&mut self, at: Location, op: Option<BinaryOp>, [target, value]: &[Expr; 2]) -> Option<i32> {
        if target.kind != ExprKind::Name {
            let error = SyntaxError { problem: Problem::NotAssignable, span: target.span };
            return self.report.fail(syntax_error(self.input, error));
        }
        let (start, mut value) = (self.typed.len(), self.number(value));
        if let Some(op) = op {
            let old = self.number_constant(target.span);
            value = old.zip(value).and_then(|(old, value)| apply(self.report, at, op, old, value));
        }
        self.set_since(start, target.span, ConstantKind::Number, value.map(Value::Number))?.number()
    }

    fn call(&mut self, at: Location, name: Span, arguments: &[Expr], for_string: bool) -> Option<Call> {
        let name = (self.input.text(name), self.at(name));
        let mut call = Call::check(self.report, at, name, arguments.len(), for_string)?;
        for argument in arguments {
            call.arguments.extend(self.number(argument).map(|value| (value.into(), self.at(argument.span))));
        }
        (call.arguments.len() == arguments.len()).then_some(call)
    }

    fn string_as_number(&mut self, expr: &Expr) -> Option<i32> {
        let (message, help) = if expr.kind == ExprKind::File {
            ("a file cannot stand here".to_owned(), "a file can stand only for a whole picture, or in a directive")
        } else {
            let earlier_holes = self.holes.len();
            let string = self.bytes(std::slice::from_ref(expr))?;
            let hole = self.holes.split_off(earlier_holes).pop();
            self.note_calculated(hole, expr.span);
            if let [code] = string[..] {
                return Some(code.into());
            }
            (
                format!("a number must stand here, but this is a string of {}", count(string.len(), "character")),
                "check that no value is missing before it; a string constant is set as `!NAME! = ...`",
            )
        };
        self.report.fail(Code::WrongKind.at(self.at(expr.span), message).help(help))
    }

    fn join(&mut self, operands: &[Expr], allow_nul: bool) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut is_valid = true;
        for operand in operands {
            let (at, start) = (self.at(operand.span), bytes.len());
            is_valid &= self.append(operand, &mut bytes).is_some();
            // Empty texts add holes without adding bytes.
            if bytes.len().max(self.holes.len()) > limits::STRING_BYTES {
                let what = format!("the string grows past {} bytes here", limits::STRING_BYTES);
                return self.report.exceed_limit(at, what);
            }
            if !allow_nul && bytes[start..].contains(&0) {
                let diagnostic = Code::NulInText.at(at, "this puts a NUL inside a text, which ends it early");
                self.report.add(diagnostic.help("remove it: the compiler ends every text with NUL itself"));
                is_valid = false;
            }
        }
        is_valid.then_some(bytes)
    }

    fn append(&mut self, operand: &Expr, bytes: &mut Vec<u8>) -> Option<()> {
        let input = self.input;
        match &operand.kind {
            ExprKind::String => {
                self.tables.encode(self.report, (input, operand.span.inside(&input.text)), bytes, &mut self.typed)?;
            }
            ExprKind::Hex => {
                let digits: Vec<u32> =
                    input.text(operand.span).chars().filter_map(|digit| digit.to_digit(16)).collect();
                bytes.extend(digits.chunks_exact(2).map(|pair| (pair[0] * 16 + pair[1]) as u8));
            }
            ExprKind::StringName(name) => {
                let constant = self.constant(*name, ConstantKind::String)?;
                let holes: Vec<_> = constant.holes.iter().map(|hole| hole.moved_by(bytes.len())).collect();
                if let Value::Bytes(string) = constant.value.as_ref()? {
                    bytes.extend(string);
                }
                self.holes.extend(holes);
            }
            ExprKind::StringCall(name, arguments) => {
                bytes.extend(self.call(input.at(operand.span), *name, arguments, true)?.string(self.report)?);
            }
            _ => bytes.push(self.byte(operand)?),
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scope::Scope;

    /// The bytes of a `Bytes:` line, the characters in them, and what was said.
    fn evaluate(operands: &str) -> (Option<Vec<u8>>, String, Vec<String>) {
        let ((input, span), model, mut report) =
            (Input::holding(&format!("Bytes: {operands}")), Model::DEFAULT, Report::default());
        let mut scope = Scope::new(model, None);
        let mut values = scope.evaluator(&mut report, &input);
        let bytes = values.bytes(&Line::parse(&input.text, span, model.family).operands);
        (bytes, values.typed.iter().map(|typed| typed.character).collect(), report.said())
    }

    #[test]
    fn a_constant_carries_the_character_that_it_was_written_as() {
        let (bytes, typed, _) = evaluate("U = 'ü', N = U + 1, U, N, XMAX / 2");
        assert_eq!((bytes, &typed[..]), (Some(vec![129, 130, 129, 130, 119]), "üüü"));
    }

    #[test]
    fn every_faulty_value_is_reported() {
        let (bytes, _, said) = evaluate("1 / 0, 7, MAX(1, 256)");
        assert_eq!(bytes, None);
        assert_eq!(said, ["E016 1 is divided by zero", "E011 this value is 256, but must be 0..255"]);
    }
}
