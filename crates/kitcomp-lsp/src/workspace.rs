//! The open buffers, and the compilations that they are part of.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use kitcomp_compiler::{
    Compilation, Files, FindError, Found, Location, Occurrence, Options, SourceFile, Style, limits,
};
use kitcomp_syntax::{Line, Span};
use lsp_types::Position;

use crate::misreading::{self, Misreading};
use crate::positions;
use crate::uri::{self, Uri};

/// The search for sources looks at no more names than this, in case the workspace is a home folder.
const MAX_SEARCHED: usize = 5000;
/// How many folders up an includer is looked for outside the workspace.
const MAX_ASCENT: usize = 3;

pub(crate) struct Workspace<'a> {
    disk: &'a dyn Files,
    options: Options,
    roots: BTreeSet<PathBuf>,
    /// By identity, as all paths here are.
    buffers: BTreeMap<PathBuf, Buffer>,
    /// For each open `.kmi`, the sources on disk that include it.
    includers: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// By their main file.
    pub(crate) projects: BTreeMap<PathBuf, Compilation>,
    is_current: bool,
    /// Whether there are compilations whose findings the editor has not been given.
    pub(crate) has_news: bool,
}

pub(crate) struct Buffer {
    pub(crate) uri: Uri,
    pub(crate) text: String,
    pub(crate) misreading: Option<Misreading>,
}

/// A place in an open buffer, with the compilation that explains it.
pub(crate) struct Cursor<'a> {
    pub(crate) workspace: &'a Workspace<'a>,
    pub(crate) project: &'a Compilation,
    pub(crate) file: &'a SourceFile,
    pub(crate) offset: usize,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(disk: &'a dyn Files, options: Options) -> Self {
        let options = Options { record_occurrences: true, ..options };
        let (roots, buffers, includers, projects) = Default::default();
        Self { disk, options, roots, buffers, includers, projects, is_current: true, has_news: false }
    }

    pub(crate) fn set_roots(&mut self, folders: impl Iterator<Item = Uri>) {
        // An editor with no folder may say so with an empty URI.
        let folders = folders.map(|uri| self.key(&uri)).filter(|folder| folder.is_absolute());
        self.roots = folders.collect();
    }

    pub(crate) fn text(&self, uri: &Uri) -> Option<&str> {
        self.buffers.get(&self.key(uri)).map(|buffer| buffer.text.as_str())
    }

    pub(crate) fn edit(&mut self, uri: Uri, text: String) {
        let misreading = self.misreading(&uri, &text);
        self.buffers.insert(self.key(&uri), Buffer { uri, text, misreading });
        self.is_current = false;
    }

    pub(crate) fn close(&mut self, uri: &Uri) {
        self.buffers.remove(&self.key(uri));
        self.forget_disk();
    }

    pub(crate) fn forget_disk(&mut self) {
        self.includers.clear();
        self.is_current = false;
        // A save can change a buffer's identity, and the encoding of its file.
        for Buffer { uri, text, .. } in std::mem::take(&mut self.buffers).into_values() {
            self.edit(uri, text);
        }
    }

    /// Judges the text that the editor has for a file, which need not be a source.
    pub(crate) fn misreading(&self, uri: &Uri, text: &str) -> Option<Misreading> {
        if !text.contains(misreading::is_suspect) {
            return None;
        }
        Misreading::of_open(&self.disk.read(&self.key(uri), limits::SOURCE_BYTES).ok()?, text, self.options.encoding)
    }

    pub(crate) fn is_misread(&self, path: &Path) -> bool {
        self.buffers.get(&self.identity(path)).is_some_and(|buffer| buffer.misreading.is_some())
    }

    /// Refuses a file that the editor has misread, or may misread when it opens it. Every edit must pass this.
    pub(crate) fn allow_edit(&self, uri: &Uri) -> Result<(), String> {
        let path = self.key(uri);
        let refuse = |misreading: &Misreading| Err(format!("Nothing was changed: {}", misreading.explain(&path)));
        if let Some(buffer) = self.buffers.get(&path) {
            return buffer.misreading.as_ref().map_or(Ok(()), refuse);
        }
        let file = self.disk.read(&path, limits::SOURCE_BYTES).unwrap_or_default();
        Misreading::of_unopened(&file, self.options.encoding).as_ref().map_or(Ok(()), refuse)
    }

    /// Compiles each open source, and for each open include file the sources that include it.
    pub(crate) fn refresh(&mut self) {
        if std::mem::replace(&mut self.is_current, true) {
            return;
        }
        let (included, mains): (Vec<_>, Vec<_>) = self.buffers.keys().cloned().partition(|path| is_include_file(path));
        self.projects = mains.into_iter().map(|main| (main.clone(), self.compile(&main))).collect();
        for path in included {
            if self.project_of(&path).is_some() {
                continue;
            }
            let includers = self.includers.get(&path).cloned().unwrap_or_else(|| self.find_includers(&path));
            for main in &includers {
                self.projects.insert(main.clone(), self.compile(main));
            }
            if self.project_of(&path).is_none() {
                self.projects.insert(path.clone(), self.compile(&path));
            }
            self.includers.insert(path, includers);
        }
        self.has_news = true;
    }

    pub(crate) fn cursor(&self, uri: &Uri, position: Position) -> Option<Cursor<'_>> {
        let (project, file) = self.project_of(&self.key(uri))?;
        Some(Cursor { workspace: self, project, file, offset: positions::offset(file, position) })
    }

    pub(crate) fn compile(&self, main: &Path) -> Compilation {
        kitcomp_compiler::compile(main, self, &self.options)
    }

    pub(crate) fn buffers(&self) -> impl Iterator<Item = (&PathBuf, &Buffer)> {
        self.buffers.iter()
    }

    /// The sources that include a file, directly or through others.
    pub(crate) fn find_includers(&self, path: &Path) -> Vec<PathBuf> {
        self.sources_near(path).into_iter().filter(|main| self.file_in(&self.compile(main), path).is_some()).collect()
    }

    /// The editor's own spelling if it has the file open. What `-D` defines is in no file.
    pub(crate) fn uri(&self, path: &Path) -> Option<Uri> {
        let path = self.identity(path);
        self.buffers
            .get(&path)
            .map(|buffer| buffer.uri.clone())
            .or_else(|| self.disk.exists(&path).then(|| Uri::of(&path)))
    }

    pub(crate) fn locate(&self, file: &SourceFile, span: Span) -> Option<uri::Location> {
        Some(uri::Location { uri: self.uri(&file.path)?, range: positions::range(file, span) })
    }

    /// The sources that might include `path`: open ones, those above it, and those in the workspace.
    pub(crate) fn sources_near(&self, path: &Path) -> BTreeSet<PathBuf> {
        let mut found: BTreeSet<_> = self.buffers.keys().filter(|path| !is_include_file(path)).cloned().collect();
        let above = path.ancestors().skip(1).take(1 + MAX_ASCENT).map(|folder| (folder.to_owned(), false));
        let mut folders: VecDeque<_> = above.chain(self.roots.iter().map(|root| (root.clone(), true))).collect();
        let mut searched = 0;
        while let Some((folder, descend)) = folders.pop_front() {
            for name in self.disk.list(&folder).into_iter().take(MAX_SEARCHED - searched) {
                searched += 1;
                if name.as_encoded_bytes().starts_with(b".") {
                    continue;
                }
                if has_extension(Path::new(&name), "kmc") {
                    found.insert(self.identity(&folder.join(name)));
                } else if descend {
                    folders.push_back((folder.join(name), true));
                }
            }
        }
        found
    }

    pub(crate) fn file_in<'c>(&self, project: &'c Compilation, path: &Path) -> Option<&'c SourceFile> {
        project.sources.iter().map(|(_, file)| file).find(|file| self.identity(&file.path) == path)
    }

    fn project_of(&self, path: &Path) -> Option<(&Compilation, &SourceFile)> {
        self.projects
            .get(path)
            .into_iter()
            .chain(self.projects.values())
            .find_map(|project| Some((project, self.file_in(project, path)?)))
    }

    pub(crate) fn key(&self, uri: &Uri) -> PathBuf {
        self.identity(&uri.path(|path| self.disk.exists(path)))
    }
}

