use kitcomp_compiler::{Compilation, PREDEFINED};
use kitcomp_device::Family;
use kitcomp_syntax::{Span, TokenKind, tokenize};
use lsp_types::TextEdit;
use serde_json::{Value, json};

use crate::navigation::{self, Mention};
use crate::words::{self, Word};
use crate::workspace::Cursor;

/// Renames a constant, or says why not.
pub(crate) fn rename(cursor: &Cursor, name: &str) -> Result<Value, String> {
    let word = words::at(cursor).ok_or("only a constant can be renamed")?;
    let old = word.constant(&cursor.file.text).ok_or("only a constant can be renamed")?;
    let whole = Span::new(0, name.len());
    if !tokenize(name, whole, Family::Kit).map(|token| (token.kind, token.span)).eq([(TokenKind::Name, whole)]) {
        return Err("a name is a letter, then letters, digits or `_`".to_owned());
    }
    let names = [word.span.of(&cursor.file.text), name];
    if let Some(predefined) =
        PREDEFINED.iter().find(|predefined| names.iter().any(|name| name.eq_ignore_ascii_case(predefined)))
    {
        return Err(format!("{predefined} is predefined"));
    }
    let sharers = navigation::sharers(cursor, &old);
    if let Some(new) = (Word { span: whole, ..word }).constant(name).filter(|new| *new != old) {
        let has_name = |project: &Compilation| {
            project.sources.iter().any(|(_, file)| navigation::spans_of(project, file, &new).next().is_some())
        };
        if has_name(cursor.project) || sharers.iter().any(has_name) {
            return Err(format!("{name} is in use already"));
        }
    }
    let mentions = navigation::mentions(cursor, &sharers, &old);
    // `#Bx` must not become `#BRpm`, which is another command.
    let edit = |Mention { location, glued }: &Mention| {
        TextEdit::new(location.range, if *glued { format!(" {name}") } else { name.to_owned() })
    };
    let files = mentions.chunk_by(|a, b| a.location.uri == b.location.uri);
    files.clone().try_for_each(|file| cursor.workspace.allow_edit(&file[0].location.uri))?;
    let changes = files.map(|file| (file[0].location.uri.as_str(), json!(Vec::from_iter(file.iter().map(edit)))));
    Ok(json!({ "changes": Value::from_iter(changes) }))
}
