//! The formatter. Only blanks, colons and the case of command letters change.

use kitcomp_device::Family;

use crate::line::has_comma;
use crate::{
    BinaryOp, CodePage, Directive, Encoding, Expr, ExprKind, Head, Line, SourceText, Span, SyntaxError, line_spans,
};

const INDENT: &str = "  ";
/// Comments are aligned after statements up to this width. A longer one does not push the others' comments right.
const ALIGNED_WIDTH: usize = 48;

/// A formatted line, before its indentation and its comment's column are decided.
struct FormattedLine<'a> {
    head: Head,
    is_heading: bool,
    is_command: bool,
    code: String,
    comment: &'a str,
    indented: bool,
    ending: &'a str,
}

/// Formats a text, or gives its first syntax error.
///
/// `family` is that of the source's model, if known; an included file may serve any.
pub fn format(text: &str, family: Option<Family>) -> Result<String, SyntaxError> {
    let mut rows: Vec<FormattedLine> = Vec::new();
    for span in line_spans(text) {
        let row = FormattedLine::new(text, span, &parse(text, span, family)?);
        if !row.is_blank() || rows.last().is_some_and(|last| !last.is_blank()) {
            rows.push(row);
        }
    }
    rows.pop_if(|last| last.is_blank());
    indent(&mut rows);

    let usual_ending = rows.iter().map(|row| row.ending).find(|ending| !ending.is_empty()).unwrap_or("\n");
    let mut tidy = String::new();
    for block in rows.chunk_by(|a, b| !a.code.is_empty() && !b.code.is_empty()) {
        let widths = block.iter().filter(|row| !row.comment.is_empty()).map(FormattedLine::width);
        let column = widths.filter(|&width| width <= ALIGNED_WIDTH).max().unwrap_or(0);
        for row in block {
            let gap =
                if row.code.is_empty() || row.comment.is_empty() { 0 } else { 2 + column.saturating_sub(row.width()) };
            let indent = if row.indented { INDENT } else { "" };
            // An LF straight after a CR would read as one CRLF, and the blank line would be lost.
            let merges = row.is_blank() && row.ending == "\n" && tidy.ends_with('\r');
            let ending = if row.ending.is_empty() {
                usual_ending
            } else if merges {
                "\r"
            } else {
                row.ending
            };
            tidy.extend([indent, &row.code, &" ".repeat(gap), row.comment, ending]);
        }
    }
    Ok(tidy)
}

/// Formats a file's bytes and keeps their encoding.
///
/// `Ok(None)` means that the tidy file would not be read back as the same text. That happens with
/// bytes that are invalid in the encoding, or if the blanks removed were all that told it apart.
pub fn format_file(
    file: &[u8],
    source: &SourceText,
    family: Option<Family>,
    forced: Option<Encoding>,
) -> Result<Option<Vec<u8>>, SyntaxError> {
    let text = format(&source.text, family)?;
    let tidy = source.encode(&text);
    let faithful =
        source.encode(&source.text) == file && SourceText::decode(&tidy, forced).is_ok_and(|again| again.text == text);
    Ok(faithful.then_some(tidy))
}

/// Without a family, `#BA1` may be `#B A1` or `#BA 1`. The shortest command is safe for every family, because the
/// formatter never puts a space between a command and a name that touches it.
fn parse(text: &str, span: Span, family: Option<Family>) -> Result<Line, SyntaxError> {
    let families = Family::ALL.into_iter().filter(|&candidate| family.is_none_or(|known| known == candidate));
    let readings = families.map(|family| Line::parse(text, span, family));
    let line =
        readings.min_by_key(|line| (line.error.is_some(), line.head_span)).expect("there is at least one family");
    line.error.map_or(Ok(line), Err)
}

/// Commands are indented, and so are the constants and comments that belong with them.
fn indent(rows: &mut [FormattedLine]) {
    let mut before_command = vec![false; rows.len() + 1];
    for (index, row) in rows.iter().enumerate().rev() {
        before_command[index] = row.is_command || (row.follows_neighbours() && before_command[index + 1]);
    }
    let (mut in_macro, mut previous_indented) = (false, false);
    for (row, before_command) in rows.iter_mut().zip(before_command).filter(|(row, _)| !row.is_blank()) {
        in_macro |= row.is_command || row.is_heading;
        let trails_commands = row.follows_neighbours() && row.indented && previous_indented;
        row.indented = in_macro && (before_command || trails_commands);
        previous_indented = row.indented;
    }
}

