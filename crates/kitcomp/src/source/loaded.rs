use std::cell::RefCell;
use std::mem::take;
use std::path::{Path, PathBuf};

use kitcomp_compiler::{Code, Compilation, Export, Live, Settings, SourceMap};
use kitcomp_eeprom::{Image, Names, Slot};

use crate::failure::Outcome;
use crate::{backup, disk, output, report};

/// An image, with what its source says about it, if it came from one.
pub(crate) struct Loaded {
    pub(crate) image: Image,
    pub(crate) settings: Settings,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) names: Names,
    provenance: Provenance,
}

/// What it takes to report more findings later.
enum Provenance {
    Source(Box<RefCell<Compilation>>, Box<SourceMap>),
    Image { allowed: Vec<Code> },
}

impl Loaded {
    /// `None` if the source has errors.
    pub(super) fn of_source(mut compilation: Compilation, map: SourceMap) -> Option<Self> {
        Some(Self {
            image: compilation.image.take()?,
            settings: take(&mut compilation.settings),
            inputs: take(&mut compilation.dependencies),
            names: map.names().clone(),
            provenance: Provenance::Source(Box::new(compilation.into()), map.into()),
        })
    }

    pub(super) fn of_image(image: Image, path: &Path, allowed: Vec<Code>) -> Self {
        let (settings, names) = Default::default();
        Self { image, settings, inputs: vec![path.to_owned()], names, provenance: Provenance::Image { allowed } }
    }

    /// What compiles a host's lines and fills in the templates. An image has no constants and no templates.
    pub(crate) fn live(&self) -> Live {
        let of_source = if let Provenance::Source(_, map) = &self.provenance { map.live() } else { None };
        of_source.unwrap_or_else(|| Live::bare(self.image.program.model))
    }

    /// Prints warnings about bytes of macros, each given as its slot, offset, message and help. Those
    /// of a source stand at their lines.
    pub(crate) fn warn_at(&self, code: Code, findings: impl IntoIterator<Item = (Slot, usize, String, String)>) {
        match &self.provenance {
            Provenance::Image { allowed } if allowed.contains(&code) => {}
            Provenance::Image { .. } => {
                for (slot, offset, message, help) in findings {
                    output::warning(format_args!("{slot}, byte {offset}: {message}"));
                    output::help(help);
                }
            }
            Provenance::Source(compilation, map) => {
                let compilation = &mut *compilation.borrow_mut();
                (compilation.diagnostics, compilation.truncated) = (Vec::new(), false);
                for (slot, offset, message, help) in findings {
                    match map.locate(slot, offset).or_else(|| map.definition(slot)) {
                        Some(location) => map.report(compilation, code.at(location, message).help(help)),
                        None => output::warning(format_args!("{slot}: {message}")),
                    }
                }
                report::print_findings(compilation);
            }
        }
    }

    /// Writes the files that the source asks for beside its image, which goes to `output`.
    pub(crate) fn write_exports(&self, output: &Path) -> Outcome {
        let Provenance::Source(_, map) = &self.provenance else {
            return Ok(());
        };
        for Export { path, content, .. } in map.exports() {
            disk::refuse_shared_outputs(&[output, path])?;
            self.refuse_to_replace_inputs(path)?;
            backup::write(path, content)?;
            output::status(format_args!("wrote {}", path.display()));
        }
        Ok(())
    }

    pub(crate) fn refuse_to_replace_inputs(&self, output: &Path) -> Outcome {
        self.inputs.iter().try_for_each(|input| disk::refuse_to_replace(input, output))
    }
}
