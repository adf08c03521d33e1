use kitcomp_compiler::Files;
use lsp_types::{CodeActionKind, Range, TextEdit};
use serde_json::{Value, json};

use crate::workspace::Cursor;
use crate::{diagnostics, positions};

/// An action for each finding in the range that has a replacement.
pub(crate) fn within(cursor: &Cursor, asked: Range) -> Vec<Value> {
    let (workspace, mut fixes) = (cursor.workspace, Vec::new());
    let path = workspace.identity(&cursor.file.path);
    for (uri, project, diagnostic) in diagnostics::shown(workspace) {
        let file = &project.sources[diagnostic.location.file];
        let range = positions::range(file, diagnostic.location.span);
        let is_asked_for =
            range.start <= asked.end && asked.start <= range.end && workspace.identity(&file.path) == path;
        let Some(replacement) = diagnostic.replacement.as_ref().filter(|_| is_asked_for) else { continue };
        let edit = json!({ "changes": { uri.as_str(): [TextEdit::new(range, replacement.clone())] } });
        // Each source that includes a file reports its findings.
        if fixes.iter().all(|fix: &Value| fix["edit"] != edit) {
            fixes.push(json!({
                "title": format!("Change to {replacement}"),
                "kind": CodeActionKind::QUICKFIX,
                "diagnostics": [diagnostics::convert(workspace, project, diagnostic)],
                "isPreferred": true,
                "edit": edit,
            }));
        }
    }
    fixes
}
