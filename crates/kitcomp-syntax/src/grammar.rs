//! The values after a line's head, and the expressions among them.

use chumsky::pratt::{infix, left, prefix, right};
use chumsky::prelude::*;

use crate::BinaryOp::{Add, And, Divide, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor};
use crate::{BinaryOp, Expr, ExprKind, Problem, Span, SyntaxError, Token, TokenKind};

/// An error is only the index of the token at which parsing failed; [`explain`] words it.
type Extra = extra::Err<Cheap>;

/// Parses values, with a comma or nothing between them.
pub(crate) fn operands(tokens: &[Token]) -> Result<Vec<Expr>, SyntaxError> {
    let expr = expression();
    let later = kind(TokenKind::Comma).or_not().ignore_then(expr.clone());
    let first = expr.map(|first| {
        let mut all = Vec::with_capacity(tokens.len().div_ceil(2));
        all.push(first);
        all
    });
    let list = first.foldl(later.repeated(), |mut all, next| {
        all.push(next);
        all
    });
    list.parse(tokens)
        .into_result()
        .map_err(|errors| explain(tokens, errors.first().map_or(0, |error| error.span().start)))
}

fn kind<'a>(wanted: TokenKind) -> impl Parser<'a, &'a [Token], Span, Extra> + Copy {
    select! { Token { kind, span } if kind == wanted => span }
}

fn expression<'a>() -> impl Parser<'a, &'a [Token], Expr, Extra> + Clone {
    recursive(|expr| {
        let node = |kind, span| Expr { kind, span };
        let (name, bang) = (kind(TokenKind::Name), kind(TokenKind::Bang));
        let (open, close) = (kind(TokenKind::Open), kind(TokenKind::Close));
        let step = select! { Token { kind: TokenKind::Step(by), span } => (by, span) };
        let arguments =
            open.ignore_then(expr.clone().separated_by(kind(TokenKind::Comma)).collect::<Vec<_>>()).then(close);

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
            .then(expr)
            .then(close)
            .map(move |((start, inner), end)| node(ExprKind::Group(Box::new(inner)), start.to(end)));

        let binary = |level: u16, ops: &'static [BinaryOp]| {
            let op = select! { Token { kind: TokenKind::Operator(op), .. } if ops.contains(&op) => op };
            infix(left(level), op, move |a: Expr, op, b: Expr, _| {
                let span = a.span.to(b.span);
                node(ExprKind::Binary(op, Box::new([a, b])), span)
            })
        };
        let assign = select! {
            Token { kind: TokenKind::Assign, .. } => None,
            Token { kind: TokenKind::OperatorAssign(op), .. } => Some(op),
        };
        choice((literal, named, group, string, stepped)).pratt((
            prefix(8, kind(TokenKind::Operator(Subtract)), move |sign: Span, value: Expr, _| {
                let span = sign.to(value.span);
                node(ExprKind::Negate(Box::new(value)), span)
            }),
            binary(7, &[Multiply, Divide]),
            binary(6, &[Add, Subtract]),
            binary(5, &[ShiftLeft, ShiftRight]),
            binary(4, &[And]),
            binary(3, &[Xor]),
            binary(2, &[Or]),
            infix(right(1), assign, move |target: Expr, op, value: Expr, _| {
                let span = target.span.to(value.span);
                node(ExprKind::Assign(op, Box::new([target, value])), span)
            }),
        ))
    })
}

fn explain(tokens: &[Token], failed_at: usize) -> SyntaxError {
    let wants_value = |token: &Token| {
        use TokenKind::{Assign, Comma, Open, Operator, OperatorAssign};
        matches!(token.kind, Operator(_) | OperatorAssign(_) | Assign | Comma | Open)
    };
    let (read, rest) = tokens.split_at(failed_at.min(tokens.len()));
    let mut unclosed = Vec::new();
    for token in read {
        match token.kind {
            TokenKind::Open => unclosed.push(token.span),
            TokenKind::Close => drop(unclosed.pop()),
            _ => {}
        }
    }
    let (problem, span) = match (read.last(), rest.first(), unclosed.last()) {
        (_, Some(found), _) if found.kind == TokenKind::Command => (Problem::SecondCommand, found.span),
        (Some(last), found, _) if wants_value(last) => (Problem::MissingValue, found.unwrap_or(last).span),
        (_, None, Some(&bracket)) => (Problem::OpenBracket, bracket),
        (last, found, _) => (Problem::Unexpected, found.or(last).map(|token| token.span).unwrap_or_default()),
    };
    SyntaxError { problem, span }
}
