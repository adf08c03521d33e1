//! Reading the main source and those that it includes.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use kitcomp_syntax::{Doubt, Encoding, Expr, ExprKind, Line, SourceText, Span, line_spans};

use super::{Compiler, Frame, Stop};
use crate::suggest::clip;
use crate::{Code, Diagnostic, FileId, Location, SourceFile, Symbol, limits};

/// No file system takes a longer path.
const MAX_PATH: usize = 1024;

#[derive(Default)]
pub(super) struct Includes {
    /// The identities of the files being read, outermost first.
    open: Vec<PathBuf>,
    bytes_read: u64,
}

impl Compiler<'_> {
    pub(super) fn read_main(&mut self, path: &Path) {
        let start = Location { file: FileId::MAIN, span: Span::default() };
        let Some(source) = self.load_source(path, start) else {
            self.sources.add(SourceFile::new(path.to_owned(), "", Encoding::Utf8, None));
            self.stop = Some(Stop::Hopeless);
            return;
        };
        let frame = self.open(path, &source, None);
        self.apply_defines();
        self.read_source(&frame, source);
    }

    pub(super) fn include(&mut self, frame: &Frame, file: &Expr) -> Option<()> {
        let (at, written) = (frame.at(file.span), self.file_name(frame, file)?);
        let path = self.locator.resolve(&self.folder_of(frame.file), written);
        self.record(at, false, || (Symbol::File(path.clone()), None));
        if self.includes.open.contains(&self.files.identity(&path)) {
            self.report(
                Code::CircularInclude.at(at, format!("{} includes itself", clip(written))).help("remove this line"),
            );
            // All of that file is being read anyway, so nothing goes missing.
            return Some(());
        }
        if self.includes.open.len() > limits::INCLUDE_DEPTH {
            return self.exceed_limit(at, format!("files are included more than {} deep", limits::INCLUDE_DEPTH));
        }
        let source = self.load_source(&path, at)?;
        let included = self.open(&path, &source, Some(at));
        let outer_path = self.assets.search_path.clone();
        self.read_source(&included, source);
        self.assets.search_path = outer_path;
        Some(())
    }

    /// What stands between `<` and `>`.
    pub(super) fn file_name<'t>(&mut self, frame: &'t Frame, file: &Expr) -> Option<&'t str> {
        let at = frame.at(file.span);
        if file.kind != ExprKind::File {
            return self.fail(
                Code::WrongKind
                    .at(at, "a file must stand here")
                    .help("write its name in angle brackets, as <LOGO.BMP>"),
            );
        }
        if file.span.range().len() > MAX_PATH {
            return self.exceed_limit(at, format!("the file name is longer than {MAX_PATH} bytes"));
        }
        Some(frame.text(file.span.inside(&frame.text)))
    }

    pub(super) fn folder_of(&self, file: FileId) -> PathBuf {
        self.sources[file].path.parent().map(Path::to_owned).unwrap_or_default()
    }

    /// Reads a file of any kind. `budget` is what remains of `limit`.
    pub(super) fn read_file(&mut self, path: &Path, at: Location, budget: u64, limit: u64) -> Option<Vec<u8>> {
        self.count_file(at)?;
        self.dependencies.push(path.to_owned());
        let name = path.display();
        match self.files.read(path, budget) {
            Ok(bytes) => Some(bytes),
            Err(error) if error.kind() == ErrorKind::FileTooLarge => {
                self.exceed_limit(at, format!("with {name}, the files are larger than the limit of {} MB", limit >> 20))
            }
            Err(error) => {
                let diagnostic = self.unreadable(path, at, &error);
                self.fail(diagnostic)
            }
        }
    }

    /// Counts a visit to the file system against the limit.
    pub(super) fn count_file(&mut self, at: Location) -> Option<()> {
        self.assets.files_named += 1;
        if self.assets.files_named > limits::FILES {
            return self.exceed_limit(at, format!("the source names more than {} files", limits::FILES));
        }
        Some(())
    }

    fn unreadable(&mut self, path: &Path, at: Location, error: &io::Error) -> Diagnostic {
        let name = path.display();
        if error.kind() != ErrorKind::NotFound {
            return Code::UnreadableFile
                .at(at, format!("cannot read {name}: {error}"))
                .help("check that it is a file that you may read");
        }
        let help = match self.locator.similar(path) {
            Some(similar) => format!("did you mean {similar}?"),
            None if at.span == Span::default() => "check the name and the folder".to_owned(),
            None => "check the name; a path starts from the file it stands in, or for fonts and pictures from the last `PATH:`".to_owned(),
        };
        Code::UnreadableFile.at(at, format!("cannot find {name}")).help(help)
    }

    fn load_source(&mut self, path: &Path, at: Location) -> Option<SourceText> {
        let bytes = self.read_file(path, at, limits::SOURCE_BYTES - self.includes.bytes_read, limits::SOURCE_BYTES)?;
        self.includes.bytes_read += bytes.len() as u64;
        match SourceText::decode(&bytes, self.options.encoding) {
            Ok(source) => Some(source),
            Err(error) => self.fail(Diagnostic::about_file(Code::NotText, at, &path.display().to_string(), &error)),
        }
    }

    fn open(&mut self, path: &Path, source: &SourceText, included_at: Option<Location>) -> Frame {
        let file = self.sources.add(SourceFile::new(path.to_owned(), &source.text, source.encoding, included_at));
        Frame { file, text: self.sources[file].text.clone() }
    }

    fn read_source(&mut self, frame: &Frame, SourceText { text, doubts, trailer, .. }: SourceText) {
        drop(text);
        self.includes.open.push(self.files.identity(&self.sources[frame.file].path));
        self.read_lines(frame);
        self.includes.open.pop();
        if self.stop.is_none() {
            self.warn_of_doubts(frame, &doubts);
            self.warn_of_trailer(frame, &trailer);
            self.warn_if_empty(frame);
        }
    }

    pub(super) fn read_lines(&mut self, frame: &Frame) {
        let mut waiting = Vec::new();
        for span in line_spans(&frame.text).filter(|span| !span.range().is_empty()) {
            if self.stop.is_some() {
                break;
            }
            let line = Line::parse(&frame.text, span, self.model().family);
            self.apply_allowances(frame, &line, &mut waiting);
            self.statement(frame, &line);
        }
    }

    /// A reading that the display has no code for would not compile, which speaks against it.
    fn warn_of_doubts(&mut self, frame: &Frame, doubts: &[Doubt]) {
        let matters = |doubt: &&Doubt| match (self.code_of(doubt.read), self.code_of(doubt.rival_reads)) {
            (Some(ours), Some(theirs)) => ours != theirs,
            (Some(_), None) => doubt.is_toss_up && doubt.rival == Encoding::Windows1252,
            // That is an error already, whose help names the option.
            (None, _) => false,
        };
        if let Some(&Doubt { span, read, rival, rival_reads, .. }) = doubts.iter().find(matters) {
            let chosen = self.sources[frame.file].encoding;
            let message =
                format!("this is `{read}` if the file is in {chosen}, as was assumed, but `{rival_reads}` in {rival}");
            let help = format!("pass `--encoding {chosen}` or `--encoding {rival}`, or save the file as UTF-8");
            self.report(Code::AmbiguousEncoding.at(frame.at(span), message).help(help));
        }
    }

    fn warn_if_empty(&mut self, frame: &Frame) {
        let file = &self.sources[frame.file];
        if frame.text.trim().is_empty() {
            let (at, message) =
                (file.included_at.unwrap_or(frame.at(Span::default())), format!("{} is empty", file.path.display()));
            self.report(Code::EmptyFile.at(at, message).help("check that it was copied or saved whole"));
        }
    }

    /// DOS editors leave old bytes behind the end mark; only whole command lines are suspicious.
    fn warn_of_trailer(&mut self, frame: &Frame, trailer: &[u8]) {
        if trailer.split(|byte| b"\r\n".contains(byte)).skip(1).any(|line| line.trim_ascii_start().starts_with(b"#")) {
            let end = frame.text.trim_end().len();
            let message = "a Ctrl-Z ends the file here, but commands follow it";
            self.report(
                Code::TextAfterEnd
                    .at(frame.at(Span::new(end, end)), message)
                    .help("delete the Ctrl-Z, or what follows it"),
            );
        }
    }
}