impl<'a> FormattedLine<'a> {
    fn new(text: &'a str, span: Span, line: &Line) -> Self {
        let ending = ["\r\n", "\n", "\r"].into_iter().find(|ending| text[span.end()..].starts_with(ending));
        Self {
            head: line.head,
            is_heading: line.is_heading(text),
            is_command: line.adds_to_macro(text),
            code: statement(text, line),
            comment: line.comment.map_or("", |comment| comment.of(text).trim_end_matches([' ', '\t'])),
            indented: span.of(text).starts_with(char::is_whitespace),
            ending: ending.unwrap_or(""),
        }
    }

    fn is_blank(&self) -> bool {
        self.code.is_empty() && self.comment.is_empty()
    }

    fn follows_neighbours(&self) -> bool {
        matches!(self.head, Head::Empty | Head::Constant | Head::StringConstant)
    }

    fn width(&self) -> usize {
        usize::from(self.indented) * INDENT.len() + self.code.chars().count()
    }
}

fn statement(text: &str, line: &Line) -> String {
    let word = line.head_span.of(text);
    let mut code = match line.head {
        Head::Empty | Head::Constant | Head::Unknown => String::new(),
        Head::Model => word.split_whitespace().collect::<Vec<_>>().join(" "),
        Head::Command => word.to_ascii_uppercase(),
        Head::Directive(directive) if directive.takes_colon() => format!("{word}:"),
        Head::Directive(_) => word.to_owned(),
        Head::StringConstant => format!("!{word}! ="),
        Head::Codes => format!("{word} ="),
    };
    // Without its colon or comma, the first value could become part of the head.
    let first = line.operands.first();
    if first.is_some_and(|first| match line.head {
        Head::Model => !matches!(first.kind, ExprKind::String | ExprKind::StringName(_)),
        Head::Directive(directive) => !directive.takes_colon() && first.kind != ExprKind::File,
        _ => false,
    }) {
        code.push(':');
    }
    let glued = line.head == Head::Command && line.glued_name(text).is_some();
    for (index, operand) in line.operands.iter().enumerate() {
        code += match index.checked_sub(1).map(|before| &line.operands[before]) {
            None if glued || code.is_empty() => "",
            Some(before) if has_comma(text, before, operand) => ", ",
            _ => " ",
        };
        let written = operand.span.of(text);
        // The dash in `Windows-1252` is part of the name, so it gets no spaces.
        if line.head == Head::Directive(Directive::CodeTable) && CodePage::may_be_named(written) {
            code.extend(written.split_whitespace());
        } else if line.head == Head::Directive(Directive::WinFont) && index == 4 && line.operands.len() == 6 {
            code += &code_ranges(text, operand);
        } else {
            code += &expression(text, operand);
        }
    }
    code
}

/// Lays out the `48-57 + 65-70` of a `WinFont:`. Its dashes mark ranges, so they get no spaces.
fn code_ranges(text: &str, expr: &Expr) -> String {
    let ExprKind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), sides) = &expr.kind else {
        return expression(text, expr);
    };
    let (left, right) = (code_ranges(text, &sides[0]), expression(text, &sides[1]));
    let is_tight = *op == BinaryOp::Subtract && !left.ends_with('-') && !right.starts_with('-');
    if is_tight { format!("{left}-{right}") } else { format!("{left} {} {right}", op.symbol()) }
}

fn expression(text: &str, expr: &Expr) -> String {
    let show = |expr| expression(text, expr);
    let call = |name: &Span, arguments: &[Expr]| {
        format!(
            "{}({})",
            name.of(text),
            arguments.iter().map(|argument| expression(text, argument)).collect::<Vec<_>>().join(", ")
        )
    };
    match &expr.kind {
        ExprKind::Number(_) | ExprKind::Name | ExprKind::String | ExprKind::Hex | ExprKind::File => {
            expr.span.of(text).to_owned()
        }
        ExprKind::StringName(name) => format!("!{}!", name.of(text)),
        ExprKind::Call(name, arguments) => call(name, arguments),
        ExprKind::StringCall(name, arguments) => format!("!{}!", call(name, arguments)),
        ExprKind::Group(inner) => format!("({})", show(inner)),
        ExprKind::Negate(inner) => match show(inner) {
            negative if negative.starts_with('-') => format!("- {negative}"),
            positive => format!("-{positive}"),
        },
        ExprKind::Binary(op, sides) => {
            format!("{} {} {}", show(&sides[0]), op.symbol(), show(&sides[1]))
        }
        ExprKind::Assign(op, sides) => {
            format!("{} {}= {}", show(&sides[0]), op.map_or("", |op| op.symbol()), show(&sides[1]))
        }
        ExprKind::Step { name, by, yields_old } => {
            let (name, sign) = (name.of(text), if *by > 0 { "++" } else { "--" });
            if *yields_old { format!("{name}{sign}") } else { format!("{sign}{name}") }
        }
    }
}
