//! `fmt --to-utf8`.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use kitcomp_compiler::{Code, Compilation, Files, FindError, Found, Style, limits};
use kitcomp_syntax::{Doubt, Encoding, SourceText};

use super::left_alone;
use crate::disk;
use crate::failure::{Failure, Outcome};
use crate::source::{DiskFiles, SourceArgs};

pub(super) struct Converter {
    /// The files of projects such as one in Windows-1251. That is read as Windows-1252 and builds right, because
    /// its bytes reach a Cyrillic font unchanged. In UTF-8 its texts would be Latin nonsense.
    in_other_script: HashSet<PathBuf>,
}

impl Converter {
    /// Tries the conversion on each project among `files`, in memory.
    pub(super) fn for_projects(files: &[PathBuf], options: &SourceArgs) -> Self {
        let wrong_characters = |project: &Compilation| {
            project.diagnostics.iter().filter(|finding| finding.code == Code::WrongCharacter).count()
        };
        let mut in_other_script = HashSet::new();
        for main in files.iter().filter(|file| !disk::has_extension(file, &["kmi"])) {
            let before = options.compile(main, &DiskFiles);
            if wrong_characters(&options.compile(main, &AsIfConverted(&before))) > wrong_characters(&before) {
                in_other_script.extend(before.sources.iter().map(|(_, file)| DiskFiles.identity(&file.path)));
            }
        }
        Self { in_other_script }
    }

    /// The compiler reads the result as the very same text, so the image cannot change.
    pub(super) fn convert(&self, path: &Path, file: &[u8], source: &SourceText) -> Outcome<Vec<u8>> {
        let encoding = source.encoding;
        // `--encoding` is meant for the other files of a folder; converting this one again would garble it.
        if !matches!(encoding, Encoding::Utf16Le | Encoding::Utf16Be) && str::from_utf8(file).is_ok() {
            return Ok(file.to_vec());
        }
        if self.in_other_script.contains(&DiskFiles.identity(path)) {
            let problem = format!("its texts are in the code page of a `WinFont:`, and not in {encoding}");
            let help = "open it with that code page in an editor, and save it as UTF-8 there";
            return Err(Failure::input(format_args!("{} is left alone: {problem}", path.display()), help));
        }
        // After the conversion, nothing would show that the encoding was a guess.
        if let Some(&Doubt { span, read, rival, rival_reads, .. }) = source.doubts.first() {
            let doubt = format!("this is `{read}` if the file is in {encoding}, but `{rival_reads}` in {rival}");
            let help = format!("say which is right, with `--encoding {encoding}` or `--encoding {rival}`");
            return Err(left_alone(path, source, span.start(), doubt, help));
        }
        if source.encode(&source.text) != file {
            let offset = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
            let help = "type that character again, or name the file's true encoding with --encoding";
            return Err(left_alone(path, source, offset, format_args!("these bytes are not valid {encoding}"), help));
        }
        let converted = source.to_utf8().into_bytes();
        if converted.len() as u64 > limits::SOURCE_BYTES {
            return Err(left_alone(
                path,
                source,
                0,
                "in UTF-8 it would be too large for a source",
                "split it with INCLUDE",
            ));
        }
        Ok(converted)
    }
}

/// The disk, with the sources of one compilation in UTF-8.
struct AsIfConverted<'a>(&'a Compilation);

impl Files for AsIfConverted<'_> {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        match self.0.sources.iter().find(|(_, file)| file.path == path) {
            Some((_, file)) => Ok(format!("\u{feff}{}", file.text).into_bytes()),
            None => DiskFiles.read(path, limit),
        }
    }

    fn exists(&self, path: &Path) -> bool {
        DiskFiles.exists(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        DiskFiles.list(folder)
    }

    fn find_font(&self, family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
        DiskFiles.find_font(family, style, folders)
    }
}
