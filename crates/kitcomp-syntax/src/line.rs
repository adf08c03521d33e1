use kitcomp_device::Family;

use crate::limits::{MAX_BRACKET_DEPTH, MAX_LINE_TOKENS, MAX_OPERATORS};
use crate::{Directive, Expr, ExprKind, Problem, Span, SyntaxError, TemplateWord, Token, TokenKind, grammar, tokenize};

/// Few lines have more.
const USUAL_TOKENS: usize = 40;

/// The tree of one line. Every line has one: after an error, the head is still known.
///
/// Sources are parsed a line at a time, because a model line or an included file decides how the
/// lines after it split into command letters and values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub head: Head,
    /// The word that says what the line is: a command with its `#`, a directive's word, a constant's name.
    pub head_span: Span,
    /// Empty after an error.
    pub operands: Vec<Expr>,
    /// The whole statement, without the comment.
    pub span: Span,
    pub comment: Option<Span>,
    pub error: Option<SyntaxError>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// A blank line, or a comment alone.
    Empty,
    /// The operands are the title.
    Model,
    Command,
    Directive(Directive),
    /// The one operand is the whole assignment.
    Constant,
    /// `!NAME! = ...`
    StringConstant,
    /// `'äö' = ...`, a line of a code table.
    Codes,
    Unknown,
}

/// The lines of a text, without their ends, which may be CRLF, LF or CR.
pub fn line_spans(text: &str) -> impl Iterator<Item = Span> {
    let bytes = text.as_bytes();
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let rest = bytes.get(start..).filter(|rest| !rest.is_empty())?;
        let end = start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        next = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(Span::new(start, end))
    })
}

/// [`Line::parse`] under its former name.
#[doc(hidden)]
pub struct Parser(Family, Option<Line>);

impl Parser {
    pub fn new(family: Family) -> Self {
        Self(family, None)
    }

    pub fn parse(&mut self, text: &str, span: Span) -> &Line {
        self.1.insert(Line::parse(text, span, self.0))
    }
}

impl Line {
    /// Parses the line at `span`, which is one of [`line_spans`].
    pub fn parse(text: &str, span: Span, family: Family) -> Self {
        let mut tokens = Vec::with_capacity(USUAL_TOKENS);
        tokens.extend(tokenize(text, span, family).take(MAX_LINE_TOKENS + 1));
        let comment = tokens.pop_if(|token| token.kind == TokenKind::Comment).map(|token| token.span);
        let span = cover(&tokens).unwrap_or(Span::new(span.start(), span.start()));
        let (head, head_span, rest) = split_head(text, &tokens);
        let operands = match head {
            Head::Unknown => Err(unknown_statement(&tokens[0])),
            _ if tokens.len() > MAX_LINE_TOKENS => Err(SyntaxError { problem: Problem::TooLong, span }),
            Head::StringConstant | Head::Codes if rest.is_empty() => {
                Err(SyntaxError { problem: Problem::MissingValue, span: tokens[tokens.len() - 1].span })
            }
            _ if rest.is_empty() => Ok(Vec::new()),
            _ => parse_operands(text, head, rest),
        };
        let error = operands.as_ref().err().copied();
        Self { head, head_span, operands: operands.unwrap_or_default(), span, comment, error }
    }

    /// Whether this is a `Template:` or a `Use:` line.
    pub fn template_word(&self, text: &str) -> Option<TemplateWord> {
        (self.head == Head::Directive(Directive::Unsupported)).then(|| TemplateWord::find(self.head_span.of(text)))?
    }

    /// The template's name in a `Template:` or `Use:` line. It is known after a syntax error too.
    pub fn template_name(&self, text: &str) -> Option<Span> {
        self.template_word(text)?;
        let mut tokens = tokenize(text, Span::new(self.head_span.end(), self.span.end()), Family::Kit);
        let first = tokens.find(|token| token.kind != TokenKind::Colon)?;
        (first.kind == TokenKind::Name).then_some(first.span)
    }

    /// Whether this line starts a macro or a template, and so ends the one before it.
    pub fn is_heading(&self, text: &str) -> bool {
        matches!(self.head, Head::Directive(directive) if directive.macro_kind().is_some())
            || self.template_word(text) == Some(TemplateWord::Template)
    }

    /// Whether this is a command, a `Bytes:` line or a `Use:` line, which add to a macro.
    pub fn adds_to_macro(&self, text: &str) -> bool {
        matches!(self.head, Head::Command | Head::Directive(Directive::Bytes))
            || self.template_word(text) == Some(TemplateWord::Use)
    }

    /// The name, if any, that follows a command's letters with no space between.
    pub fn glued_name(&self, text: &str) -> Option<Span> {
        let after = Span::new(self.head_span.end(), self.span.end());
        let next = tokenize(text, after, Family::Kit).next()?;
        (next.kind == TokenKind::Name && next.span.start() == after.start()).then_some(next.span)
    }
}

fn parse_operands(text: &str, head: Head, tokens: &[Token]) -> Result<Vec<Expr>, SyntaxError> {
    check_tokens(tokens)?;
    check_commas(text, head, grammar::operands(tokens)?)
}

