use kitcomp_compiler::Function;
use kitcomp_syntax::{Head, Span, TemplateWord, TokenKind, tokenize};
use lsp_types::{Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation};

use crate::templates::TemplateText;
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
    let (word, name) = (line.template_word(text), line.template_name(text));
    let used = name.filter(|_| call.is_none() && word == Some(TemplateWord::Use) && levels[0].1 > 0);
    if let Some(template) = used.and_then(|name| TemplateText::find(cursor.project, name.of(text))) {
        let mut end = utf16_len(&format!("Use: {}", template.name()));
        let parameters = template.written_parameters().map(|written| {
            let start = end + utf16_len(", ");
            end = start + utf16_len(written);
            [start, end]
        });
        return Some(signature(
            template.usage(),
            TemplateWord::Use.help().to_owned(),
            parameters.collect(),
            levels[0].1 - 1,
        ));
    }
    let (label, documentation, commas) = match (call, line.head) {
        (Some((function, commas)), _) => (function.usage.to_owned(), function.help.to_owned(), commas),
        (None, Head::Directive(directive)) => {
            let (usage, help) = word.map_or((directive.usage(), directive.help()), |word| (word.usage(), word.help()));
            (usage.to_owned(), help.to_owned(), levels[0].1)
        }
        (None, Head::Command) => {
            let spec = model.command(&line.head_span.of(text)[1..])?;
            (spec.signature(), format!("{}\n{}", spec.help, spec.ranges(model)).trim_end().to_owned(), levels[0].1)
        }
        _ => return None,
    };
    let parameters = parameters(&label);
    Some(signature(label, documentation, parameters, commas))
}

/// `parameters` has the start and end of each in `label`.
fn signature(label: String, documentation: String, parameters: Vec<[u32; 2]>, commas: usize) -> SignatureHelp {
    let parameter =
        |offsets| ParameterInformation { label: ParameterLabel::LabelOffsets(offsets), documentation: None };
    // A text goes on over any number of commas.
    let active_parameter = Some(commas.min(parameters.len().saturating_sub(1)) as u32);
    let signature = SignatureInformation {
        label,
        documentation: Some(Documentation::String(documentation)),
        parameters: Some(parameters.into_iter().map(parameter).collect()),
        active_parameter,
    };
    SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter }
}

fn utf16_len(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

/// The words of an ASCII usage line after its first. A range such as `first-last` is one.
fn parameters(label: &str) -> Vec<[u32; 2]> {
    let mut start = 0;
    let runs = label.as_bytes().chunk_by(|a, b| is_word(*a) == is_word(*b)).filter_map(|run| {
        start += run.len() as u32;
        is_word(run[0]).then_some([start - run.len() as u32, start])
    });
    runs.skip(1).collect()
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_#-".contains(&byte)
}
