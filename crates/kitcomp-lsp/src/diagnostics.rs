use std::collections::BTreeMap;
use std::path::PathBuf;

use kitcomp_compiler::{Code, Compilation, Diagnostic, Severity, SourceFile};
use kitcomp_syntax::{Encoding, Span};
use lsp_types::DiagnosticSeverity;
use serde_json::{Value, json};

use crate::uri::Uri;
use crate::workspace::{Workspace, is_include_file};
use crate::{misreading, positions};

/// The files for which the editor is showing findings.
#[derive(Default)]
pub(crate) struct Published(Vec<Uri>);

impl Published {
    /// The parameters of the notifications that bring the editor up to date.
    pub(crate) fn update(&mut self, workspace: &mut Workspace) -> Vec<Value> {
        if !std::mem::take(&mut workspace.has_news) {
            return Vec::new();
        }
        let mut by_file: BTreeMap<Uri, Vec<Value>> = self.0.iter().map(|uri| (uri.clone(), Vec::new())).collect();
        for (uri, project, diagnostic) in shown(workspace) {
            let (known, new) = (by_file.entry(uri).or_default(), convert(workspace, project, diagnostic));
            if !known.iter().any(|other| other["range"] == new["range"] && other["message"] == new["message"]) {
                known.push(new);
            }
        }
        for (path, buffer) in workspace.buffers() {
            let finding = buffer.misreading.as_ref().map(|misreading| misread(&buffer.text, &misreading.explain(path)));
            by_file.entry(buffer.uri.clone()).or_default().extend(finding);
        }
        // A file that was just opened may be cleared under our spelling and filled under the editor's.
        let (cleared, filled): (Vec<_>, Vec<_>) = by_file.into_iter().partition(|(_, findings)| findings.is_empty());
        self.0 = filled.iter().map(|(uri, _)| uri.clone()).collect();
        let params = |(uri, findings): (Uri, _)| json!({ "uri": uri.as_str(), "diagnostics": findings });
        cleared.into_iter().chain(filled).map(params).collect()
    }
}

/// The compiler's findings that the editor is given, each with its file and the compilation that it is from.
pub(crate) fn shown<'a>(workspace: &'a Workspace) -> impl Iterator<Item = (Uri, &'a Compilation, &'a Diagnostic)> {
    workspace.projects.iter().flat_map(move |(main, project)| {
        // Without its includer, only a file's syntax can be judged.
        let is_sure = |diagnostic: &&Diagnostic| !is_include_file(main) || diagnostic.code == Code::Syntax;
        project.diagnostics.iter().filter(is_sure).filter_map(move |diagnostic| {
            let path = &project.sources[diagnostic.location.file].path;
            let uri = workspace.uri(path).filter(|_| !workspace.is_misread(path))?;
            Some((uri, project, diagnostic))
        })
    })
}

/// The one finding of a file that the editor has misread. It stands at the first wrong character.
fn misread(text: &str, message: &str) -> Value {
    let file = SourceFile::new(PathBuf::new(), text, Encoding::Utf8, None);
    let first = text.match_indices(misreading::is_suspect).next();
    let span = first.map(|(start, character)| Span::new(start, start + character.len())).unwrap_or_default();
    json!({
        "range": positions::range(&file, span),
        "severity": DiagnosticSeverity::ERROR,
        "code": Code::AmbiguousEncoding.to_string(),
        "source": "kitcomp",
        "message": message,
    })
}

pub(crate) fn convert(workspace: &Workspace, project: &Compilation, diagnostic: &Diagnostic) -> Value {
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
