//! What each token of a line is. This needs little of a compilation, so it holds in faulty lines too.

use kitcomp_bitmap::{Builtin, EdipFont};
use kitcomp_compiler::{Compilation, SourceFile, Symbol, fold};
use kitcomp_syntax::{CodePage, Directive, Head, Line, MAX_LINE_TOKENS, Span, TokenKind, line_spans, tokenize};

use crate::workspace::Cursor;

/// The protocol's names for [`Role`], in its order.
pub(crate) const LEGEND: [&str; 11] = [
    "macro", "keyword", "type", "variable", "property", "function", "number", "string", "comment", "operator", "class",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Command,
    Keyword,
    Model,
    Constant,
    StringConstant,
    Function,
    Number,
    String,
    Comment,
    Operator,
    Template,
}

#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) span: Span,
    pub(crate) role: Role,
}

impl Word {
    /// The constant that it names.
    pub(crate) fn constant(self, text: &str) -> Option<Symbol> {
        match self.role {
            Role::Constant => Some(Symbol::Constant(fold(self.span.of(text)))),
            Role::StringConstant => Some(Symbol::StringConstant(fold(self.span.of(text)))),
            _ => None,
        }
    }
}

pub(crate) fn of_file(file: &SourceFile, project: &Compilation) -> impl Iterator<Item = Word> {
    line_spans(&file.text).flat_map(move |span| of_line(&file.text, span, project))
}

/// The fonts that a `Font:` line can name.
pub(crate) fn own_fonts() -> impl Iterator<Item = &'static str> {
    Builtin::ALL.into_iter().map(Builtin::name).chain(EdipFont::ALL.iter().map(|font| font.name()))
}

/// The operand that names one of our fonts or a code page, though it looks like constants.
fn own_name(text: &str, line: &Line, project: &Compilation) -> Option<Span> {
    let span = line.operands.last()?.span;
    let written = span.of(text);
    let is_own = match line.head {
        Head::Directive(Directive::Font) => {
            line.operands.len() > 1 && own_fonts().any(|font| font.eq_ignore_ascii_case(written))
        }
        Head::Directive(Directive::CodeTable) if CodePage::may_be_named(written) => {
            let constant = Symbol::Constant(fold(written.split([' ', '\t', '-']).next()?));
            !project.occurrences.iter().any(|occurrence| occurrence.defines && occurrence.symbol == constant)
        }
        _ => false,
    };
    is_own.then_some(span)
}

fn of_line(text: &str, span: Span, project: &Compilation) -> Vec<Word> {
    let family = project.model.family;
    let line = Line::parse(text, span, family);
    let (head, head_span, own_name) = (line.head, line.head_span, own_name(text, &line, project));
    let template_name = line.template_name(text);
    let mut words = Vec::from_iter((head == Head::Model).then_some(Word { span: head_span, role: Role::Model }));
    let tokens: Vec<_> = tokenize(text, span, family).take(MAX_LINE_TOKENS).collect();
    // Whether the last `!` opened a string constant or function, as opposed to closing one.
    let mut opens_string = false;
    for (index, token) in
        tokens.iter().enumerate().filter(|(_, token)| head != Head::Model || token.span.start() >= head_span.end())
    {
        if let Some(span) = own_name.filter(|name| name.range().contains(&token.span.start())) {
            words.extend((token.span.start() == span.start()).then_some(Word { span, role: Role::Keyword }));
            continue;
        }
        let (before, after) =
            (tokens[..index].last().map(|token| token.kind), tokens.get(index + 1).map(|token| token.kind));
        let role = match token.kind {
            TokenKind::Name if matches!(head, Head::Directive(_)) && index == 0 => Role::Keyword,
            TokenKind::Name if template_name == Some(token.span) => Role::Template,
            TokenKind::Name if after == Some(TokenKind::Open) => Role::Function,
            TokenKind::Name if before == Some(TokenKind::Bang) && opens_string => Role::StringConstant,
            TokenKind::Name => Role::Constant,
            TokenKind::Command => Role::Command,
            TokenKind::Number(_) => Role::Number,
            TokenKind::String | TokenKind::Hex | TokenKind::File => Role::String,
            TokenKind::Comment => Role::Comment,
            TokenKind::Operator(_) | TokenKind::OperatorAssign(_) | TokenKind::Step(_) | TokenKind::Assign => {
                Role::Operator
            }
            TokenKind::Bang => {
                // A `!` right after a name or a call's bracket closes; any other opens.
                opens_string = !(before == Some(TokenKind::Close) || (before == Some(TokenKind::Name) && opens_string));
                continue;
            }
            _ => continue,
        };
        words.push(Word { span: token.span, role });
    }
    words
}

/// The word at a cursor. Between two, the later one wins.
pub(crate) fn at(cursor: &Cursor) -> Option<Word> {
    let words = of_line(&cursor.file.text, cursor.line_span(), cursor.project);
    words.into_iter().rfind(|word| word.span.touches(cursor.offset) && word.role != Role::Operator)
}
