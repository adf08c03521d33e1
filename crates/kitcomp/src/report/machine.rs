//! The formats that programs read.

use std::path::Path;

use kitcomp_compiler::Code;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::Finding;
use super::finding::FileRange;
use crate::disk;

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub(super) fn json(finding: &Finding) -> Value {
    let place = |FileRange { file, start, end }: &FileRange| json!({ "file": file, "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column });
    let mut object = place(&finding.place);
    object["severity"] = json!(finding.code.severity().to_string());
    object["code"] = json!(finding.code.id());
    object["name"] = json!(finding.code.name());
    object["message"] = json!(finding.message);
    object["help"] = json!(finding.help);
    object["replacement"] = json!(finding.replacement);
    object["included_from"] = finding.included_from.iter().map(place).collect();
    object["related"] = json!(finding.related.as_ref().map(|(other, role)| {
        let mut related = place(other);
        related["message"] = json!(role);
        related
    }));
    object
}

pub(super) fn github(finding: &Finding) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\n', "%0A");
    let FileRange { file, start, end } = &finding.place;
    let notes = finding.other_places().map(|(place, role)| format!("\n{role}: {place}"));
    let body: String = [with_help(finding)].into_iter().chain(notes).collect();
    format!(
        "::{} file={},line={},col={},endLine={},endColumn={},title={} {}::{}",
        finding.code.severity(),
        data(&in_checkout(file)).replace(':', "%3A").replace(',', "%2C"),
        start.line,
        start.column,
        end.line,
        end.column,
        finding.code,
        finding.code.name(),
        data(&body),
    )
}

pub(super) fn sarif(findings: &[Finding]) -> Value {
    let rule = |code: &Code| {
        json!({
            "id": code.id(),
            "name": code.name(),
            "shortDescription": { "text": code.summary() },
            "help": { "text": code.explanation(), "markdown": code.explanation() },
            "defaultConfiguration": { "level": code.severity().to_string() },
        })
    };
    let rules: Vec<_> =
        Code::ALL.iter().filter(|&&code| findings.iter().any(|finding| finding.code == code)).map(rule).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "kitcomp", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": findings.iter().map(sarif_result).collect::<Value>(),
        }],
    })
}

fn sarif_result(finding: &Finding) -> Value {
    let related =
        |(id, (place, role))| json!({ "id": id, "physicalLocation": physical(place), "message": { "text": role } });
    // Brackets would make a link.
    let text = with_help(finding).replace('[', "\\[").replace(']', "\\]");
    let mut result = json!({
        "ruleId": finding.code.id(),
        "level": finding.code.severity().to_string(),
        "message": { "text": text },
        "locations": [{ "physicalLocation": physical(&finding.place) }],
        "relatedLocations": finding.other_places().enumerate().map(related).collect::<Value>(),
    });
    if let Some(replacement) = &finding.replacement {
        let place = physical(&finding.place);
        let change = json!({ "deletedRegion": place["region"], "insertedContent": { "text": replacement } });
        result["fixes"] = json!([{ "artifactChanges": [{ "artifactLocation": place["artifactLocation"], "replacements": [change] }] }]);
    }
    result
}

fn physical(FileRange { file, start, end }: &FileRange) -> Value {
    let path = in_checkout(file);
    let scheme = match Path::new(&path).is_absolute() {
        false => "",
        true if path.starts_with("//") => "file:",
        true if path.starts_with('/') => "file://",
        true => "file:///",
    };
    json!({
        "artifactLocation": { "uri": format!("{scheme}{}", utf8_percent_encode(&path, ESCAPED_IN_PATHS)) },
        "region": { "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column },
    })
}

/// CI systems know files by their path from the folder that they run in, with forward slashes.
fn in_checkout(file: &str) -> String {
    disk::from_current_folder(Path::new(file)).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn with_help(finding: &Finding) -> String {
    finding.help.as_ref().map_or(finding.message.clone(), |help| format!("{}\nhelp: {help}", finding.message))
}
