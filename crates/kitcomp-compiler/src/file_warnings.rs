//! Warnings about a source file as a whole.

use kitcomp_syntax::{Doubt, Span};

use crate::input::Input;
use crate::parts::{CodeTables, Opened};
use crate::{Code, Diagnostic, SourceFile};

pub(crate) fn about(opened: &Opened, file: &SourceFile, tables: &CodeTables) -> impl Iterator<Item = Diagnostic> {
    let Opened { input, doubts, trailer } = opened;
    [doubtful_encoding(input, doubts, tables), text_after_end(input, trailer), emptiness(input, file)]
        .into_iter()
        .flatten()
}

fn doubtful_encoding(input: &Input, doubts: &[Doubt], tables: &CodeTables) -> Option<Diagnostic> {
    let matters =
        |doubt: &&Doubt| tables.code_of(doubt.read).is_none_or(|code| tables.code_of(doubt.rival_reads) != Some(code));
    let (&Doubt { span, read, rival, rival_reads, .. }, chosen) = (doubts.iter().find(matters)?, input.encoding);
    let message =
        format!("this is `{read}` if the file is in {chosen}, as was assumed, but `{rival_reads}` in {rival}");
    let help = format!("pass `--encoding {chosen}` or `--encoding {rival}`, or save the file as UTF-8");
    Some(Code::AmbiguousEncoding.at(input.at(span), message).help(help))
}

/// DOS editors leave old bytes behind the end mark; only whole command lines are suspicious.
fn text_after_end(input: &Input, trailer: &[u8]) -> Option<Diagnostic> {
    let mut lines = trailer.split(|byte| b"\r\n".contains(byte)).skip(1);
    lines.any(|line| line.trim_ascii_start().starts_with(b"#")).then(|| {
        let end = input.text.trim_end().len();
        Code::TextAfterEnd
            .at(input.at(Span::new(end, end)), "a Ctrl-Z ends the file here, but commands follow it")
            .help("delete the Ctrl-Z, or what follows it")
    })
}

fn emptiness(input: &Input, file: &SourceFile) -> Option<Diagnostic> {
    input.text.trim().is_empty().then(|| {
        let at = file.included_at.unwrap_or(input.at(Span::default()));
        Code::EmptyFile
            .at(at, format!("{} is empty", file.path.display()))
            .help("check that it was copied or saved whole")
    })
}
