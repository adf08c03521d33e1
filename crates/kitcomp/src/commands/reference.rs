//! `commands`: the display commands, from the one table.

use std::fmt::Write;

use clap::Args;
use kitcomp_device::{CommandSpec, Family, Model};

use crate::failure::Outcome;
use crate::output;
use crate::source::parse_model;

#[derive(Args)]
pub(crate) struct Commands {
    /// Only this model's, with its ranges [default: the whole reference, in Markdown]
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
}

impl Commands {
    pub(crate) fn run(self) -> Outcome {
        let Some(model) = self.model else { return output::result(command_reference()) };
        let entry = |spec: &CommandSpec| {
            let ranges =
                Some(spec.ranges(model)).filter(|ranges| !ranges.is_empty()).map(|ranges| format!(" ({ranges})"));
            let doubt = if spec.is_confirmed_on(model) { "" } else { "; unconfirmed" };
            let since = spec.since.map(|version| format!("; from firmware {version}")).unwrap_or_default();
            format!("{}\n    {}{}{doubt}{since}\n", spec.signature(), spec.help, ranges.unwrap_or_default())
        };
        output::result(model.commands().map(entry).collect::<String>())
    }
}

fn command_reference() -> String {
    let mut page = String::from(
        "# Commands\n\n\
         This page is the output of `kitcomp commands`; `--model` narrows it to one model.\n\n\
         On the line, a command is ESC, its letters and a byte for each parameter. The IC6963 has no ESC.\n\
         A parameter without a range is 0..255. Ranges are those of a family's largest model; [models](models.md)\n\
         has each one's zoom, bars and ports.\n\n\
         - `on`: 0 is off and 1 is on. `tenths` is a time in tenths of a second.\n\
         - `mode`: 1 set, 2 clear, 3 invert, 4 replace, 5 replace with the inverse.\n\
         - `pattern`: 0 white, 1 black, 2 to 4 greys of 25, 50 and 75 %, 5 and 6 diagonals, 7 crossed. The eDIP has others.\n\
         - `text`: strings and values. The compiler adds the closing NUL, and `|` starts a new line, except on the IC6963.\n\
         - `picture`: a `<file>`, or width, height and the bytes.\n",
    );
    for (family, title) in Family::ALL.into_iter().zip([
        "KIT models and GE128-6N9V24",
        "IC6963, GE240-6, GE240-7 and GE128-7",
        "eDIP240-7",
    ]) {
        let models: Vec<_> = Model::all().iter().filter(|model| model.family == family).collect();
        let _ = write!(page, "\n## {title}\n");
        for (group, commands) in family.command_groups() {
            let _ = write!(page, "\n### {group}\n\n| Command | Does | Ranges | Models |\n|---|---|---|---|\n");
            for spec in *commands {
                let _ = writeln!(
                    page,
                    "| `{}` | {} | {} | {} |",
                    spec.signature(),
                    spec.help,
                    spec.ranges(models[0]),
                    availability(spec, &models)
                );
            }
        }
    }
    page
}

fn availability(spec: &CommandSpec, family: &[&Model]) -> String {
    let names = |wanted: &dyn Fn(&Model) -> bool| {
        family.iter().filter(|model| wanted(model)).map(|model| model.name).collect::<Vec<_>>()
    };
    let (existing, others) = (names(&|model| spec.exists_on(model)), names(&|model| !spec.exists_on(model)));
    let unconfirmed = names(&|model| spec.exists_on(model) && !spec.is_confirmed_on(model));
    let having = match others.len() {
        0 if spec.since.is_some() => spec.since.map(|version| format!("from firmware {version}")).unwrap_or_default(),
        0 => "all".to_owned(),
        few if few < existing.len() => format!("all but {}", others.join(", ")),
        _ => existing.join(", "),
    };
    if unconfirmed.is_empty() { having } else { format!("{having}; unconfirmed on {}", unconfirmed.join(", ")) }
}
