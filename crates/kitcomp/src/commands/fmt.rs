use std::path::{Path, PathBuf};

use clap::Args;
use kitcomp_compiler::{Code, SourceFile, limits};
use kitcomp_device::Family;
use kitcomp_syntax::{SourceText, SyntaxError};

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
    #[command(flatten)]
    source: SourceArgs,
}

impl Fmt {
    pub(crate) fn run(self) -> Outcome {
        let Found { files, missed } = search::sources(&self.paths, &["kmc", "kmi"])?;
        failure::report_each(files.iter().map(|file| self.format(file)))?;
        if missed { Err(Failure::reported()) } else { Ok(()) }
    }

    fn format(&self, path: &Path) -> Outcome {
        let (name, encoding) = (path.display(), self.source.options().encoding);
        let file = disk::read_within(path, limits::SOURCE_BYTES)?;
        let source = SourceText::decode(&file, encoding).map_err(|error| Failure::in_file(&name, &error))?;
        let tidy = kitcomp_syntax::format_file(&file, &source, self.family(path), encoding).map_err(
            |SyntaxError { problem, span }| {
                let at = SourceFile::new(path.to_owned(), &source.text, source.encoding, None).position(span.start());
                Failure::input(
                    format_args!("{name}:{}:{}: {problem}; the file is left alone", at.line, at.column),
                    problem.help(),
                )
            },
        )?;
        let Some(tidy) = tidy else {
            let message = format!("{name} is left alone: it would not be read back the same in {}", source.encoding);
            return Err(Failure::input(message, "name its encoding with --encoding, or save it as UTF-8"));
        };
        match (tidy == file, self.check) {
            (true, _) => Ok(()),
            (false, true) => output::result(output::printable(&format!("{name}\n"))).and(Err(Failure::reported())),
            (false, false) => disk::write(path, &tidy).map(|()| output::status(format_args!("formatted {name}"))),
        }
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
