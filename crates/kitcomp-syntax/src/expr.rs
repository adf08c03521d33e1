use crate::Span;

/// A value in a source. Names and strings are read from the text, through their spans.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Number(i32),
    Name,
    /// `"abc"`, with any kind of quotes.
    String,
    /// `{4142}`
    Hex,
    /// `<file>`
    File,
    /// `!NAME!`
    StringName(Span),
    /// `MIN(a, b)`
    Call(Span, Vec<Expr>),
    /// `!STR(value, digits)!`
    StringCall(Span, Vec<Expr>),
    Group(Box<Expr>),
    Negate(Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// `x = 1` or `x += 1`: the target, then the value.
    Assign(Option<BinaryOp>, Box<[Expr; 2]>),
    /// `++x`, `x--` and the like.
    Step {
        name: Span,
        by: i32,
        yields_old: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    ShiftLeft,
    ShiftRight,
    And,
    Xor,
    Or,
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::And => "&",
            Self::Xor => "^",
            Self::Or => "|",
        }
    }
}

impl Expr {
    /// Whether this is a string and not a number. A string of one byte can also be used as a number.
    pub fn is_string(&self) -> bool {
        matches!(self.kind, ExprKind::String | ExprKind::Hex | ExprKind::StringName(_) | ExprKind::StringCall(..))
    }
}
