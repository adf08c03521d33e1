mod steps;
mod terminal_view;

use std::path::PathBuf;

use clap::Args;
use kitcomp_compiler::Live;
use kitcomp_eeprom::Names;
use kitcomp_sim::{MessageKind, RunningUnit};

use self::steps::StepReader;
use self::terminal_view::TerminalView;
use super::station::{LineName, Station, UnitArgs};
use crate::failure::Outcome;
use crate::output;
use crate::source::{DiskFiles, Loaded, SourceArgs};

#[derive(Args)]
pub(crate) struct Sim {
    /// A .kmc source or an image for the unit to hold. Without one it is a blank unit of --model, or a KIT240-7
    file: Option<PathBuf>,
    /// Draw the screen in the terminal whenever it changes
    #[arg(long)]
    show: bool,
    /// Take steps from standard input, such as key:CODE, tap:X/Y, item:N, port:LEVELS or macro:N
    #[arg(long)]
    steps: bool,
    /// Let steps use the constants and templates of this source [default: those of FILE]
    #[arg(long, value_name = "SOURCE", requires = "steps")]
    names: Option<PathBuf>,
    #[command(flatten)]
    unit: UnitArgs,
}

impl Sim {
    pub(crate) fn run(mut self) -> Outcome {
        self.unit.line.get_or_insert(LineName::USUAL);
        let held = self.file.as_ref().map(|path| self.unit.source.load(path, &DiskFiles)).transpose()?;
        let mut unit = match &held {
            Some(Loaded { image, settings, .. }) => {
                RunningUnit::holding(image, self.unit.setup(image.program.model, settings)?)
            }
            None => self.unit.unit_without_source()?,
        };
        let named = self.names.as_ref().map(|path| SourceArgs::default().load(path, &DiskFiles)).transpose()?;
        let inputs: Vec<_> = held.iter().chain(&named).flat_map(|loaded| loaded.inputs.clone()).collect();
        self.unit.check_outputs(&inputs)?;

        let settings = held.as_ref().map(|held| held.settings.clone()).unwrap_or_default();
        let model = unit.panel().model();
        let mut station = Station::open(&self.unit, Some(unit.panel()), model, &settings)?;
        station.announce(model)?;
        let mut steps = self.steps.then(|| match named.or(held) {
            Some(source) => StepReader::at_standard_input(source.names.clone(), source.live()),
            None => StepReader::at_standard_input(Names::default(), Live::bare(model)),
        });
        let mut view = self.show.then(|| TerminalView::new(station.has_log()));
        loop {
            let (elapsed, received) = station.listen(Some(unit.panel()))?;
            let turn = unit.turn(elapsed, &received);
            station.answer(unit.panel(), &turn)?;
            for notice in turn.messages.iter().filter(|message| message.kind == MessageKind::Notice) {
                output::warning(&notice.text);
            }
            if let Some(steps) = &mut steps {
                steps.work(elapsed, unit.panel_mut());
            }
            if let Some(view) = &mut view {
                view.draw(unit.panel())?;
            }
        }
    }
}
