//! From a source to its image: the pass, the checks and the layout.

use std::path::Path;

use kitcomp_device::Model;
use kitcomp_eeprom::{BuildError, Image};

use crate::pass::Pass;
use crate::wording::Wording;
use crate::{Code, Compilation, Diagnostic, Files, Location, Options, SourceMap, lint};

/// Compiles the source at `path` with all that it includes.
pub fn compile(path: &Path, files: &dyn Files, options: &Options) -> Compilation {
    compile_mapped(path, files, options).0
}

/// The same, with the way back from the program to the source.
pub fn compile_mapped(path: &Path, files: &dyn Files, options: &Options) -> (Compilation, SourceMap) {
    let mut pass = Pass::run(path, files, options, options.model.unwrap_or(Model::DEFAULT));
    if let Some(model) = pass.model_line.other_model {
        pass = Pass::run(path, files, options, model);
    }
    finish(pass, options)
}

fn finish(pass: Pass, options: &Options) -> (Compilation, SourceMap) {
    let Pass { mut report, loader, constants, mut slots, macros, setup, mut wording, .. } = pass;
    let (sources, dependencies) = loader.finish();
    let (listings, origins) = macros.finish(&mut slots);
    constants.explain_undefined(&mut report);
    wording.names.slots = slots.names();
    wording.names.constants = constants.into_numbers();
    wording.definitions = slots.definitions().clone();
    let is_whole = !report.is_hopeless();
    if is_whole {
        lint::check(slots.program(), &listings, &|slot| slots.is_defined(slot), &sources, &mut report.findings);
    }

    let (program, Wording { names, definitions, .. }) = (slots.into_program(), wording);
    let (model, mut map) = (program.model, SourceMap { names, definitions, origins, ..SourceMap::default() });
    let image = match is_whole.then(|| Image::build(program, options.eeprom_size.or(setup.eeprom_size))) {
        Some(Ok(image)) => Some(image).filter(|_| !report.findings.has_errors()),
        Some(Err(error)) => report.fail(does_not_fit(&error, &map)),
        None => None,
    };
    let (occurrences, settings) = (report.take_occurrences(), setup.settings);
    let (diagnostics, truncated, allowances) = report.findings.finish(&sources);
    map.allowances = allowances;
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
