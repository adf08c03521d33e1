use std::time::Duration;

use kitcomp_bitmap::Bitmap;
use kitcomp_device::{Command, Decoded, MAX_CALL_DEPTH, MacroKind, Meaning, Model, Op, Rect};
use kitcomp_eeprom::{Program, Request, Slot};
use miette::Diagnostic;
use thiserror::Error;

/// Over four minutes at the factory's baud rate.
const MAX_BYTES: usize = 256 << 10;

/// A macro made to stand alone: its calls and stored pictures are written out.
pub struct Script {
    model: &'static Model,
    parts: Vec<Part>,
    /// The bytes of the parts, and one for each call.
    size: usize,
    /// What the macro needs the EEPROM for, and so will not work as meant.
    pub warnings: Vec<String>,
}

#[derive(Debug, Error, Diagnostic, PartialEq, Eq)]
pub enum ScriptError {
    #[error("{0} is not defined")]
    #[diagnostic(help("give the number of a `Macro:` in the source"))]
    Undefined(Slot),
    #[error("the calls go more than {MAX_CALL_DEPTH} deep at {0}")]
    #[diagnostic(help("`kitcomp check` shows the recursion or the chain of calls"))]
    TooDeep(Slot),
    #[error("with its calls written out, the macro is over {} kB", MAX_BYTES >> 10)]
    #[diagnostic(help("send a macro that draws one screen"))]
    TooLong,
}

enum Part {
    Whole(Piece),
    /// Text, which may be cut anywhere.
    Terminal(Vec<u8>),
    /// A picture at x, y, which may be cut into tiles.
    Picture(u8, u8, Bitmap),
}

/// Bytes after which the unit can be asked for an acknowledgement.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub(super) bytes: Vec<u8>,
    pub(super) wait: Duration,
    /// The most that the unit may answer.
    pub(super) reply_len: usize,
    /// Whether the unit may have stopped listening by the end of it.
    pub(super) deselected: bool,
}

impl Script {
    pub fn new(program: &Program, number: u8) -> Result<Self, ScriptError> {
        let mut script = Self { model: program.model, parts: Vec::new(), size: 0, warnings: Vec::new() };
        let slot = Slot::Macro(MacroKind::Normal, number);
        program.get(slot).ok_or(ScriptError::Undefined(slot))?;
        script.inline(program, MacroKind::Normal, number, 1)?;
        if program.items.iter().any(|item| matches!(item.slot, Slot::Macro(MacroKind::Port, _))) {
            script.warn("port macros need the EEPROM, and will not run".to_owned());
        }
        Ok(script)
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.pieces(usize::MAX).into_iter().flat_map(|piece| piece.bytes).collect()
    }

