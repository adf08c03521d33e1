use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use kitcomp_device::MacroKind;
use kitcomp_sim::{SerialUnit, Step, TENTH};

use crate::failure::Outcome;
use crate::picture::animation::Animation;
use crate::picture::{PictureArgs, comparison};
use crate::source::{DiskFiles, SourceArgs};
use crate::stage::Stage;
use crate::{disk, output};

/// Nothing in a unit changes faster.
const TICK: Duration = Duration::from_millis(50);
/// How long an animation lingers on a result, and on a key that is held down.
const LINGER: Duration = Duration::from_secs(1);
const KEY_DOWN: Duration = Duration::from_millis(300);
const MAX_SHOWN_BYTES: usize = 64;

#[derive(Args)]
pub(crate) struct Preview {
    /// A .kmc source or a .eep image
    file: PathBuf,
    /// After power-on: macro:N, touch:FIELD, port:LEVELS or wait:TENTHS
    #[arg(short, long = "step", value_name = "STEP", value_delimiter = ',')]
    steps: Vec<Step>,
    /// Compare the screen with this picture; on a mismatch, write the difference beside it and exit with 1
    #[arg(long, value_name = "PNG")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    picture: PictureArgs,
    #[command(flatten)]
    source: SourceArgs,
}

struct Rehearsal {
    stage: Stage,
    animation: Option<Animation>,
}

impl Preview {
    pub(crate) fn run(self) -> Outcome {
        let loaded = self.source.load(&self.file, &DiskFiles)?;
        if let Some(output) = &self.picture.output {
            loaded.refuse_to_replace_inputs(output)?;
            self.expect.iter().try_for_each(|expected| disk::refuse_to_replace(expected, output))?;
        }
        let mut rehearsal = Rehearsal {
            stage: Stage::power_on(&loaded.image)?,
            animation: self.picture.animation_path().map(|_| Animation::default()),
        };
        self.steps.iter().try_for_each(|&step| rehearsal.stage.admit(step))?;
        rehearsal.settle();
        rehearsal.film(LINGER);
        self.steps.iter().for_each(|&step| rehearsal.perform(step));

        let unit = &mut rehearsal.stage.unit;
        match (&rehearsal.animation, self.picture.animation_path()) {
            (Some(animation), Some(path)) => {
                if animation.overflowed {
                    output::warning(format_args!(
                        "the animation skips to its end after {} frames",
                        Animation::MAX_FRAMES
                    ));
                }
                animation.save(path, self.picture.look())?;
            }
            _ if self.picture.output.is_none() && self.expect.is_some() => {}
            _ => self.picture.show(&unit.screen())?,
        }
        unit.journal().take_notices().iter().for_each(output::warning);
        output::status(unit.status());
        let sent = unit.take_output();
        if !sent.is_empty() {
            let more = if sent.len() > MAX_SHOWN_BYTES {
                format!(" and {} more", sent.len() - MAX_SHOWN_BYTES)
            } else {
                String::new()
            };
            output::status(format_args!(
                "the unit sent {}{more}",
                output::hex(&sent[..sent.len().min(MAX_SHOWN_BYTES)])
            ));
        }
        self.expect.map_or(Ok(()), |expected| comparison::expect(&unit.screen(), &expected))
    }
}

impl Rehearsal {
    fn perform(&mut self, step: Step) {
        match step {
            Step::Wait(tenths) => {
                self.pass(TENTH * tenths.into());
                return self.film(TENTH);
            }
            Step::Macro(number) => self.stage.call(MacroKind::Normal, number),
            Step::Port(levels) => self.stage.unit.set_inputs(levels),
            Step::Touch(field) => {
                self.stage.unit.press(field);
                self.film(KEY_DOWN);
                self.stage.unit.release();
            }
            #[allow(unreachable_patterns)]
            _ => {}
        }
        self.settle();
        self.film(LINGER);
    }

    /// Lets a macro finish, waits and all. Cyclic macros never do, and go on only during `wait`.
    fn settle(&mut self) {
        for _ in 0..2 * Step::MAX_WAIT {
            if !self.stage.unit.is_busy() {
                return;
            }
            self.pass(TICK);
        }
        self.stage.unit.stop_macros("it was still running after ten minutes");
    }

    fn pass(&mut self, time: Duration) {
        for _ in 0..time.as_millis() / TICK.as_millis() {
            self.film(TICK);
            self.stage.unit.advance(TICK);
        }
    }

    /// Adds to the animation without the unit's clock moving, so a GIF ends as a PNG would.
    fn film(&mut self, time: Duration) {
        if let Some(animation) = &mut self.animation {
            animation.add(self.stage.unit.screen(), time);
        }
    }
}
