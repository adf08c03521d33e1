//! `; kitcomp: allow(W001)` and `; kitcomp: allow-file(W001)`.

use kitcomp_syntax::{Head, Line, Span};

use super::{Compiler, Frame};
use crate::Code;
use crate::suggest::clip;

const MARK: &str = "kitcomp:";

impl Compiler<'_> {
    /// Applies a line's comment. `waiting` carries codes from a comment line to the next statement.
    pub(super) fn apply_allowances(&mut self, frame: &Frame, line: &Line, waiting: &mut Vec<Code>) {
        if let Some(comment) = line.comment {
            self.read_comment(frame, comment, waiting);
        }
        if line.head != Head::Empty {
            for code in waiting.drain(..) {
                self.findings.allow(code, frame.file, Some(line.span));
            }
        }
    }

    fn read_comment(&mut self, frame: &Frame, comment: Span, waiting: &mut Vec<Code>) {
        let text = frame.text(comment).as_bytes();
        let Some(start) = text.windows(MARK.len()).position(|word| word.eq_ignore_ascii_case(MARK.as_bytes())) else {
            return;
        };
        let request = frame.text(comment)[start + MARK.len()..].trim_start().to_ascii_lowercase();
        let Some(request) = request.strip_prefix("allow") else {
            return;
        };
        let whole_file = request.starts_with("-file");
        let list =
            request.trim_start_matches("-file").trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let complain =
            |message| Code::BadAllow.at(frame.at(comment), message).help("write `; kitcomp: allow(W001, W006)`");
        let Some((list, _reason)) = list else {
            return self.report(complain("the codes to allow must stand in brackets".to_owned()));
        };
        for name in list.split(',').map(str::trim) {
            match Code::warning(name) {
                Ok(code) if whole_file => self.findings.allow(code, frame.file, None),
                Ok(code) if waiting.contains(&code) => {}
                Ok(code) => waiting.push(code),
                Err(reason) => {
                    return self.report(complain(format!("cannot allow `{}`: {reason}", clip(name))));
                }
            }
        }
    }
}