fn cover(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

fn split_head<'a>(text: &str, tokens: &'a [Token]) -> (Head, Span, &'a [Token]) {
    use TokenKind::{Assign, Bang, Colon, Command, Name, OperatorAssign, Step, String};
    let kinds: [_; 4] = std::array::from_fn(|index| tokens.get(index).map(|token| token.kind));
    let (head, naming_token, head_len) = match kinds {
        [None, ..] => return (Head::Empty, Span::default(), tokens),
        [Some(Command), ..] => (Head::Command, 0, 1),
        [Some(Name), Some(Assign | OperatorAssign(_) | Step(_)), ..] => (Head::Constant, 0, 0),
        [Some(Step(_)), Some(Name), ..] => (Head::Constant, 1, 0),
        [Some(Bang), Some(Name), Some(Bang), Some(Assign)] => (Head::StringConstant, 1, 4),
        [Some(String), Some(Assign), ..] => (Head::Codes, 0, 2),
        [Some(Name), second, ..] => match find_directive(tokens[0].span.of(text)) {
            Some(directive) => {
                let rest = &tokens[1 + usize::from(second == Some(Colon))..];
                // The eDIP's datasheet writes `TouchMacro 1:`.
                let ends_in_colon =
                    directive.macro_kind().is_some() && rest.last().is_some_and(|last| last.kind == Colon);
                return (Head::Directive(directive), tokens[0].span, &rest[..rest.len() - usize::from(ends_in_colon)]);
            }
            None if starts_model(tokens[0].span.of(text)) => return split_model(tokens),
            None => (Head::Unknown, 0, 1),
        },
        _ => (Head::Unknown, 0, 1),
    };
    (head, tokens[naming_token].span, &tokens[head_len..])
}

fn find_directive(word: &str) -> Option<Directive> {
    TemplateWord::find(word).map(|_| Directive::Unsupported).or_else(|| Directive::find(word))
}

/// Whether a word starts the name of one of the vendor's displays, even one that kitcomp does not support.
fn starts_model(word: &str) -> bool {
    let word = word.to_ascii_uppercase();
    let name = word.strip_prefix("EA").map_or(&word[..], |rest| rest.trim_start_matches('_'));
    let numbered =
        |series| name.strip_prefix(series).is_some_and(|rest: &str| rest.starts_with(|c: char| c.is_ascii_digit()));
    name.is_empty()
        || name.starts_with("EDIP")
        || name.starts_with("UNITFT")
        || ["KIT", "GE", "IC"].into_iter().any(numbered)
}

/// A name such as `EA KIT240-7LWTP` does not split into valid tokens, so all before the title is taken as the name.
fn split_model(tokens: &[Token]) -> (Head, Span, &[Token]) {
    use TokenKind::{Bang, Colon, Comma, Invalid, String};
    let ends_name = |token: &Token| matches!(token.kind, String | Bang | Colon | Comma | Invalid(Problem::OpenString));
    let (name, title) = tokens.split_at(tokens.iter().position(ends_name).unwrap_or(tokens.len()));
    let separator = title.first().is_some_and(|token| matches!(token.kind, Colon | Comma));
    (Head::Model, cover(name).unwrap_or_default(), &title[usize::from(separator)..])
}

fn unknown_statement(first: &Token) -> SyntaxError {
    let problem = if let TokenKind::Invalid(Problem::StrayCharacter) = first.kind {
        Problem::StrayCharacter
    } else {
        Problem::UnknownStatement
    };
    SyntaxError { problem, span: first.span }
}

/// Finds what the grammar must not be given: invalid tokens, and what would make it recurse deeply.
fn check_tokens(tokens: &[Token]) -> Result<(), SyntaxError> {
    let (mut depth, mut operators) = (0usize, 0);
    for &Token { kind, span } in tokens {
        match kind {
            TokenKind::Invalid(problem) => return Err(SyntaxError { problem, span }),
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            TokenKind::Comma if depth == 0 => operators = 0,
            TokenKind::Operator(_) | TokenKind::OperatorAssign(_) | TokenKind::Assign => operators += 1,
            _ => {}
        }
        if depth > MAX_BRACKET_DEPTH {
            return Err(SyntaxError { problem: Problem::TooDeep, span });
        }
        if operators > MAX_OPERATORS {
            return Err(SyntaxError { problem: Problem::TooManyOperators, span });
        }
    }
    Ok(())
}

/// A comma may be missing beside a string, and before a file or the name of a built-in font.
fn check_commas(text: &str, head: Head, operands: Vec<Expr>) -> Result<Vec<Expr>, SyntaxError> {
    for (index, pair) in operands.windows(2).enumerate() {
        let (before, after) = (&pair[0], &pair[1]);
        let is_font =
            head == Head::Directive(Directive::Font) && after.kind == ExprKind::Name && index + 2 == operands.len();
        let optional = before.is_string() || after.is_string() || after.kind == ExprKind::File || is_font;
        if head == Head::Constant {
            return Err(SyntaxError { problem: Problem::Unexpected, span: after.span });
        }
        if !optional && !has_comma(text, before, after) {
            return Err(SyntaxError { problem: Problem::MissingComma, span: after.span });
        }
    }
    Ok(operands)
}

pub(crate) fn has_comma(text: &str, before: &Expr, after: &Expr) -> bool {
    text.as_bytes()[before.span.end()..after.span.start()].iter().find(|byte| byte.is_ascii_graphic()) == Some(&b',')
}
