//! The source or image that is served, built again at each save.

use std::path::Path;
use std::time::Instant;

use kitcomp_compiler::{Compilation, Live, Location, Settings};
use kitcomp_device::Model;
use kitcomp_screen::live::{Bench, Build, LineCompiler, Statement};
use serde_json::{Value, json};

use crate::commands::station::UnitArgs;
use crate::failure::Outcome;
use crate::report::Finding;
use crate::source::{self, DiskFiles, Loaded};
use crate::watch::WatchedFiles;
use crate::{disk, output};

pub(super) struct ServedFile<'a> {
    path: &'a Path,
    args: &'a UnitArgs,
    files: WatchedFiles,
    looked: Instant,
    has_changed: bool,
    /// These two are known even if the source has errors.
    pub(super) model: &'static Model,
    pub(super) settings: Settings,
}

impl<'a> ServedFile<'a> {
    /// A source with errors is served all the same. One that is missing is not.
    pub(super) fn open(path: &'a Path, args: &'a UnitArgs, bench: &mut Bench) -> Outcome<Self> {
        disk::read(path)?;
        let (files, looked) = (WatchedFiles::default(), Instant::now());
        let (model, settings) = (Model::DEFAULT, Settings::default());
        let mut served = Self { path, args, files, looked, has_changed: false, model, settings };
        served.load(bench)?;
        Ok(served)
    }

    /// An editor may be halfway through saving when a change is first seen, so the build waits for the next look.
    pub(super) fn follow_saves(&mut self, bench: &mut Bench) {
        if self.looked.elapsed() < WatchedFiles::INTERVAL {
            return;
        }
        if self.has_changed {
            self.load(bench).unwrap_or_else(|failure| failure.print());
        }
        (self.has_changed, self.looked) = (self.files.have_changed(), Instant::now());
    }

    fn load(&mut self, bench: &mut Bench) -> Outcome {
        self.files = WatchedFiles::watching(self.path);
        // Whatever goes wrong from here on, the page says that the screen is an old one.
        bench.update(json!([]), None);
        if source::is_named_as_image(self.path) { self.read_image(bench) } else { self.compile(bench) }
    }

    fn read_image(&mut self, bench: &mut Bench) -> Outcome {
        let Loaded { image, inputs, .. } = self.args.source.load(self.path, &self.files)?;
        self.args.check_outputs(&inputs)?;
        self.model = image.program.model;
        bench.prepare(self.args.setup(self.model, &self.settings)?, line_compiler(None));
        bench.update(json!([]), Some(Build::of_image(image)));
        Ok(())
    }

    fn compile(&mut self, bench: &mut Bench) -> Outcome {
        let (compilation, map) = kitcomp_compiler::compile_mapped(self.path, &self.files, &self.args.source.options());
        self.args.check_outputs(&compilation.dependencies)?;
        let findings = for_the_page(&compilation);
        let (Compilation { image, sources, model, settings, .. }, names) = (compilation, map.names().clone());
        (self.model, self.settings) = (model, settings);
        if image.is_some() {
            bench.prepare(self.args.setup(model, &self.settings)?, line_compiler(map.live()));
        }
        let statement_at = Box::new(move |slot, offset| {
            let Location { file, span } = map.locate(slot, offset)?;
            let (file, line) = (&sources[file], sources[file].position(span.start()).line);
            let text = output::printable(file.line(line - 1).of(&file.text).trim());
            Some(Statement { file: disk::tidy(&file.path).to_string_lossy().into_owned(), line, text })
        });
        bench.update(findings.into(), image.map(|image| Build { image, names, statement_at }));
        Ok(())
    }
}

/// Compiles the lines of the page's field, with the constants and templates of a source if there is one.
pub(super) fn line_compiler(mut source: Option<Live>) -> LineCompiler {
    Box::new(move |model, line| {
        let commands = match &mut source {
            Some(live) => live.line(line, &DiskFiles),
            // A blank KIT becomes the model that a host burns into it.
            None => Live::bare(model).line(line, &DiskFiles),
        };
        commands.map(|commands| commands.bytes).map_err(|error| error.to_string())
    })
}

/// A file that is included twice gives its findings twice. The page does not show who included it, and lists them once.
fn for_the_page(compilation: &Compilation) -> Vec<Value> {
    let mut listed = Vec::new();
    for Finding { code, place, message, help, excerpt, marked, .. } in Finding::all_of(compilation) {
        let finding = json!({
            "severity": code.severity().to_string(), "code": code.id(), "place": place.to_string(),
            "message": message, "help": help, "excerpt": excerpt, "marked": [marked.start, marked.end],
        });
        if !listed.contains(&finding) {
            listed.push(finding);
        }
    }
    listed
}
