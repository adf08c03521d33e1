//! Templates as bytes with holes, for hosts that have no compiler.

use kitcomp_eeprom::template::{Parameter, Stencil, Template};

use super::Live;
use super::holes::MisplacedValue;
use crate::parts::ConstantKind;
use crate::scope::Given;

/// Each hole for a text carries a table of characters, so their number in all templates is limited.
const MAX_HOLES: usize = 8192;

impl Live {
    pub(crate) fn with_stencils(mut self) -> Self {
        let mut holes = 0;
        for index in 0..self.scope.templates.len() {
            let template = self.scope.templates.get(index);
            let parameters = template.parameters.iter().map(|parameter| {
                Parameter::new(template.input.text(parameter.name).to_owned(), parameter.kind == ConstantKind::String)
            });
            let (is_used, stencils) = (self.scope.templates.is_used(index), self.stencils(index, &mut holes));
            self.templates.push(Template::new(template.name.to_string(), parameters.collect(), is_used, stencils));
        }
        self
    }

    /// A template's commands, or why it has none that a host could fill in by itself. `holes` counts those so far.
    fn stencils(&mut self, index: usize, holes: &mut usize) -> Result<Vec<Stencil>, String> {
        let template = self.scope.templates.get(index);
        let given = template.parameters.iter().map(|_| Given::DefaultAsHole).collect();
        let emitted = self
            .expand(index, given)
            .map_err(|error| format!("at the end of the source it is faulty: {}", error.message))?;
        *holes += emitted.steps.iter().flatten().map(|compiled| compiled.holes.len()).sum::<usize>();
        if *holes > MAX_HOLES {
            return Err(format!("the templates use their parameters more than {MAX_HOLES} times"));
        }
        let pieces = match emitted.calculated {
            Some((parameter, at)) => Err(MisplacedValue { parameter, at }),
            None => self.cutter.cut(&emitted.steps),
        };
        let pieces = pieces.map_err(|MisplacedValue { parameter, at }| {
            let (name, place) = (template.parameter_name(parameter), self.sources.file_and_line(at));
            format!("at {place}, `{name}` does not stand alone as a command's number or as part of a text")
        })?;
        let commands = emitted.steps.into_iter().flatten().zip(pieces);
        Ok(commands.map(|(compiled, pieces)| Stencil::new(compiled.spec, pieces, compiled.bytes)).collect())
    }
}
