use ariadne::{Color, Config, Label, Report, ReportKind, Source};
use kitcomp_compiler::Severity;

use super::Finding;

/// Ariadne counts the lines before a finding by itself, which would take too long in a larger file.
const LAST_DRAWN_LINE: usize = 50_000;

pub(super) fn short(finding: &Finding) -> String {
    format!("{}: {}[{}]: {}", finding.place, finding.code.severity(), finding.code, finding.message)
}

pub(super) fn render(finding: &Finding, colour: bool) -> String {
    drawn(finding, colour).unwrap_or_else(|| plain(finding)) + "\n"
}

/// The finding with its source line. `None` if it has no line, or lies too far down or too far to the right.
fn drawn(finding: &Finding, colour: bool) -> Option<String> {
    let Finding { code, place, excerpt, marked, .. } = finding;
    if excerpt.is_empty() || place.start.line > LAST_DRAWN_LINE || marked.start + 1 != place.start.column {
        return None;
    }
    // Empty lines stand for those that are not shown.
    let lines_before = place.start.line - 1;
    let source = Source::from("\n".repeat(lines_before) + excerpt);
    let span = (place.file.as_str(), lines_before + marked.start..lines_before + marked.end);

    let title = format!("{}[{code}]", code.severity());
    let tint = if code.severity() == Severity::Error { Color::Red } else { Color::Yellow };
    let mut report = Report::build(ReportKind::Custom(&title, tint), span.clone())
        .with_config(Config::new().with_color(colour))
        .with_message(&finding.message)
        .with_label(Label::new(span).with_color(tint).with_message(code.name()));
    report.with_helps(&finding.help);
    report.with_notes(finding.other_places().map(|(place, role)| format!("{role}: {place}")));

    let mut text = Vec::new();
    report.finish().write((place.file.as_str(), source), &mut text).ok()?;
    let text = String::from_utf8_lossy(&text);
    // Ariadne colours a title of our own whatever it is told.
    Some(if colour { text.into_owned() } else { console::strip_ansi_codes(&text).into_owned() })
}

fn plain(finding: &Finding) -> String {
    let Finding { code, message, place, excerpt, .. } = finding;
    let line = (!excerpt.is_empty()).then(|| format!("  {place}: {excerpt}\n"));
    let help = finding.help.iter().map(|help| format!("  help: {help}\n"));
    let others = finding.other_places().map(|(place, role)| format!("  {role}: {place}\n"));
    format!(
        "{}[{code}]: {message}\n{}",
        code.severity(),
        line.into_iter().chain(help).chain(others).collect::<String>()
    )
}
