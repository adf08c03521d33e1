use kitcomp_device::{ESC, Model};
use kitcomp_syntax::Line;

use super::{Compiler, Frame, Stop};
use crate::findings::Findings;
use crate::suggest::clip;
use crate::{Code, Location, nearest};

impl Compiler<'_> {
    pub(super) fn model_line(&mut self, frame: &Frame, line: &Line) {
        let (at, name) = (frame.at(line.head_span), frame.text(line.head_span));
        match (self.options.model.or_else(|| Model::find(name)), self.model_line) {
            (None, _) => return self.unknown_model(at, name),
            (Some(model), None) if model != self.model() => {
                return self.stop = Some(Stop::OtherModel(model));
            }
            (Some(model), Some(first)) if model != self.model() => {
                let message = format!("this names the {model}, but the source is for the {}", self.model());
                return self.report(
                    Code::DefinedTwice
                        .at(at, message)
                        .related(first, "the first model line")
                        .help("keep one model line"),
                );
            }
            _ => self.model_line = self.model_line.or(Some(at)),
        }
        if self.well_formed(frame, line).is_some() && !line.operands.is_empty() {
            self.title(frame, line);
        }
    }

    /// A title travels bare among the commands of an eDIP's `.EEP`.
    fn title(&mut self, frame: &Frame, line: &Line) {
        let Some(title) = self.bytes(frame, &line.operands) else {
            return;
        };
        if title.contains(&ESC) {
            let at = frame.at(line.operands[0].span.to(line.span));
            return self.report(
                Code::OutOfRange
                    .at(at, "a title cannot hold ESC (27)")
                    .help("the unit would take it for a command; remove it"),
            );
        }
        self.program.title = title;
    }

    fn unknown_model(&mut self, at: Location, name: &str) {
        let names = Model::all().iter().map(|model| model.name);
        let start = format!("{}-", name.to_ascii_uppercase());
        let (message, help) = match (
            &names.clone().filter(|known| known.starts_with(&start)).collect::<Vec<_>>()[..],
            nearest(name, names),
        ) {
            (several @ [_, _, ..], _) => {
                (format!("{name} is the start of several models' names"), format!("write {}", several.join(" or ")))
            }
            (_, similar) => {
                let help = similar
                    .map_or("the vendor's colour and later displays are not supported".to_owned(), |similar| {
                        format!("the nearest name is {similar}")
                    });
                (
                    format!("kitcomp does not compile for the {}", clip(name)),
                    help + "; `kitcomp models` lists the models",
                )
            }
        };
        // What was said so far was said of the wrong model.
        self.findings = Findings::default();
        self.report(Code::UnknownModel.at(at, message).help(help));
        self.stop = Some(Stop::Hopeless);
    }
}
