use kitcomp_compiler::Function;
use kitcomp_syntax::{Head, Span, TokenKind, tokenize};
use lsp_types::{Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation};

use crate::workspace::Cursor;

/// The innermost function call around the cursor, or else the line's command or directive.
pub(crate) fn help(cursor: &Cursor) -> Option<SignatureHelp> {
    let (line, text, model) = (cursor.line(), &*cursor.file.text, cursor.project.model);
    let before = Span::new(line.span.start(), cursor.offset.max(line.span.start()));
    // For the statement and each open bracket: the word before it, and the commas in it so far.
    let mut levels = vec![("", 0)];
    let mut previous = "";
    for token in tokenize(text, before, model.family) {
        match token.kind {
            TokenKind::Open => levels.push((previous, 0)),
            TokenKind::Close if levels.len() > 1 => drop(levels.pop()),
            TokenKind::Comma => levels.last_mut()?.1 += 1,
            TokenKind::Comment => return None,
            _ => {}
        }
        previous = token.span.of(text);
    }
    let call = levels.iter().rev().find_map(|&(name, commas)| Some((Function::find(name)?, commas)));
    let (label, documentation, commas) = match (call, line.head) {
        (Some((function, commas)), _) => (function.usage.to_owned(), function.help.to_owned(), commas),
        (None, Head::Directive(directive)) => (directive.usage().to_owned(), directive.help().to_owned(), levels[0].1),
        (None, Head::Command) => {
            let spec = model.command(&line.head_span.of(text)[1..])?;
            (spec.signature(), format!("{}\n{}", spec.help, spec.ranges(model)).trim_end().to_owned(), levels[0].1)
        }
        _ => return None,
    };
    let parameters = parameters(&label);
    // A text goes on over any number of commas.
    let active_parameter = Some(commas.min(parameters.len().saturating_sub(1)) as u32);
    let signature = SignatureInformation {
        label,
        documentation: Some(Documentation::String(documentation)),
        parameters: Some(parameters),
        active_parameter,
    };
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}

/// The words of an ASCII usage line after its first. A range such as `first-last` is one.
fn parameters(label: &str) -> Vec<ParameterInformation> {
    let mut start = 0;
    let runs = label.as_bytes().chunk_by(|a, b| is_word(*a) == is_word(*b)).filter_map(|run| {
        start += run.len() as u32;
        is_word(run[0]).then_some([start - run.len() as u32, start])
    });
    runs.skip(1)
        .map(|offsets| ParameterInformation { label: ParameterLabel::LabelOffsets(offsets), documentation: None })
        .collect()
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_#-".contains(&byte)
}
