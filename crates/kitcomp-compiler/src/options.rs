use std::str::FromStr;

use kitcomp_device::{Family, Model};
use kitcomp_syntax::{Encoding, Expr, Head, Line, Span};

use crate::Code;

/// The caller's choices. They override what the source says.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub model: Option<&'static Model>,
    pub encoding: Option<Encoding>,
    pub eeprom_size: Option<usize>,
    pub defines: Vec<Define>,
    /// Warnings that are not to be reported.
    pub allowed: Vec<Code>,
    /// Record every name and what it means, as an editor needs.
    pub record_occurrences: bool,
}

/// `NAME=VALUE`, checked and kept as the source line that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Define(pub(crate) String);

impl FromStr for Define {
    type Err = String;

    fn from_str(definition: &str) -> Result<Self, Self::Err> {
        let parse = |text: &str| Line::parse(text, Span::new(0, text.len()), Family::Kit);
        let shape = "write NAME=VALUE, such as SPEED=5, or '!NAME!=\"text\"' for a string";
        let (name, value) = definition.split_once('=').filter(|_| !definition.contains(['\r', '\n'])).ok_or(shape)?;
        let text = format!("{name} = {value}");
        let line = parse(&text);
        match (line.head, line.error) {
            (Head::Constant | Head::StringConstant, Some(error)) => {
                Err(format!("{}; {}", error.problem, error.problem.help()))
            }
            (Head::Constant, None) if line.operands.first().is_some_and(is_plain_assignment) => Ok(Self(text)),
            (Head::StringConstant, None) => Ok(Self(text)),
            _ => Err(shape.to_owned()),
        }
    }
}

fn is_plain_assignment(expr: &Expr) -> bool {
    matches!(&expr.kind, kitcomp_syntax::ExprKind::Assign(None, sides) if sides[0].kind == kitcomp_syntax::ExprKind::Name)
}
