use std::collections::BTreeMap;

use kitcomp_compiler::{Code, Compilation, Diagnostic, Severity};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Uri};

use crate::positions;
use crate::workspace::{Workspace, is_include_file};

/// The files for which the editor is showing findings.
#[derive(Default)]
pub(crate) struct Published(Vec<Uri>);

impl Published {
    /// The notifications that bring the editor up to date.
    pub(crate) fn update(&mut self, workspace: &mut Workspace) -> Vec<PublishDiagnosticsParams> {
        if !std::mem::take(&mut workspace.has_news) {
            return Vec::new();
        }
        let blank = |uri: &Uri| (uri.as_str().to_owned(), PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        let mut by_file: BTreeMap<_, _> = self.0.iter().chain(workspace.open_uris()).map(blank).collect();
        for (main, project) in &workspace.projects {
            // Without its includer, only a file's syntax can be judged.
            for diagnostic in project
                .diagnostics
                .iter()
                .filter(|diagnostic| !is_include_file(main) || diagnostic.code == Code::Syntax)
            {
                let converted = convert(workspace, project, diagnostic);
                let Some((key, empty)) =
                    workspace.uri(&project.sources[diagnostic.location.file].path).map(|uri| blank(&uri))
                else {
                    continue;
                };
                let known = &mut by_file.entry(key).or_insert(empty).diagnostics;
                if !known.iter().any(|other| (other.range, &other.message) == (converted.range, &converted.message)) {
                    known.push(converted);
                }
            }
        }
        self.0 =
            by_file.values().filter(|params| !params.diagnostics.is_empty()).map(|params| params.uri.clone()).collect();
        by_file.into_values().collect()
    }
}

fn convert(workspace: &Workspace, project: &Compilation, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let Diagnostic { code, message, location, help, related, .. } = diagnostic;
    let trail = project.sources.include_trail(location.file).map(|at| (at, "included from here".to_owned()));
    let others = related.iter().cloned().chain(trail).filter_map(|(at, message)| {
        Some(DiagnosticRelatedInformation { location: workspace.locate(&project.sources[at.file], at.span)?, message })
    });
    lsp_types::Diagnostic {
        range: positions::range(&project.sources[location.file], location.span),
        severity: Some(if code.severity() == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(code.to_string())),
        source: Some("kitcomp".to_owned()),
        message: help.as_ref().map_or(message.clone(), |help| format!("{message}\nhelp: {help}")),
        related_information: Some(others.collect()),
        ..lsp_types::Diagnostic::default()
    }
}
