//! The source or image that is served, built again at each save.

use std::path::Path;
use std::time::Instant;

use kitcomp_compiler::{Compilation, Location, Settings};
use kitcomp_device::Model;
use kitcomp_screen::live::{Bench, Build, LineCompiler, Statement};
use serde_json::{Value, json};

use crate::commands::station::UnitArgs;
use crate::failure::Outcome;
use crate::report::Finding;
use crate::source::{self, Loaded};
use crate::watch::WatchedFiles;
use crate::{disk, output};

pub(super) struct Project<'a> {
    path: &'a Path,
    args: &'a UnitArgs,
    files: WatchedFiles,
    looked: Instant,
    has_changed: bool,
    /// These two are known even if the source has errors.
    pub(super) model: &'static Model,
    pub(super) settings: Settings,
}

impl<'a> Project<'a> {
    /// A source with errors is served all the same. One that is missing is not.
    pub(super) fn open(path: &'a Path, args: &'a UnitArgs, bench: &mut Bench) -> Outcome<Self> {
        disk::read(path)?;
        let (files, looked) = (WatchedFiles::default(), Instant::now());
        let (model, settings) = (Model::DEFAULT, Settings::default());
        let mut project = Self { path, args, files, looked, has_changed: false, model, settings };
        project.load(bench)?;
        Ok(project)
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
        let (findings, build) = if source::is_named_as_image(self.path) { self.read_image() } else { self.compile() }?;
        if build.is_some() {
            bench.prepare(self.args.setup(self.model, &self.settings)?, line_compiler());
        }
        bench.update(findings.into(), build);
        Ok(())
    }

    fn read_image(&mut self) -> Outcome<(Vec<Value>, Option<Build>)> {
        let Loaded { image, inputs, .. } = self.args.source.load(self.path, &self.files)?;
        self.args.check_outputs(&inputs)?;
        self.model = image.program.model;
        Ok((Vec::new(), Some(Build::of_image(image))))
    }

    fn compile(&mut self) -> Outcome<(Vec<Value>, Option<Build>)> {
        let (compilation, map) = kitcomp_compiler::compile_mapped(self.path, &self.files, &self.args.source.options());
        self.args.check_outputs(&compilation.dependencies)?;
        let findings = for_the_page(&compilation);
        let (Compilation { image, sources, model, settings, .. }, names) = (compilation, map.names().clone());
        (self.model, self.settings) = (model, settings);
        let statement_at = Box::new(move |slot, offset| {
            let Location { file, span } = map.locate(slot, offset)?;
            let (file, line) = (&sources[file], sources[file].position(span.start()).line);
            let text = output::printable(file.line(line - 1).of(&file.text).trim());
            Some(Statement { file: disk::tidy(&file.path).to_string_lossy().into_owned(), line, text })
        });
        Ok((findings, image.map(|image| Build { image, names, statement_at })))
    }
}

pub(super) fn line_compiler() -> LineCompiler {
    Box::new(|_, _| Err("this page takes only a macro's number or name".to_owned()))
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
