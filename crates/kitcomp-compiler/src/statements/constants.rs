//! `NAME = 1` and `!NAME! = "abc"`.

use kitcomp_syntax::{Head, Line};

use crate::Value;
use crate::parts::ConstantKind;
use crate::values::Evaluator;

pub(crate) fn set(values: &mut Evaluator, line: &Line) {
    let kind = if line.head == Head::StringConstant { ConstantKind::String } else { ConstantKind::Number };
    if values.well_formed(line).is_none() {
        values.set(line.head_span, kind, None);
    } else if kind == ConstantKind::String {
        let at = values.at(line.span);
        let bytes = values.bytes(&line.operands).filter(|bytes| values.report.charge(at, bytes.len()).is_some());
        values.set(line.head_span, kind, bytes.map(Value::Bytes));
    } else if let [assignment] = &line.operands[..] {
        values.number(assignment);
    }
}
