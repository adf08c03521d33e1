//! The values after a line's head, and the expressions among them.

use std::cell::LazyCell;

use chumsky::pratt::{infix, left, prefix, right};
use chumsky::prelude::*;

use crate::BinaryOp::{Add, And, Divide, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor};
use crate::{BinaryOp, Expr, ExprKind, Problem, Span, SyntaxError, Token, TokenKind};

/// An error is only the index of the token at which parsing failed; [`explain`] words it.
type Extra = extra::Err<Cheap>;

/// Parses values, with a comma or nothing between them.
pub(crate) fn operands(tokens: &[Token]) -> Result<Vec<Expr>, SyntaxError> {
    let parser = LazyCell::new(|| expression().repeated().at_least(1).collect::<Vec<_>>());
    let mut all = Vec::with_capacity(tokens.len().div_ceil(2));
    let mut start = 0;
    for run in between_commas(tokens) {
        if let Some(value) = shortcut(run, &mut SpareBoxes::default()) {
            all.push(value);
        } else {
            let failure =
                |errors: Vec<Cheap>| explain(tokens, start + errors.first().map_or(0, |error| error.span().start));
            all.extend(parser.parse(run).into_result().map_err(failure)?);
        }
        start += run.len() + 1;
    }
    Ok(all)
}

/// Adds the values if each is a [`shortcut`] with a comma after it, as on most lines. Those need no other check.
pub(crate) fn simple_operands(tokens: &[Token], all: &mut Vec<Expr>, spare: &mut SpareBoxes) -> Option<()> {
    for run in tokens.split(|token| matches!(token.kind, TokenKind::Comma)) {
        all.push(shortcut(run, spare)?);
    }
    Some(())
}

/// The boxes of one line's sums, kept for the next line's. Allocating them anew is a tenth of a build.
#[derive(Default)]
#[allow(clippy::vec_box)]
pub(crate) struct SpareBoxes(Vec<Box<[Expr; 2]>>);

impl SpareBoxes {
    /// More than a command has parameters. The grammar makes boxes too, and never takes any.
    const MOST: usize = 16;

    /// Empties `values`.
    pub(crate) fn take_from(&mut self, values: &mut Vec<Expr>) {
        while let Some(value) = values.pop() {
            if let ExprKind::Binary(_, sides) = value.kind
                && self.0.len() < Self::MOST
            {
                self.0.push(sides);
            }
        }
    }

    #[inline]
    fn fill(&mut self, sides: [Expr; 2]) -> Box<[Expr; 2]> {
        let Some(mut spare) = self.0.pop() else { return Box::new(sides) };
        *spare = sides;
        spare
    }
}

/// Splits at the commas that stand in no bracket.
fn between_commas(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut depth = 0;
    tokens.split(move |token| {
        depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
        depth == 0 && token.kind == TokenKind::Comma
    })
}

/// Most values are `a`, `a + b` or `a = b`. Taking those through the grammar would double the time of a build.
#[inline(always)]
fn shortcut(run: &[Token], spare: &mut SpareBoxes) -> Option<Expr> {
    match *run {
        [token] => atom(token),
        [a, Token { kind: TokenKind::Operator(op), .. }, b] => {
            Some(Expr { kind: ExprKind::Binary(op, spare.fill([atom(a)?, atom(b)?])), span: a.span.to(b.span) })
        }
        [a, Token { kind: TokenKind::Assign, .. }, b] => {
            Some(join(atom(a)?, atom(b)?, |sides| ExprKind::Assign(None, sides)))
        }
        _ => None,
    }
}

fn join(left: Expr, right: Expr, kind: impl FnOnce(Box<[Expr; 2]>) -> ExprKind) -> Expr {
    Expr { span: left.span.to(right.span), kind: kind(Box::new([left, right])) }
}

/// The value that a token is by itself.
fn atom(Token { kind, span }: Token) -> Option<Expr> {
    let kind = match kind {
        TokenKind::Number(value) => ExprKind::Number(value),
        TokenKind::Name => ExprKind::Name,
        TokenKind::String => ExprKind::String,
        TokenKind::Hex => ExprKind::Hex,
        TokenKind::File => ExprKind::File,
        _ => return None,
    };
    Some(Expr { kind, span })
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

        let literal =
            chumsky::primitive::select(|token: Token, _| atom(token).filter(|_| token.kind != TokenKind::Name));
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
            infix(left(level), op, |a, op, b, _| join(a, b, |sides| ExprKind::Binary(op, sides)))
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
            infix(right(1), assign, |target, op, value, _| join(target, value, |sides| ExprKind::Assign(op, sides))),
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
