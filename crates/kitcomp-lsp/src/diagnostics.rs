use std::collections::BTreeMap;

use kitcomp_compiler::{Code, Compilation, Diagnostic, Severity};
use lsp_types::DiagnosticSeverity;
use serde_json::{Value, json};

use crate::positions;
use crate::uri::Uri;
use crate::workspace::{Workspace, is_include_file};

/// The files for which the editor is showing findings.
#[derive(Default)]
pub(crate) struct Published(Vec<Uri>);

impl Published {
    /// The parameters of the notifications that bring the editor up to date.
    pub(crate) fn update(&mut self, workspace: &mut Workspace) -> Vec<Value> {
        if !std::mem::take(&mut workspace.has_news) {
            return Vec::new();
        }
        let mut by_file: BTreeMap<Uri, Vec<Value>> =
            self.0.iter().chain(workspace.open_uris()).map(|uri| (uri.clone(), Vec::new())).collect();
        for (main, project) in &workspace.projects {
            // Without its includer, only a file's syntax can be judged.
            let is_sure = |diagnostic: &&Diagnostic| !is_include_file(main) || diagnostic.code == Code::Syntax;
            for diagnostic in project.diagnostics.iter().filter(is_sure) {
                let Some(uri) = workspace.uri(&project.sources[diagnostic.location.file].path) else { continue };
                let (known, new) = (by_file.entry(uri).or_default(), convert(workspace, project, diagnostic));
                if !known.iter().any(|other| other["range"] == new["range"] && other["message"] == new["message"]) {
                    known.push(new);
                }
            }
        }
        // A file that was just opened may be cleared under our spelling and filled under the editor's.
        let (cleared, filled): (Vec<_>, Vec<_>) = by_file.into_iter().partition(|(_, findings)| findings.is_empty());
        self.0 = filled.iter().map(|(uri, _)| uri.clone()).collect();
        let params = |(uri, findings): (Uri, _)| json!({ "uri": uri.as_str(), "diagnostics": findings });
        cleared.into_iter().chain(filled).map(params).collect()
    }
}

fn convert(workspace: &Workspace, project: &Compilation, diagnostic: &Diagnostic) -> Value {
    let Diagnostic { code, message, location, help, related, .. } = diagnostic;
    let trail = project.sources.include_trail(location.file).map(|at| (at, "included from here".to_owned()));
    let others = related.iter().cloned().chain(trail).filter_map(|(at, message)| {
        let location = workspace.locate(&project.sources[at.file], at.span)?;
        Some(json!({ "location": Value::from(location), "message": message }))
    });
    json!({
        "range": positions::range(&project.sources[location.file], location.span),
        "severity": if code.severity() == Severity::Error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING },
        "code": code.to_string(),
        "source": "kitcomp",
        "message": help.as_ref().map_or(message.clone(), |help| format!("{message}\nhelp: {help}")),
        "relatedInformation": Value::from_iter(others),
    })
}