    /// The script in pieces of at most `limit` bytes, as far as its commands can be cut.
    pub(super) fn pieces(&self, limit: usize) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut deselected = false;
        for part in &self.parts {
            let cuts = match part {
                Part::Whole(piece) => {
                    deselected = piece.deselected;
                    pieces.push(piece.clone());
                    continue;
                }
                Part::Terminal(text) => text.chunks(limit).map(<[u8]>::to_vec).collect(),
                Part::Picture(x, y, picture) => self.tiles(*x, *y, picture, limit),
            };
            pieces.extend(cuts.into_iter().map(|bytes| Piece { bytes, deselected, ..Piece::default() }));
        }
        pieces
    }

    fn inline(&mut self, program: &Program, kind: MacroKind, number: u8, depth: usize) -> Result<(), ScriptError> {
        let slot = Slot::Macro(kind, number);
        if depth > MAX_CALL_DEPTH {
            return Err(ScriptError::TooDeep(slot));
        }
        let Some(body) = program.macro_bytes(kind, number) else {
            self.warn(format!("{slot} is not defined, so its call is left out"));
            return Ok(());
        };
        for (piece, bytes) in self.model.disassemble(body) {
            match piece {
                Decoded::Command(command) => self.add(program, &command, bytes, depth)?,
                Decoded::Terminal(text) => self.parts.push(Part::Terminal(text.to_vec())),
                Decoded::Unknown(_) if Request::starts(bytes) => {
                    self.warn("a programming command is left out".to_owned())
                }
                Decoded::Unknown(_) => self.warn("bytes that are no published command are left out".to_owned()),
            }
            self.size += bytes.len();
            if self.size > MAX_BYTES {
                return Err(ScriptError::TooLong);
            }
        }
        Ok(())
    }

    fn add(&mut self, program: &Program, command: &Command, bytes: &[u8], depth: usize) -> Result<(), ScriptError> {
        let [a, b, c] = command.args_at(0);
        let runs_macros = command.spec.params.iter().any(|param| matches!(param.meaning, Meaning::Macro(_)));
        match command.spec.op {
            Op::Call(kind) => self.inline(program, kind, a, depth + 1)?,
            Op::Cycle { .. } => {
                self.warn(format!("`{command}` needs the EEPROM, so only macro {a} is sent, once"));
                self.inline(program, MacroKind::Normal, a, depth + 1)?;
            }
            _ if runs_macros || command.spec.op == Op::MenuCall => {
                self.warn(format!("`{command}` needs the EEPROM, and is left out"))
            }
            Op::StoredPicture => match program.picture(c) {
                Some(picture) => {
                    self.size += picture.pixels().len() / 8;
                    self.parts.push(Part::Picture(a, b, picture.clone()));
                }
                None => self.warn(format!("picture {c} is not defined, and is left out")),
            },
            Op::Picture => self
                .parts
                .extend(self.model.packing.value.decode(command.tail).map(|picture| Part::Picture(a, b, picture))),
            _ => {
                self.warn_of_stored_things(program, command);
                self.parts.push(Part::Whole(self.piece(command, bytes)));
            }
        }
        Ok(())
    }

    fn piece(&self, command: &Command, bytes: &[u8]) -> Piece {
        let was_deselected = self
            .parts
            .iter()
            .rev()
            .find_map(|part| if let Part::Whole(piece) = part { Some(piece.deselected) } else { None });
        let reply_len = match command.spec.op {
            Op::HardCopy | Op::SendClipboard => 2 + 256 / 8 * 128,
            Op::Send | Op::I2cRead => 256,
            Op::Identify | Op::ReadPort | Op::SendKey | Op::MenuSend => 3,
            _ => 0,
        };
        Piece {
            bytes: bytes.to_vec(),
            wait: if command.spec.op == Op::Wait {
                Duration::from_millis(100) * command.args[0].into()
            } else {
                Duration::ZERO
            },
            reply_len,
            // After `KS` it depends on the unit's address, which is not known here.
            deselected: match (command.spec.op, command.args) {
                (Op::Select(true), [255]) => false,
                (op, _) => op == Op::Select(false) || was_deselected == Some(true),
            },
        }
    }

    fn warn_of_stored_things(&mut self, program: &Program, command: &Command) {
        for (param, &value) in command.spec.params.iter().zip(command.args) {
            let stored = |slot| program.get(slot).is_some();
            match param.meaning {
                Meaning::Font if stored(Slot::Font(value)) && !self.is_built_in(program, value) => {
                    self.warn(format!(
                        "font {value} needs the EEPROM; the unit will use whatever it has under that number"
                    ));
                }
                Meaning::Trigger(kind) if stored(Slot::Macro(kind, value)) => {
                    self.warn(format!(
                        "{}s need the EEPROM; keys are drawn, but will not run those of this source",
                        kind.name()
                    ));
                }
                Meaning::Picture => self.warn(format!("`{}` needs picture {value} in the EEPROM", command.head())),
                _ => {}
            }
        }
    }

    fn is_built_in(&self, program: &Program, number: u8) -> bool {
        let fonts = self.model.builtin_font(number).zip(program.font(number));
        fonts.is_some_and(|(builtin, font)| builtin.contains(font))
    }

    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// A picture as one command, or as one for each 8x8 tile if that is too long.
    fn tiles(&self, x: u8, y: u8, picture: &Bitmap, limit: usize) -> Vec<Vec<u8>> {
        let command = |x: u8, y: u8, picture: &Bitmap| {
            let (spec, tail) = (self.model.command_for(Op::Picture)?, self.model.packing.value.encode(picture)?);
            Some(Command { model: self.model, spec, args: &[x, y], tail: &tail }.to_bytes())
        };
        if let Some(whole) = command(x, y, picture).filter(|whole| whole.len() <= limit) {
            return vec![whole];
        }
        let grid = Rect::sized(0, 0, picture.width().div_ceil(8) as i32, picture.height().div_ceil(8) as i32);
        let tile = |(column, row): (i32, i32)| {
            let (left, top) = (8 * column as usize, 8 * row as usize);
            let tile = Bitmap::from_fn(8.min(picture.width() - left), 8.min(picture.height() - top), |x, y| {
                picture.get(left + x, top + y)
            });
            command(x.checked_add(left as u8)?, y.checked_add(top as u8)?, &tile)
        };
        grid.points().filter_map(tile).collect()
    }
}
