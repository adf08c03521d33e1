//! Files and paths: finding what a source names, and reading it within the limits.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use kitcomp_outline::{Found, Style};
use kitcomp_syntax::{Doubt, Encoding, Expr, ExprKind, SourceText};
use rustc_hash::FxHashSet;

use super::font_placeholders;
use super::locator::Locator;
use crate::input::Input;
use crate::report::Report;
use crate::suggest::clip;
use crate::{Code, Diagnostic, FileId, Files, Location, Placeholder, SourceFile, Sources, Symbol, limits};

/// No file system takes a longer path.
const MAX_PATH: usize = 1024;

/// A `<file>` in a source.
#[derive(Clone, Copy)]
pub(crate) struct FileName<'a> {
    /// What stands between the brackets.
    pub(crate) written: &'a str,
    pub(crate) at: Location,
}

impl<'a> FileName<'a> {
    pub(crate) fn of(report: &mut Report, input: &'a Input, file: &Expr) -> Option<Self> {
        let at = input.at(file.span);
        if file.kind != ExprKind::File {
            let help = "write its name in angle brackets, as <LOGO.BMP>";
            return report.fail(Code::WrongKind.at(at, "a file must stand here").help(help));
        }
        if file.span.range().len() > MAX_PATH {
            return report.exceed_limit(at, format!("the file name is longer than {MAX_PATH} bytes"));
        }
        Some(Self { written: input.inside(file.span), at })
    }
}

/// A source file that is ready to be read, until [`Loader::close`].
pub(crate) struct Opened {
    pub(crate) input: Input,
    pub(crate) doubts: Vec<Doubt>,
    pub(crate) trailer: Vec<u8>,
}

struct OpenFile {
    identity: PathBuf,
    /// The last `PATH:` in this file.
    search_path: Option<PathBuf>,
}

/// How much of one kind of file may still be read.
struct ByteBudget {
    limit: u64,
    spent: u64,
}

