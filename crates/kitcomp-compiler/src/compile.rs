//! From a source to its image: the pass, the checks and the layout.

use std::path::Path;

use kitcomp_device::Model;
use kitcomp_eeprom::{BuildError, Image};

use crate::annotations::Annotations;
use crate::live::HostFonts;
use crate::pass::{self, PassResult};
use crate::{Code, Compilation, Diagnostic, Files, Live, Location, Options, SourceMap, characters, lint};

/// Compiles the source at `path` with all that it includes.
pub fn compile(path: &Path, files: &dyn Files, options: &Options) -> Compilation {
    compile_mapped(path, files, options).0
}

/// The same, with the way back from the program to the source.
pub fn compile_mapped(path: &Path, files: &dyn Files, options: &Options) -> (Compilation, SourceMap) {
    let read = |model, free| pass::read(path, files, options, model, free);
    let mut pass = read(options.model.unwrap_or(Model::DEFAULT), None);
    if let Some(model) = pass.other_model {
        pass = read(model, None);
    }
    if !pass.scope.tables.without_code().is_empty() {
        let mut free = characters::choose_codes(&pass);
        let shortage = free.shortage.take();
        pass = read(pass.scope.model(), Some(free));
        shortage.into_iter().for_each(|error| pass.report.add(error));
    }
    let exports = characters::complete_fonts(&mut pass);
    let (compilation, map) = finish(pass, options);
    (compilation, SourceMap { exports, ..map })
}

fn finish(pass: PassResult, options: &Options) -> (Compilation, SourceMap) {
    let fonts = HostFonts::of(&pass);
    let PassResult {
        mut report,
        sources,
        dependencies,
        setup,
        scope,
        picture_folder,
        listings,
        origins,
        annotations,
        ..
    } = pass;
    let slots = &scope.slots;
    let is_whole = !report.has_given_up();
    if is_whole {
        let is_defined = |slot| slots.is_defined(slot);
        lint::inspect(slots.program(), &listings, &is_defined, &sources, &annotations, &mut report.findings);
    }

    let (program, Annotations { names, definitions, .. }) = (slots.program().clone(), annotations);
    let (model, mut map) = (program.model, SourceMap { names, definitions, origins, ..SourceMap::default() });
    let image = match is_whole.then(|| Image::build(program, options.eeprom_size.or(setup.eeprom_size))) {
        Some(Ok(image)) => Some(image).filter(|_| !report.findings.has_errors()),
        Some(Err(error)) => report.fail(does_not_fit(&error, &map)),
        None => None,
    };
    let (occurrences, settings) = (report.take_occurrences(), setup.settings);
    let (diagnostics, truncated) = report.findings.finish(&sources, &mut map);
    map.live = image.is_some().then(|| Live::new(scope, fonts, sources.clone(), picture_folder));
    (Compilation { model, image, settings, diagnostics, truncated, sources, dependencies, occurrences }, map)
}

fn does_not_fit(error: &BuildError, map: &SourceMap) -> Diagnostic {
    let (culprit, help) = match error {
        BuildError::Overflow { largest, .. } if !largest.is_empty() => {
            let size = |&(slot, len)| match map.names().of(slot) {
                Some(name) => format!("{slot} ({name}, {len} bytes)"),
                None => format!("{slot} ({len} bytes)"),
            };
            let sizes: Vec<_> = largest.iter().map(size).collect();
            (Some(largest[0].0), format!("the largest items are {}", sizes.join(", ")))
        }
        BuildError::Overflow { .. } => {
            (None, "that is less than the image's own tables; check the EEPROM size".to_owned())
        }
        BuildError::Unstorable(slot) => (Some(*slot), "remove it".to_owned()),
    };
    let location = culprit.and_then(|slot| map.definition(slot)).unwrap_or(Location::start());
    Code::DoesNotFit.at(location, error.to_string()).help(help)
}
