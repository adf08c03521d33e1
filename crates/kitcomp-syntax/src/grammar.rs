//! The values after a line's head, and the expressions among them.

use chumsky::error::{LabelError, RichPattern};
use chumsky::prelude::*;

use crate::BinaryOp::{Add, And, Divide, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor};
use crate::{BinaryOp, Expr, ExprKind, Problem, Span, SyntaxError, Token, TokenKind};

type Tokens<'a> = &'a [Token];

// What an error can say was expected.
const VALUE: &str = "a value";
const OPERATOR: &str = "an operator";
const BRACKETS: &str = "brackets";

/// The kinds of chumsky's errors that the grammar can give.
trait GrammarError<'a>: chumsky::error::Error<'a, Tokens<'a>> + LabelError<'a, Tokens<'a>, &'static str> + 'a {}
impl GrammarError<'_> for EmptyErr {}
impl<'a> GrammarError<'a> for Rich<'a, Token> {}

/// Parses values, with a comma or nothing between them.
pub(crate) fn operands(tokens: &[Token]) -> Result<Vec<Expr>, SyntaxError> {
    // Collecting what was expected is slow, so only a faulty line is parsed with errors that do.
    let parsed = values::<EmptyErr>().parse(tokens).into_result();
    parsed.or_else(|_| values().parse(tokens).into_result().map_err(|errors| syntax_error(tokens, &errors[0])))
}

/// The error's spans count tokens, not bytes.
fn syntax_error(tokens: &[Token], error: &Rich<Token>) -> SyntaxError {
    let expects =
        |label: &str| error.expected().any(|pattern| matches!(pattern, RichPattern::Label(known) if known == label));
    let open_bracket = error.contexts().next().map(|(_, brackets)| tokens[brackets.start]);
    let last = tokens[tokens.len() - 1];
    let (problem, culprit) = match (error.found().copied(), open_bracket) {
        (Some(found), _) if found.kind == TokenKind::Command => (Problem::SecondCommand, found),
        (Some(found), _) if found == tokens[0] => (Problem::Unexpected, found),
        (found, _) if expects(VALUE) && !expects(OPERATOR) => (Problem::MissingValue, found.unwrap_or(last)),
        (None, Some(bracket)) => (Problem::OpenBracket, bracket),
        (found, _) => (Problem::Unexpected, found.unwrap_or(last)),
    };
    SyntaxError { problem, span: culprit.span }
}

fn values<'a, E: GrammarError<'a>>() -> impl Parser<'a, Tokens<'a>, Vec<Expr>, extra::Err<E>> {
    expression().separated_by(kind(TokenKind::Comma).or_not()).at_least(1).collect()
}

fn join(left: Expr, right: Expr, kind: impl FnOnce(Box<[Expr; 2]>) -> ExprKind) -> Expr {
    Expr { span: left.span.to(right.span), kind: kind(Box::new([left, right])) }
}

/// As in C, an operator with a higher number binds more tightly.
fn precedence(op: BinaryOp) -> u8 {
    match op {
        Multiply | Divide => 6,
        Add | Subtract => 5,
        ShiftLeft | ShiftRight => 4,
        And => 3,
        Xor => 2,
        Or => 1,
    }
}

/// Goes on from `left` with an operator and a value. In `a + b * c`, the `*` takes only the `b` of `a + b`.
fn append(left: Expr, (op, right): (BinaryOp, Expr)) -> Expr {
    match left.kind {
        ExprKind::Binary(earlier, sides) if precedence(earlier) < precedence(op) => {
            let [a, b] = *sides;
            join(a, append(b, (op, right)), |sides| ExprKind::Binary(earlier, sides))
        }
        _ => join(left, right, |sides| ExprKind::Binary(op, sides)),
    }
}

fn kind<'a, E: GrammarError<'a>>(wanted: TokenKind) -> impl Parser<'a, Tokens<'a>, Span, extra::Err<E>> + Copy {
    select! { Token { kind, span } if kind == wanted => span }
}

fn expression<'a, E: GrammarError<'a>>() -> impl Parser<'a, Tokens<'a>, Expr, extra::Err<E>> {
    recursive(|expr| {
        let node = |kind, span| Expr { kind, span };
        let (name, bang) = (kind(TokenKind::Name), kind(TokenKind::Bang));
        let (open, close) = (kind(TokenKind::Open), kind(TokenKind::Close));
        let step = select! { Token { kind: TokenKind::Step(by), span } => (by, span) };
        let list = expr.clone().separated_by(kind(TokenKind::Comma)).collect::<Vec<_>>();
        let arguments = open.ignore_then(list).then(close).labelled(BRACKETS).as_context();

        let literal = select! {
            Token { kind: TokenKind::Number(value), span } => node(ExprKind::Number(value), span),
            Token { kind: TokenKind::String, span } => node(ExprKind::String, span),
            Token { kind: TokenKind::Hex, span } => node(ExprKind::Hex, span),
            Token { kind: TokenKind::File, span } => node(ExprKind::File, span),
        };
        let named = name
            .then(step.or_not())
            .then(arguments.clone().or_not())
            .filter(|((_, step), call)| step.is_none() || call.is_none());
        let named = named.map(move |((name, step), call)| match (step, call) {
            (Some((by, end)), _) => node(ExprKind::Step { name, by, yields_old: true }, name.to(end)),
            (_, Some((arguments, end))) => node(ExprKind::Call(name, arguments), name.to(end)),
            _ => node(ExprKind::Name, name),
        });
        let stepped = step
            .then(name)
            .map(move |((by, start), name)| node(ExprKind::Step { name, by, yields_old: false }, start.to(name)));
        let string =
            bang.then(name).then(arguments.or_not()).then(bang).map(move |(((start, name), call), end)| match call {
                Some((arguments, _)) => node(ExprKind::StringCall(name, arguments), start.to(end)),
                None => node(ExprKind::StringName(name), start.to(end)),
            });
        let group = open
            .then(expr.clone())
            .then(close)
            .labelled(BRACKETS)
            .as_context()
            .map(move |((start, inner), end)| node(ExprKind::Group(Box::new(inner)), start.to(end)));

        let value = choice((literal, named, group, string, stepped)).labelled(VALUE);
        let signed = kind(TokenKind::Operator(Subtract)).repeated().foldr(value, move |sign, value| {
            let span = sign.to(value.span);
            node(ExprKind::Negate(Box::new(value)), span)
        });
        let operator = select! { Token { kind: TokenKind::Operator(op), .. } => op }.labelled(OPERATOR);
        let calculation = signed.clone().foldl(operator.then(signed).repeated(), append);
        let assign = select! {
            Token { kind: TokenKind::Assign, .. } => None,
            Token { kind: TokenKind::OperatorAssign(op), .. } => Some(op),
        };
        calculation.then(assign.then(expr).or_not()).map(|(target, assignment)| match assignment {
            Some((op, value)) => join(target, value, |sides| ExprKind::Assign(op, sides)),
            None => target,
        })
    })
}
