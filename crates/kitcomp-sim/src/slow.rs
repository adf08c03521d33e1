use std::collections::VecDeque;
use std::time::Duration;

use kitcomp_device::{Decoded, FORM_FEED, Model, Op, Rect};

use crate::{Eeprom, Journal, Panel, SerialUnit};

/// To clear the screen. No datasheet gives times, so all three are assumed.
const SCREEN_TIME: Duration = Duration::from_millis(60);
const CHARACTER_TIME: Duration = Duration::from_micros(600);
const BYTE_TIME: Duration = Duration::from_micros(40);

/// The size of an own character in the font of power-on. A wrong size here changes only the timing.
const GLYPH_LEN: usize = 8;

/// A KIT or IC6963 that takes time to draw, so that its receive buffer fills meanwhile.
pub struct SlowUnit {
    unit: Box<dyn SerialUnit>,
    buffer: VecDeque<u8>,
    /// The bytes of the command that is being read.
    command: Vec<u8>,
    /// The time until it reads the next byte.
    busy: Duration,
}

impl SlowUnit {
    pub fn new(unit: Box<dyn SerialUnit>) -> Self {
        Self { unit, buffer: VecDeque::new(), command: Vec::new(), busy: Duration::ZERO }
    }

    /// The time for one more byte, and for the command that it completes.
    fn time_for(&mut self, byte: u8) -> Duration {
        let model = self.model();
        self.command.push(byte);
        let Some((decoded, len)) = model.decode(&self.command, GLYPH_LEN) else { return BYTE_TIME };
        let time = match decoded {
            Decoded::Terminal([FORM_FEED]) => SCREEN_TIME,
            Decoded::Terminal([0]) | Decoded::Unknown(_) => Duration::ZERO,
            Decoded::Terminal(_) => CHARACTER_TIME,
            Decoded::Command(command) => match command.spec.op {
                Op::Screen(_) | Op::CopyScreen => SCREEN_TIME,
                Op::Area(_) => {
                    let pixels = |area: Rect| f64::from(area.width().max(0) * area.height().max(0));
                    let area = Rect::from_corners(command.args_at(0)).clip(model.screen());
                    SCREEN_TIME.mul_f64(pixels(area) / pixels(model.screen()))
                }
                Op::Text(_) | Op::DirectedText | Op::TouchKey { .. } | Op::Menu { .. } => {
                    CHARACTER_TIME * command.tail.len() as u32
                }
                _ => Duration::ZERO,
            },
        };
        self.command.drain(..len);
        BYTE_TIME + time
    }
}

impl SerialUnit for SlowUnit {
    fn model(&self) -> &'static Model {
        self.unit.model()
    }

    fn receive(&mut self, bytes: &[u8]) {
        self.buffer.extend(bytes);
        self.advance(Duration::ZERO);
    }

    fn advance(&mut self, mut time: Duration) {
        self.unit.advance(time);
        while self.busy <= time {
            time -= std::mem::take(&mut self.busy);
            // During a `#X`, the first byte waits in the unit itself, and the others here.
            let is_reading = self.unit.room() == self.model().receive_buffer.value;
            let Some(byte) = is_reading.then(|| self.buffer.pop_front()).flatten() else { return };
            self.unit.receive(&[byte]);
            self.busy = self.time_for(byte);
        }
        self.busy -= time;
    }

    fn take_output(&mut self) -> Vec<u8> {
        self.unit.take_output()
    }

    fn room(&self) -> usize {
        self.unit.room().saturating_sub(self.buffer.len())
    }

    fn eeprom(&self) -> &Eeprom {
        self.unit.eeprom()
    }

    fn journal(&mut self) -> &mut Journal {
        self.unit.journal()
    }

    fn panel(&mut self) -> Option<&mut dyn Panel> {
        self.unit.panel()
    }
}
