//! Expressions to numbers, in checked 32-bit arithmetic.

use std::ops::RangeInclusive;

use kitcomp_syntax::{BinaryOp, Expr, ExprKind, Problem, Span, SyntaxError};

use super::{Compiler, Frame, syntax_error};
use crate::suggest::count;
use crate::{Code, Location, Value};

impl Compiler<'_> {
    pub(super) fn number(&mut self, frame: &Frame, expr: &Expr) -> Option<i32> {
        let at = frame.at(expr.span);
        match &expr.kind {
            ExprKind::Number(value) => Some(*value),
            ExprKind::Name => self.number_constant(frame, expr.span),
            ExprKind::Group(inner) => self.number(frame, inner),
            ExprKind::Call(name, arguments) => self.call(frame, at, *name, arguments),
            ExprKind::Negate(inner) => {
                let value = self.number(frame, inner)?;
                self.apply(at, BinaryOp::Subtract, 0, value)
            }
            ExprKind::Binary(op, sides) => {
                let (left, right) = (self.number(frame, &sides[0]), self.number(frame, &sides[1]));
                self.apply(at, *op, left?, right?)
            }
            ExprKind::Assign(op, sides) => self.assign(frame, at, *op, sides),
            &ExprKind::Step { name, by, yields_old } => {
                let old = self.number_constant(frame, name);
                let new = old.and_then(|old| self.apply(at, BinaryOp::Add, old, by));
                self.set_constant(frame, name, false, new.map(Value::Number));
                if yields_old { old } else { new }
            }
            ExprKind::String | ExprKind::Hex | ExprKind::StringName(_) | ExprKind::StringCall(..) | ExprKind::File => {
                self.string_as_number(frame, expr)
            }
        }
    }

    pub(super) fn byte(&mut self, frame: &Frame, expr: &Expr) -> Option<u8> {
        self.number_within(frame, expr, "this value", 0..=255).map(|value| value as u8)
    }

    pub(super) fn number_within(
        &mut self,
        frame: &Frame,
        expr: &Expr,
        what: &str,
        range: RangeInclusive<i32>,
    ) -> Option<i32> {
        let value = self.number(frame, expr)?;
        if !range.contains(&value) {
            let (low, high) = range.into_inner();
            let message = format!("{what} is {value}, but must be {low}..{high}");
            return self.fail(
                Code::OutOfRange.at(frame.at(expr.span), message).help(format!("use a value from {low} to {high}")),
            );
        }
        Some(value)
    }

    fn number_constant(&mut self, frame: &Frame, name: Span) -> Option<i32> {
        as_number(self.constant(frame, name, false)?)
    }

    fn string_as_number(&mut self, frame: &Frame, expr: &Expr) -> Option<i32> {
        let at = frame.at(expr.span);
        if expr.kind == ExprKind::File {
            let help = "a file can stand only for a whole picture, or in a directive";
            return self.fail(Code::WrongKind.at(at, "a file cannot stand here").help(help));
        }
        match self.bytes(frame, std::slice::from_ref(expr))?[..] {
            [code] => Some(code.into()),
            ref string => {
                let message =
                    format!("a number must stand here, but this is a string of {}", count(string.len(), "character"));
                self.fail(
                    Code::WrongKind
                        .at(at, message)
                        .help("check that no value is missing before it; a string constant is set as `!NAME! = ...`"),
                )
            }
        }
    }

    fn assign(
        &mut self,
        frame: &Frame,
        at: Location,
        op: Option<BinaryOp>,
        [target, value]: &[Expr; 2],
    ) -> Option<i32> {
        if target.kind != ExprKind::Name {
            return self.fail(syntax_error(frame, SyntaxError { problem: Problem::NotAssignable, span: target.span }));
        }
        let mut value = self.number(frame, value);
        if let Some(op) = op {
            let old = self.number_constant(frame, target.span);
            value = old.zip(value).and_then(|(old, value)| self.apply(at, op, old, value));
        }
        as_number(self.set_constant(frame, target.span, false, value.map(Value::Number))?)
    }

    fn apply(&mut self, at: Location, op: BinaryOp, left: i32, right: i32) -> Option<i32> {
        let (a, b) = (i64::from(left), i64::from(right));
        let result = match op {
            BinaryOp::Divide if b == 0 => {
                return self.fail(
                    Code::DivisionByZero
                        .at(at, format!("{a} is divided by zero"))
                        .help("check the value after the `/`"),
                );
            }
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight if !(0..32).contains(&b) => {
                return self.fail(Code::Overflow.at(at, format!("cannot shift by {b}")).help("shift by 0 to 31 bits"));
            }
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide => a / b,
            BinaryOp::ShiftLeft => a << b,
            BinaryOp::ShiftRight => a >> b,
            BinaryOp::And => a & b,
            BinaryOp::Xor => a ^ b,
            BinaryOp::Or => a | b,
        };
        self.narrow(at, result)
    }

    pub(super) fn narrow(&mut self, at: Location, result: i64) -> Option<i32> {
        i32::try_from(result)
            .ok()
            .or_else(|| self.fail(Code::Overflow.at(at, "the result overflows").help(Problem::HugeNumber.help())))
    }
}

fn as_number(value: Value) -> Option<i32> {
    if let Value::Number(number) = value { Some(number) } else { None }
}
