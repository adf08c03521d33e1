use ariadne::{Color, Config, Label, Report, ReportKind, Source};
use kitcomp_compiler::Severity;

use super::Finding;

pub(super) fn short(finding: &Finding) -> String {
    format!("{}: {}[{}]: {}", finding.place, finding.code.severity(), finding.code, finding.message)
}

pub(super) fn render(finding: &Finding, colour: bool) -> String {
    let Finding { code, place, excerpt, marked, .. } = finding;
    let title = format!("{}[{code}]", code.severity());
    // A file that could not be read has no line to show.
    if excerpt.is_empty() {
        let help = finding.help.as_ref().map(|help| format!("  help: {help}\n"));
        return format!("{title}: {}\n{}\n", finding.message, help.unwrap_or_default());
    }
    let tint = if code.severity() == Severity::Error { Color::Red } else { Color::Yellow };
    let span = (place.file.as_str(), marked.clone());
    let mut report = Report::build(ReportKind::Custom(&title, tint), span.clone())
        .with_config(Config::new().with_color(colour))
        .with_message(&finding.message)
        .with_label(Label::new(span).with_color(tint).with_message(code.name()));
    report.with_helps(&finding.help);
    report.with_notes(finding.other_places().map(|(place, role)| format!("{role}: {place}")));

    // Ariadne is given the excerpt alone, so that a huge line costs nothing.
    let source = Source::from(excerpt).with_display_line_offset(place.start.line - 1);
    let mut text = Vec::new();
    if report.finish().write((place.file.as_str(), source), &mut text).is_err() {
        return short(finding) + "\n";
    }
    let in_excerpt = format!("{}:{}:{}", place.file, place.start.line, marked.start + 1);
    let text = String::from_utf8_lossy(&text).replacen(&in_excerpt, &place.to_string(), 1) + "\n";
    // Ariadne colours a title of our own whatever it is told.
    if colour { text } else { console::strip_ansi_codes(&text).into_owned() }
}
