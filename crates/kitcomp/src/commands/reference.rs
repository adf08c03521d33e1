//! The commands that only list things.

use std::fmt::Write;

use clap::Args;
use kitcomp_compiler::Code;
use kitcomp_device::{CommandSpec, Fact, Family, Limit, Model, Touch};

use crate::failure::Outcome;
use crate::output;
use crate::source::parse_model;

#[derive(Args)]
pub(crate) struct Explain {
    /// A code such as W001, or a name such as off-screen
    code: Option<Code>,
}

#[derive(Args)]
pub(crate) struct Commands {
    /// Only this model's, with its ranges [default: the whole reference, in Markdown]
    #[arg(long, value_parser = parse_model)]
    model: Option<&'static Model>,
}

pub(crate) fn ports() -> Outcome {
    let ports = kitcomp_serial::list_ports();
    if ports.is_empty() {
        output::status("no serial port was found; `--port sim` is a simulated unit");
    }
    output::result(output::printable(&ports.iter().map(|port| format!("{port}\n")).collect::<String>()))
}

pub(crate) fn models() -> Outcome {
    fn mark<T>(fact: Fact<T>, show: impl Fn(T) -> String) -> String {
        show(fact.value) + if fact.assumed { "*" } else { "" }
    }
    let limit = |Limit { certain, accepted }| {
        if certain == accepted { certain.to_string() } else { format!("{certain} or {accepted}") }
    };
    let describe = |model: &Model| {
        let ports = |count| match (count, model.shared_ports) {
            (0, _) => "none".to_owned(),
            (_, true) => format!("{count} shared"),
            (_, false) => format!("{count}/{count}"),
        };
        [
            model.name.to_owned(),
            format!("{}x{}", model.width, model.height),
            match model.touch {
                Touch::None => "none".to_owned(),
                Touch::Grid { columns, rows } => format!("{columns}x{rows}"),
                Touch::Analogue => "analogue".to_owned(),
            },
            model.eeprom.map_or("none".to_owned(), |size| mark(size, |bytes| format!("{} kB", bytes / 1024))),
            mark(model.receive_buffer, |bytes| bytes.to_string()),
            mark(model.zoom, limit),
            mark(model.bars, limit),
            mark(model.packing, |packing| packing.name().to_owned()),
            mark(model.ports, ports),
        ]
    };
    let heading =
        ["Model", "Pixels", "Touch", "EEPROM", "Buffer", "Zoom", "Bars", "Pictures", "In/out"].map(str::to_owned);
    let rows: Vec<_> = [heading].into_iter().chain(Model::all().iter().map(describe)).collect();
    output::result(align(&rows) + "\n* assumed: no datasheet at hand gives it\n")
}

fn align<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] = std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line =
        |row: &[String; N]| row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>();
    rows.iter().map(|row| line(row).trim_end().to_owned() + "\n").collect()
}

impl Explain {
    pub(crate) fn run(self) -> Outcome {
        let Some(code) = self.code else {
            let rows: Vec<_> =
                Code::ALL.iter().map(|code| [code.id(), code.name(), code.summary()].map(str::to_owned)).collect();
            return output::result(align(&rows));
        };
        output::result(format!("{code} {}\n\n{}\n", code.name(), code.explanation()))
    }
}

impl Commands {
    pub(crate) fn run(self) -> Outcome {
        let Some(model) = self.model else { return output::result(command_reference()) };
        let entry = |spec: &CommandSpec| {
            let ranges =
                Some(spec.ranges(model)).filter(|ranges| !ranges.is_empty()).map(|ranges| format!(" ({ranges})"));
            let doubt = if spec.is_confirmed_on(model) { "" } else { "; unconfirmed" };
            format!("{}\n    {}{}{doubt}\n", spec.signature(), spec.help, ranges.unwrap_or_default())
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
    let (confirmed, others) =
        (names(&|model| spec.is_confirmed_on(model)), names(&|model| !spec.is_confirmed_on(model)));
    let unconfirmed = names(&|model| spec.exists_on(model) && !spec.is_confirmed_on(model));
    let certain = match others.len() {
        0 => "all".to_owned(),
        few if few < confirmed.len() => format!("all but {}", others.join(", ")),
        _ => confirmed.join(", "),
    };
    if unconfirmed.is_empty() { certain } else { format!("{certain}; unconfirmed on {}", unconfirmed.join(", ")) }
}