/// The disk, with the editor's unsaved buffers laid over it.
impl Files for Workspace<'_> {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        // A misread text would bring false findings into the other files too.
        match self.buffers.get(&self.identity(path)).filter(|buffer| buffer.misreading.is_none()) {
            Some(buffer) if buffer.text.len() as u64 + 3 > limit => Err(io::ErrorKind::FileTooLarge.into()),
            // The editor has decoded it already, and the mark says so.
            Some(buffer) => Ok(format!("\u{feff}{}", buffer.text).into_bytes()),
            None => self.disk.read(path, limit),
        }
    }

    fn exists(&self, path: &Path) -> bool {
        self.disk.exists(path) || self.buffers.contains_key(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.disk.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.disk.identity(path)
    }

    fn find_font(&self, family: &str, style: Style, folders: &[PathBuf]) -> Result<Found, FindError> {
        self.disk.find_font(family, style, folders)
    }
}

pub(crate) fn is_include_file(path: &Path) -> bool {
    has_extension(path, "kmi")
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

impl<'a> Cursor<'a> {
    pub(crate) fn line_span(&self) -> Span {
        self.file.line(self.file.line_index(self.offset))
    }

    pub(crate) fn line(&self) -> Line {
        Line::parse(&self.file.text, self.line_span(), self.project.model.family)
    }

    /// What the compiler recorded in this file.
    pub(crate) fn occurrences(&self) -> impl DoubleEndedIterator<Item = &'a Occurrence> + use<'a> {
        let (project, file) = (self.project, self.file);
        project
            .occurrences
            .iter()
            .filter(move |occurrence| std::ptr::eq(&project.sources[occurrence.location.file], file))
    }

    /// What it recorded at the cursor, narrowest first.
    pub(crate) fn meanings(&self) -> Vec<&'a Occurrence> {
        let mut found: Vec<_> =
            self.occurrences().filter(|occurrence| occurrence.location.span.touches(self.offset)).collect();
        found.sort_by_key(|occurrence| {
            (occurrence.location.span.range().len(), occurrence.value.is_none(), !occurrence.defines)
        });
        found
    }

    pub(crate) fn locate(&self, Location { file, span }: Location) -> Option<uri::Location> {
        self.workspace.locate(&self.project.sources[file], span)
    }
}
