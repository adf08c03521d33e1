mod to_utf8;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_compiler::{Code, SourceFile, limits};
use kitcomp_device::Family;
use kitcomp_syntax::{SourceText, SyntaxError};

use self::to_utf8::Converter;
use crate::failure::{self, Failure, Outcome};
use crate::search::{self, Found};
use crate::source::{DiskFiles, SourceArgs};
use crate::{disk, output};

#[derive(Args)]
pub(crate) struct Fmt {
    /// Sources, and folders to search for .kmc and .kmi files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Convert the files to UTF-8 and leave their layout alone; they build to the same bytes
    #[arg(long)]
    to_utf8: bool,
    #[command(flatten)]
    source: SourceArgs,
}

impl Fmt {
    pub(crate) fn run(self) -> Outcome {
        let Found { files, missed } = search::sources(&self.paths, &["kmc", "kmi"])?;
        let converter = self.to_utf8.then(|| Converter::for_projects(&files, &self.source));
        failure::report_each(files.iter().map(|file| self.rewrite(file, converter.as_ref())))?;
        if missed { Err(Failure::reported()) } else { Ok(()) }
    }

    fn rewrite(&self, path: &Path, converter: Option<&Converter>) -> Outcome {
        let (name, file) = (path.display(), disk::read_within(path, limits::SOURCE_BYTES)?);
        let source = SourceText::decode(&file, self.source.options().encoding)
            .map_err(|error| Failure::in_file(&name, &error))?;
        let (new, done) = if let Some(converter) = converter {
            (converter.convert(path, &file, &source)?, format!("converted {name} from {} to UTF-8", source.encoding))
        } else {
            (self.formatted(path, &file, &source)?, format!("formatted {name}"))
        };
        match (new == file, self.check) {
            (true, _) => Ok(()),
            (false, true) => output::result(output::printable(&format!("{name}\n"))).and(Err(Failure::reported())),
            (false, false) => disk::write(path, &new).map(|()| output::status(done)),
        }
    }

    fn formatted(&self, path: &Path, file: &[u8], source: &SourceText) -> Outcome<Vec<u8>> {
        let tidy = kitcomp_syntax::format_file(file, source, self.family(path), self.source.options().encoding)
            .map_err(|SyntaxError { problem, span }| left_alone(path, source, span.start(), problem, problem.help()))?;
        tidy.ok_or_else(|| {
            Failure::input(
                format_args!(
                    "{} is left alone: it would not be read back the same in {}",
                    path.display(),
                    source.encoding
                ),
                "name its encoding with --encoding, or save it as UTF-8",
            )
        })
    }

    /// An included file may serve any model, unless one is given.
    fn family(&self, path: &Path) -> Option<Family> {
        if disk::has_extension(path, &["kmi"]) {
            return self.source.options().model.map(|model| model.family);
        }
        let compilation = self.source.compile(path, &DiskFiles);
        let in_doubt = compilation
            .diagnostics
            .iter()
            .any(|diagnostic| matches!(diagnostic.code, Code::UnknownModel | Code::UnreadableFile | Code::Limit));
        (!in_doubt).then_some(compilation.model.family)
    }
}

fn left_alone(path: &Path, source: &SourceText, offset: usize, problem: impl Display, help: impl Display) -> Failure {
    let at = SourceFile::new(path.to_owned(), &source.text, source.encoding, None).position(offset);
    Failure::input(
        format_args!("{}:{}:{}: {problem}; the file is left alone", path.display(), at.line, at.column),
        help,
    )
}
