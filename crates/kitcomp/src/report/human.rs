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

    // Ariadne is given the excerpt alone, so that a huge line or file costs nothing.
    let mut text = Vec::new();
    if report.finish().write((place.file.as_str(), Source::from(excerpt)), &mut text).is_err() {
        return short(finding) + "\n";
    }
    let text = renumber(&String::from_utf8_lossy(&text), finding);
    // Ariadne colours a title of our own whatever it is told.
    if colour { text } else { console::strip_ansi_codes(&text).into_owned() }
}

/// Puts the true position into a report on line 1 of an excerpt. Ariadne's own line offset leaves
/// the margin out.
fn renumber(report: &str, Finding { place, marked, .. }: &Finding) -> String {
    let number = place.start.line.to_string();
    let widening = " ".repeat(number.len() - 1);
    let line = |(index, line): (usize, &str)| match index {
        0 => format!("{line}\n"),
        1 => format!(
            "{widening}{}\n",
            line.replacen(&format!("{}:1:{}", place.file, marked.start + 1), &place.to_string(), 1)
        ),
        3 => line.replacen('1', &number, 1) + "\n",
        _ => format!("{widening}{}\n", line.trim_end()),
    };
    report.lines().enumerate().map(line).collect::<String>() + "\n"
}