pub(crate) struct Loader<'a> {
    files: &'a dyn Files,
    encoding: Option<Encoding>,
    locator: Locator<'a>,
    sources: Sources,
    dependencies: Vec<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<OpenFile>,
    files_named: usize,
    source_bytes: ByteBudget,
    asset_bytes: ByteBudget,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(files: &'a dyn Files, encoding: Option<Encoding>) -> Self {
        Self {
            files,
            encoding,
            locator: Locator::new(files),
            sources: Sources::default(),
            dependencies: Vec::new(),
            open: Vec::new(),
            files_named: 0,
            source_bytes: ByteBudget { limit: limits::SOURCE_BYTES, spent: 0 },
            asset_bytes: ByteBudget { limit: limits::ASSET_BYTES, spent: 0 },
        }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Gives every source text, and the path of every file that was read or looked for.
    pub(crate) fn finish(self) -> (Sources, Vec<PathBuf>) {
        (self.sources, self.dependencies)
    }

    pub(crate) fn open_main(&mut self, report: &mut Report, path: &Path) -> Option<Opened> {
        self.open_source(report, path, None).or_else(|| {
            // The error needs a location, so an empty file stands in for the unreadable one.
            self.add_text(path, "");
            report.give_up();
            None
        })
    }

    /// Opens an included file. A file that includes itself is reported and gives `Some(None)`, since none of its
    /// definitions is lost.
    pub(crate) fn open_included(&mut self, report: &mut Report, name: FileName) -> Option<Option<Opened>> {
        let FileName { written, at } = name;
        let path = self.locator.resolve(&self.folder_of(at.file), written);
        report.record(at, false, || (Symbol::File(path.clone()), None));
        let identity = self.files.identity(&path);
        if self.open.iter().any(|open| open.identity == identity) {
            let message = format!("{} includes itself", clip(written));
            report.add(Code::CircularInclude.at(at, message).help("remove this line"));
            return Some(None);
        }
        if self.open.len() > limits::INCLUDE_DEPTH {
            return report.exceed_limit(at, format!("files are included more than {} deep", limits::INCLUDE_DEPTH));
        }
        self.open_source(report, &path, Some(at)).map(Some)
    }

    /// Ends the innermost file, and with it its `PATH:`.
    pub(crate) fn close(&mut self) {
        self.open.pop();
    }

    /// Adds a source that comes from no file.
    pub(crate) fn add_text(&mut self, name: &Path, text: &str) -> Input {
        let file = self.sources.add(SourceFile::new(name.to_owned(), text, Encoding::Utf8, None));
        Input::of(&self.sources, file)
    }

    /// The path that a name means from the file that it stands in, whether it exists or not.
    pub(crate) fn resolve(&mut self, report: &mut Report, name: FileName) -> Option<PathBuf> {
        self.count_file(report, name.at)?;
        Some(self.locator.resolve(&self.folder_of(name.at.file), name.written))
    }

    pub(crate) fn set_search_path(&mut self, path: PathBuf) {
        if let Some(innermost) = self.open.last_mut() {
            innermost.search_path = Some(path);
        }
    }

    /// The folders in which to look for the fonts and pictures of `file`, which is the file being read. If it has a
    /// `PATH:`, that is the only one. An included file without a `PATH:` also looks where its includer does.
    pub(crate) fn search_folders(&self, file: FileId) -> Vec<PathBuf> {
        let mut paths = self.open.iter().rev().map(|open| open.search_path.clone());
        match (paths.next().flatten(), paths.flatten().next()) {
            (Some(own), _) => vec![own],
            (None, Some(inherited)) => vec![inherited, self.folder_of(file)],
            (None, None) => vec![self.folder_of(file), self.folder_of(FileId::MAIN)],
        }
    }

    /// The path of a font or picture in the first folder that has it. If none does, its path in the first folder.
    pub(crate) fn locate(&mut self, name: FileName) -> PathBuf {
        let folders = self.search_folders(name.at.file);
        let mut places: Vec<_> = folders.iter().map(|folder| self.locator.resolve(folder, name.written)).collect();
        places.swap_remove(places.iter().position(|path| self.files.exists(path)).unwrap_or(0))
    }

    /// A file that only stands in for the real one is reported with the code `unusable`.
    pub(crate) fn read_asset(
        &mut self,
        report: &mut Report,
        path: &Path,
        at: Location,
        unusable: Code,
    ) -> Option<Vec<u8>> {
        self.read(report, path, at, unusable, |loader| &mut loader.asset_bytes)
    }

    /// Looks a font family up: where fonts and pictures are, beside the source, and then on the system.
    pub(crate) fn find_font(&mut self, report: &mut Report, family: &str, style: Style, at: Location) -> Option<Found> {
        self.count_file(report, at)?;
        let mut folders = self.search_folders(at.file);
        folders.extend([at.file, FileId::MAIN].map(|file| self.folder_of(file)));
        let mut seen = FxHashSet::default();
        folders.retain(|folder| seen.insert(folder.clone()));
        match self.files.find_font(family, style, &folders) {
            Ok(found) => {
                report.record(at, false, || (Symbol::File(found.path.clone()), None));
                self.dependencies.push(found.path.clone());
                if let Some(warning) = font_placeholders::passed_over(self.files, &folders, family, &found.path, at) {
                    report.add(warning);
                }
                Some(found)
            }
            Err(error) => report.fail(font_placeholders::not_found(self.files, &folders, &error, at)),
        }
    }

    fn open_source(&mut self, report: &mut Report, path: &Path, included_at: Option<Location>) -> Option<Opened> {
        let at = included_at.unwrap_or(Location::start());
        let bytes = self.read(report, path, at, Code::NotText, |loader| &mut loader.source_bytes)?;
        let SourceText { text, encoding, doubts, trailer, .. } = match SourceText::decode(&bytes, self.encoding) {
            Ok(source) => source,
            Err(error) => {
                return report.fail(Diagnostic::about_file(Code::NotText, at, &path.display().to_string(), &error));
            }
        };
        let file = self.sources.add(SourceFile::new(path.to_owned(), &text, encoding, included_at));
        self.open.push(OpenFile { identity: self.files.identity(path), search_path: None });
        Some(Opened { input: Input::of(&self.sources, file), doubts, trailer })
    }

    fn read(
        &mut self,
        report: &mut Report,
        path: &Path,
        at: Location,
        unusable: Code,
        budget: fn(&mut Self) -> &mut ByteBudget,
    ) -> Option<Vec<u8>> {
        self.count_file(report, at)?;
        self.dependencies.push(path.to_owned());
        let ByteBudget { limit, spent } = *budget(self);
        match self.files.read(path, limit - spent) {
            Ok(bytes) => {
                budget(self).spent += bytes.len() as u64;
                match Placeholder::of(path, &bytes) {
                    Some(kind) => report.fail(Diagnostic::about_file(unusable, at, &path.display().to_string(), &kind)),
                    None => Some(bytes),
                }
            }
            Err(error) if error.kind() == ErrorKind::FileTooLarge => {
                let (name, limit) = (path.display(), limit >> 20);
                report.exceed_limit(at, format!("with {name}, the files are larger than the limit of {limit} MB"))
            }
            Err(error) => report.fail(self.unreadable(path, at, &error)),
        }
    }

    /// Counts a visit to the file system against the limit.
    fn count_file(&mut self, report: &mut Report, at: Location) -> Option<()> {
        self.files_named += 1;
        if self.files_named > limits::FILES {
            return report.exceed_limit(at, format!("the source names more than {} files", limits::FILES));
        }
        Some(())
    }

    pub(crate) fn folder_of(&self, file: FileId) -> PathBuf {
        self.sources[file].path.parent().map(Path::to_owned).unwrap_or_default()
    }

    fn unreadable(&mut self, path: &Path, at: Location, error: &io::Error) -> Diagnostic {
        let name = path.display();
        if let Some(placeholder) = Placeholder::of_error(path, error, |stub| self.files.exists(stub)) {
            return Diagnostic::about_file(Code::UnreadableFile, at, &name.to_string(), &placeholder);
        }
        if error.kind() != ErrorKind::NotFound {
            return Code::UnreadableFile
                .at(at, format!("cannot read {name}: {error}"))
                .help("check that it is a file that you may read");
        }
        let help = match self.locator.similar(path) {
            Some(similar) => format!("did you mean {similar}?"),
            None if at == Location::start() => "check the name and the folder".to_owned(),
            None => "check the name; a path starts from the file it stands in, or for fonts and pictures from the last `PATH:`".to_owned(),
        };
        Code::UnreadableFile.at(at, format!("cannot find {name}")).help(help)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MemoryFiles;

    #[test]
    fn a_search_path_ends_with_its_file_and_no_file_is_opened_within_itself() {
        let files = MemoryFiles::default().with("p/main.kmc", "").with("p/Parts/A.kmi", "").with("p/Parts/x.bmp", "");
        let (mut loader, mut report) = (Loader::new(&files, None), Report::default());
        let named = |written, opened: &Opened| FileName { written, at: opened.input.at(Default::default()) };
        let main = loader.open_main(&mut report, Path::new("p/main.kmc")).unwrap();
        loader.set_search_path("p/art".into());

        let included = loader.open_included(&mut report, named(r"parts\a.KMI", &main)).flatten().unwrap();
        assert_eq!(loader.locate(named("X.BMP", &included)), Path::new("p/Parts/x.bmp"));
        loader.set_search_path("elsewhere".into());
        assert_eq!(loader.locate(named("X.BMP", &included)), Path::new("elsewhere/X.BMP"));
        assert!(matches!(loader.open_included(&mut report, named("a.kmi", &included)), Some(None)));

        loader.close();
        assert_eq!(loader.locate(named("X.BMP", &main)), Path::new("p/art/X.BMP"));
        assert_eq!(report.said(), ["E004 a.kmi includes itself"]);
    }
}
