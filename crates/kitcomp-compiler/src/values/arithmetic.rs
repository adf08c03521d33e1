//! Checked 32-bit arithmetic.

use kitcomp_syntax::{BinaryOp, Problem};

use crate::report::Report;
use crate::{Code, Location};

pub(super) fn apply(report: &mut Report, at: Location, op: BinaryOp, left: i32, right: i32) -> Option<i32> {
    let (a, b) = (i64::from(left), i64::from(right));
    let result = match op {
        BinaryOp::Divide if b == 0 => {
            let message = format!("{a} is divided by zero");
            return report.fail(Code::DivisionByZero.at(at, message).help("check the value after the `/`"));
        }
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight if !(0..32).contains(&b) => {
            return report.fail(Code::Overflow.at(at, format!("cannot shift by {b}")).help("shift by 0 to 31 bits"));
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
    narrow(report, at, result)
}

pub(super) fn narrow(report: &mut Report, at: Location, result: i64) -> Option<i32> {
    i32::try_from(result)
        .ok()
        .or_else(|| report.fail(Code::Overflow.at(at, "the result overflows").help(Problem::HugeNumber.help())))
}
