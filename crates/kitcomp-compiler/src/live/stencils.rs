//! Templates as bytes with holes, for hosts that have no compiler.

use kitcomp_eeprom::template::{Parameter, Stencil, Template};

use super::Live;
use super::holes::NotText;
use crate::context::Given;
use crate::parts::Kind;

/// Each hole for a text carries a table of characters, so their number in all templates is limited.
const MAX_HOLES: usize = 8192;

impl Live {
    pub(crate) fn with_stencils(mut self) -> Self {
        let mut holes = 0;
        for index in 0..self.context.templates.len() {
            let template = self.context.templates.get(index);
            let parameters = template.parameters.iter().map(|parameter| {
                Parameter::new(template.frame.text(parameter.name).to_owned(), parameter.kind == Kind::String)
            });
            let (is_used, stencils) = (self.context.templates.is_used(index), self.stencils(index, &mut holes));
            self.templates.push(Template::new(template.name.to_string(), parameters.collect(), is_used, stencils));
        }
        self
    }

    /// A template's commands, or why it has none that a host could fill in by itself. `holes` counts those so far.
    fn stencils(&mut self, index: usize, holes: &mut usize) -> Result<Vec<Stencil>, String> {
        let template = self.context.templates.get(index);
        let given = template.parameters.iter().map(|_| Given::DefaultAsHole).collect();
        let output = self
            .expand(index, given)
            .map_err(|error| format!("at the end of the source it is faulty: {}", error.message))?;
        *holes += output.steps.iter().flatten().map(|compiled| compiled.holes.len()).sum::<usize>();
        if *holes > MAX_HOLES {
            return Err(format!("the templates use their parameters more than {MAX_HOLES} times"));
        }
        let pieces = match output.calculated {
            Some((parameter, at)) => Err(NotText { parameter, at }),
            None => self.cutter.cut(&output.steps),
        };
        let pieces = pieces.map_err(|NotText { parameter, at }| {
            let (name, place) = (template.parameter_name(parameter), self.sources.file_and_line(at));
            format!("at {place}, `{name}` does not stand alone as a command's number or as part of a text")
        })?;
        let commands = output.steps.into_iter().flatten().zip(pieces);
        Ok(commands.map(|(compiled, pieces)| Stencil::new(compiled.spec, pieces, compiled.bytes)).collect())
    }
}
