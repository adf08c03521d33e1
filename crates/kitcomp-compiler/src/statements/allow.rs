//! `; kitcomp: allow(W001)` and `; kitcomp: allow-file(W001)`.

use kitcomp_syntax::{Head, Line, Span};

use crate::Code;
use crate::input::Input;
use crate::report::Report;
use crate::suggest::clip;

const MARK: &str = "kitcomp:";

/// Reads the comments of one file.
#[derive(Default)]
pub(crate) struct Comments {
    /// The codes that a comment on a line of its own allows for the next statement.
    waiting: Vec<Code>,
}

impl Comments {
    pub(crate) fn apply(&mut self, report: &mut Report, input: &Input, line: &Line) {
        if let Some(comment) = line.comment {
            self.read(report, input, comment);
        }
        if line.head != Head::Empty {
            while let Some(code) = self.waiting.pop() {
                report.findings.allow(code, input.file, Some(line.span));
            }
        }
    }

    fn read(&mut self, report: &mut Report, input: &Input, comment: Span) {
        let text = input.text(comment).to_ascii_lowercase();
        let Some(request) = text.split_once(MARK).and_then(|(_, rest)| rest.trim_start().strip_prefix("allow")) else {
            return;
        };
        let whole_file = request.starts_with("-file");
        let list =
            request.trim_start_matches("-file").trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let complain =
            |message| Code::BadAllow.at(input.at(comment), message).help("write `; kitcomp: allow(W001, W006)`");
        let Some((list, _reason)) = list else {
            return report.add(complain("the codes to allow must stand in brackets".to_owned()));
        };
        for name in list.split(',').map(str::trim) {
            match Code::warning(name) {
                Ok(code) if whole_file => report.findings.allow(code, input.file, None),
                Ok(code) if self.waiting.contains(&code) => {}
                Ok(code) => self.waiting.push(code),
                Err(reason) => return report.add(complain(format!("cannot allow `{}`: {reason}", clip(name)))),
            }
        }
    }
}
