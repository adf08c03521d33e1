//! `ports`, `models` and `explain`, which only list things.

use clap::Args;
use kitcomp_compiler::Code;
use kitcomp_device::{Fact, Limit, Model, Touch};

use crate::failure::Outcome;
use crate::output;

#[derive(Args)]
pub(crate) struct Explain {
    /// A code such as W001, or a name such as off-screen
    code: Option<Code>,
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
