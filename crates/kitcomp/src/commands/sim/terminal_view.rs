use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use kitcomp_bitmap::Bitmap;
use kitcomp_sim::{Panel, Status};

use crate::failure::Outcome;
use crate::output;
use crate::picture::terminal;

const REDRAW: Duration = Duration::from_millis(100);

/// The screen in the terminal, for `--show`.
pub(super) struct TerminalView {
    /// Whether a picture takes the place of the one before.
    in_place: bool,
    shown: Option<(Bitmap, Status)>,
    looked: Instant,
}

impl TerminalView {
    /// A log may scroll between two pictures.
    pub(super) fn new(has_log: bool) -> Self {
        Self { in_place: io::stdout().is_terminal() && !has_log, shown: None, looked: Instant::now() }
    }

    /// Draws the screen if it has changed, but not too often.
    pub(super) fn draw(&mut self, unit: &dyn Panel) -> Outcome {
        if self.looked.elapsed() < REDRAW {
            return Ok(());
        }
        self.looked = Instant::now();
        let view = (unit.screen(), unit.status());
        if self.shown.as_ref() == Some(&view) {
            return Ok(());
        }
        let picture = format!("{}{}\n", terminal::draw(&view.0), view.1);
        let replaces = self.shown.replace(view).is_some() && self.in_place;
        output::result(if replaces { format!("\x1b[{}F\x1b[J{picture}", picture.lines().count()) } else { picture })
    }
}
