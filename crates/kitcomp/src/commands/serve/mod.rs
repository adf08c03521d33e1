mod http;
mod served_file;

use std::path::PathBuf;

use clap::Args;
use kitcomp_compiler::Settings;
use kitcomp_screen::live::Bench;
use kitcomp_serial::LineState;
use serde_json::json;

use self::http::WebServer;
use self::served_file::{ServedFile, line_compiler};
use super::station::{Station, UnitArgs};
use crate::failure::Outcome;
use crate::output;

#[derive(Args)]
pub(crate) struct Serve {
    /// A .kmc source or an image for the unit to hold. Without one it is a blank unit of --model
    #[arg(required_unless_present_any = ["model", "line", "eeprom"])]
    file: Option<PathBuf>,
    /// The page's TCP port on 127.0.0.1; 0 is any [default: 8240, or any if that is taken]
    #[arg(long, value_name = "NUMBER", alias = "port")]
    listen: Option<u16>,
    #[command(flatten)]
    unit: UnitArgs,
}

impl Serve {
    pub(crate) fn run(self) -> Outcome {
        let mut bench = Bench::new(self.file.as_ref().map(|path| path.to_string_lossy().into()).unwrap_or_default());
        let mut served = self.file.as_ref().map(|path| ServedFile::open(path, &self.unit, &mut bench)).transpose()?;
        let (model, settings) = match &served {
            Some(served) => (served.model, served.settings.clone()),
            None => {
                self.unit.check_outputs(&[])?;
                let unit = self.unit.unit_without_source()?;
                let model = unit.panel().model();
                bench.show_unit(unit, line_compiler(None));
                (model, Settings::default())
            }
        };
        let server = WebServer::listen(self.listen)?;
        let mut station = Station::open(&self.unit, bench.unit(), model, &settings)?;
        output::result(format!("{}\n", server.url()))?;
        output::status(format_args!("open that in a browser, or {}display for the screen alone", server.url()));
        station.announce(model)?;
        loop {
            let (elapsed, received) = station.listen(bench.unit())?;
            show_line(&station, &mut bench);
            let turn = bench.turn(elapsed, &received);
            if let Some(unit) = bench.unit() {
                station.answer(unit, &turn)?;
            }
            if let Some(served) = &mut served {
                served.follow_saves(&mut bench);
            }
            server.answer_requests(&mut bench)?;
        }
    }
}

fn show_line(station: &Station, bench: &mut Bench) {
    let Some(line) = station.line() else { return };
    let state = match line.state() {
        LineState::Connected => "connected",
        LineState::Unplugged => "unplugged",
        _ => "waiting",
    };
    let shown = json!({ "address": line.address(), "state": state, "isSerial": station.is_serial() });
    bench.set_line(shown, line.state() == LineState::Connected);
}
