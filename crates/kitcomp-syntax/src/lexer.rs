use kitcomp_device::Family;
use logos::{Lexer, Logos};

use crate::{BinaryOp, Problem, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = Problem, extras = Option<Family>)]
#[logos(skip r"[ \t\x0B\x0C\u{A0}\u{2000}-\u{200B}\u{202F}\u{FEFF}]+")]
// A letter is a Latin one. In a name, its accent may also follow it as a character of its own.
#[logos(subpattern letter = r"[A-Za-zÀ-ÖØ-öø-ÿ]")]
pub enum TokenKind {
    /// `#` and the command's letters.
    #[token("#", command_letters)]
    Command,
    #[regex(r"(?&letter)((?&letter)|[0-9_\u{300}-\u{36F}])*")]
    Name,
    #[regex(r"[0-9$%][0-9A-Za-z_.]*", number)]
    Number(i32),
    #[regex(r#"["'´`“”„‘’‚]"#, string)]
    String,
    #[token("{", hex)]
    Hex,
    #[token("<", |lexer| until(lexer, &['>'], Problem::OpenFileName))]
    File,
    #[token(";", |lexer| lexer.bump(lexer.remainder().len()))]
    Comment,

    #[token("+", |_| BinaryOp::Add)]
    #[token("-", |_| BinaryOp::Subtract)]
    #[token("*", |_| BinaryOp::Multiply)]
    #[token("/", |_| BinaryOp::Divide)]
    #[token("<<", |_| BinaryOp::ShiftLeft)]
    #[token(">>", |_| BinaryOp::ShiftRight)]
    #[token("&", |_| BinaryOp::And)]
    #[token("^", |_| BinaryOp::Xor)]
    #[token("|", |_| BinaryOp::Or)]
    Operator(BinaryOp),
    #[token("+=", |_| BinaryOp::Add)]
    #[token("-=", |_| BinaryOp::Subtract)]
    #[token("*=", |_| BinaryOp::Multiply)]
    #[token("/=", |_| BinaryOp::Divide)]
    #[token("<<=", |_| BinaryOp::ShiftLeft)]
    #[token(">>=", |_| BinaryOp::ShiftRight)]
    #[token("&=", |_| BinaryOp::And)]
    #[token("^=", |_| BinaryOp::Xor)]
    #[token("|=", |_| BinaryOp::Or)]
    OperatorAssign(BinaryOp),
    #[token("++", |_| 1)]
    #[token("--", |_| -1)]
    Step(i32),
    #[token("=")]
    Assign,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("!")]
    Bang,
    #[token("(")]
    Open,
    #[token(")")]
    Close,

    Invalid(Problem),
}

/// The tokens of the line at `line`. The family decides where a command's letters end.
pub fn tokenize(text: &str, line: Span, family: Family) -> impl Iterator<Item = Token> {
    let tokens = TokenKind::lexer_with_extras(line.of(text), Some(family)).spanned();
    tokens.map(move |(kind, range)| Token {
        kind: kind.unwrap_or_else(TokenKind::Invalid),
        span: Span::new(line.start() + range.start, line.start() + range.end),
    })
}

/// No space need follow a command, so this takes the longest one that matches. If none does, it takes all letters.
fn command_letters(lexer: &mut Lexer<TokenKind>) {
    let rest = lexer.remainder().as_bytes();
    let start: [u8; 3] = std::array::from_fn(|index| rest.get(index).map_or(0, u8::to_ascii_uppercase));
    lexer.bump(match (lexer.extras.and_then(|family| family.longest_command(&start)), start[0]) {
        (Some(spec), _) => spec.letters.len(),
        (None, b'!' | b'?' | b'@') => 1,
        (None, _) => rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count(),
    });
}

/// A leading zero does not mean octal.
fn number(lexer: &Lexer<TokenKind>) -> Result<i32, Problem> {
    let text = lexer.slice();
    let (digits, radix) = match text.as_bytes() {
        [b'$', ..] => (&text[1..], 16),
        [b'%', ..] => (&text[1..], 2),
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        _ => (text, 10),
    };
    i32::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => Problem::HugeNumber,
        _ => Problem::BadNumber,
    })
}

/// Word processors guess which way a quote should curl, so either way closes a string.
fn string(lexer: &mut Lexer<TokenKind>) -> Result<(), Problem> {
    let closers: &[char] = match lexer.slice() {
        "\"" => &['"'],
        "'" => &['\''],
        "´" | "`" => &['´', '`'],
        "“" | "”" | "„" => &['“', '”'],
        _ => &['‘', '’'],
    };
    until(lexer, closers, Problem::OpenString)
}

fn hex(lexer: &mut Lexer<TokenKind>) -> Result<(), Problem> {
    until(lexer, &['}'], Problem::BadHex)?;
    let inside = lexer.slice().trim_start_matches('{').trim_end_matches('}');
    let is_bytes = |run: &str| run.len().is_multiple_of(2) && run.bytes().all(|digit| digit.is_ascii_hexdigit());
    (!lexer.slice().starts_with("{{") && inside.split_whitespace().all(is_bytes)).then_some(()).ok_or(Problem::BadHex)
}

/// Extends the token over the first of `closers`, or else over the rest of the line.
fn until(lexer: &mut Lexer<TokenKind>, closers: &[char], unclosed: Problem) -> Result<(), Problem> {
    let rest = lexer.remainder();
    let end = rest.match_indices(closers).next().map(|(at, closer)| at + closer.len());
    lexer.bump(end.unwrap_or(rest.len()));
    end.map(drop).ok_or(unclosed)
}
