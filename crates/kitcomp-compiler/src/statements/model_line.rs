//! The line that names the model, and its title.

use kitcomp_device::{ESC, Family, Model};
use kitcomp_syntax::Line;

use crate::findings::Findings;
use crate::suggest::clip;
use crate::values::Evaluator;
use crate::{Code, Diagnostic, Location, nearest};

pub(crate) struct ModelLine {
    /// The model from the options, which overrides the source's.
    forced: Option<&'static Model>,
    first: Option<Location>,
    /// Set if all that came before the line was taken for another model, so that the pass must start again.
    pub(crate) other_model: Option<&'static Model>,
}

impl ModelLine {
    pub(crate) fn new(forced: Option<&'static Model>) -> Self {
        Self { forced, first: None, other_model: None }
    }

    pub(crate) fn read(&mut self, values: &mut Evaluator, line: &Line) {
        let (at, name) = (values.at(line.head_span), values.input.text(line.head_span));
        match (self.forced.or_else(|| Model::find(name)), self.first) {
            (None, _) => {
                // The findings so far assumed another model, so they are dropped.
                values.report.findings = Findings::default();
                values.report.add(unknown_model(at, name));
                return values.report.give_up();
            }
            (Some(model), None) if model != values.model() => {
                self.other_model = Some(model);
                return values.report.give_up();
            }
            (Some(model), Some(first)) if model != values.model() => {
                let message = format!("this names the {model}, but the source is for the {}", values.model());
                let diagnostic = Code::DefinedTwice.at(at, message).related(first, "the first model line");
                return values.report.add(diagnostic.help("keep one model line"));
            }
            _ => self.first = self.first.or(Some(at)),
        }
        if values.well_formed(line).is_some() && !line.operands.is_empty() {
            title(values, line);
        }
    }
}

/// An eDIP's `.EEP` holds the title as plain text between commands, so it must not look like a command.
fn title(values: &mut Evaluator, line: &Line) {
    let Some(title) = values.bytes(&line.operands) else {
        return;
    };
    let at = values.at(line.operands[0].span.to(line.span));
    if values.report.charge(at, title.len()).is_none() {
        return;
    }
    if title.contains(&ESC) {
        let diagnostic = Code::OutOfRange.at(at, "a title cannot hold ESC (27)");
        return values.report.add(diagnostic.help("the unit would take it for a command; remove it"));
    }
    let has_lone_hash = title.split(|&byte| byte != b'#').any(|run| run.len() % 2 == 1);
    if has_lone_hash && values.model().family == Family::Edip {
        let message = "while it is burned, the unit takes the `#` in this title for the start of a command";
        values.report.add(Code::HashInTitle.at(at, message).help("remove it, or write `##` to show one"));
    }
    values.slots.set_title(title);
}

fn unknown_model(at: Location, name: &str) -> Diagnostic {
    let names = Model::all().iter().map(|model| model.name);
    let start = format!("{}-", name.to_ascii_uppercase());
    let longer: Vec<_> = names.clone().filter(|known| known.starts_with(&start)).collect();
    if longer.len() > 1 {
        let message = format!("{name} is the start of several models' names");
        return Code::UnknownModel.at(at, message).help(format!("write {}", longer.join(" or ")));
    }
    let help = match nearest(name, names) {
        Some(similar) => format!("the nearest name is {similar}"),
        None => "the vendor's colour and later displays are not supported".to_owned(),
    };
    Code::UnknownModel
        .at(at, format!("kitcomp does not compile for the {}", clip(name)))
        .help(help + "; `kitcomp models` lists the models")
}
