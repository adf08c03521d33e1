use kitcomp_compiler::{Function, Symbol, Value};
use kitcomp_device::{CommandSpec, Model};
use kitcomp_syntax::Head;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use crate::positions;
use crate::templates::TemplateText;
use crate::words::{self, Role};
use crate::workspace::Cursor;

const MAX_SHOWN_BYTES: usize = 48;

pub(crate) fn hover(cursor: &Cursor) -> Option<Hover> {
    let (word, model) = (words::at(cursor)?, cursor.project.model);
    let text = word.span.of(&cursor.file.text);
    let meanings = cursor.meanings();
    let value =
        meanings.iter().find(|meaning| meaning.location.span == word.span).and_then(|meaning| meaning.value.as_ref());
    let value = match (word.role, value) {
        (Role::Command, bytes) => describe_command(model.command(&text[1..])?, model, bytes),
        (Role::Constant, Some(&Value::Number(number @ 0..))) => code(&format!("{text} = {number}  ; ${number:02X}")),
        (Role::Constant, Some(Value::Number(number))) => code(&format!("{text} = {number}")),
        (Role::StringConstant, Some(Value::Bytes(bytes))) => code(&format!("!{text}! = {}", model.family.quote(bytes))),
        (Role::Template, _) => {
            code(&TemplateText::find(cursor.project, text)?.usage()) + "A template, with its defaults"
        }
        (Role::Keyword, _) => match (cursor.line().template_word(&cursor.file.text), cursor.line().head) {
            (Some(word), _) => code(word.usage()) + word.help(),
            (None, Head::Directive(directive)) if !directive.usage().is_empty() => {
                code(directive.usage()) + directive.help()
            }
            _ => return None,
        },
        (Role::Function, _) => Function::find(text).map(|function| code(function.usage) + function.help)?,
        (Role::Model, _) => format!("{model}: {}x{} pixels", model.width, model.height),
        _ => meanings
            .iter()
            .find_map(|meaning| if let Symbol::Slot(slot) = meaning.symbol { Some(slot.to_string()) } else { None })?,
    };
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(positions::range(cursor.file, word.span)) })
}

fn describe_command(spec: &CommandSpec, model: &Model, value: Option<&Value>) -> String {
    let mut paragraphs = vec![code(&spec.signature()) + spec.help, spec.ranges(model)];
    if let Some(Value::Bytes(bytes)) = value {
        let shown: Vec<_> = bytes.iter().take(MAX_SHOWN_BYTES).map(|byte| format!("{byte:02X}")).collect();
        paragraphs.push(format!(
            "`{}{}` ({} bytes)",
            shown.join(" "),
            if shown.len() < bytes.len() { " …" } else { "" },
            bytes.len()
        ));
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n")
}

/// A fence ends only at the start of a line, and `line` never starts with one.
fn code(line: &str) -> String {
    format!("```kmc\n{line}\n```\n")
}
